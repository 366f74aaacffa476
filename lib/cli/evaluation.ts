import { Recoverable, type REPLServer } from 'node:repl';
import { isCompleteJavaScript } from './statements';

/**
 * Node's REPL takes any syntax error at the last token, as in `1++`, for unfinished code, and would
 * join the next statement to it. This makes it report the error if no line could mend the code.
 */
export function reportFinalErrors(server: REPLServer): void {
  const evaluate = server.eval;
  const override: Pick<REPLServer, 'eval'> = {
    // Node trims a stack trace at its last unnamed function, and a method keeps its name in the bundle.
    eval(code, context, file, done) {
      evaluate.call(this, code, context, file, (...outcome) => {
        const [error] = outcome;
        if (error instanceof Recoverable && isCompleteJavaScript(code.slice(0, -1), () => false))
          outcome[0] = error.err;
        done(...outcome);
      });
    },
  };
  Object.assign(server, override);
}
