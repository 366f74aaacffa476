import { Recoverable, type REPLEval, type REPLServer } from 'node:repl';
import { isCompleteJavaScript } from './statements';

/**
 * Node's REPL takes any syntax error at the last token, as in `1++`, for unfinished code, and would
 * join the next statement to it. This wrapper reports the error if no line could mend the code.
 */
export function reportingFinalErrors(evaluate: REPLEval): REPLEval {
  // Node trims a stack trace at its last unnamed function, so this one needs a name.
  return function evaluateStatement(this: REPLServer, code, context, file, done) {
    evaluate.call(this, code, context, file, (...outcome) => {
      const [error] = outcome;
      if (error instanceof Recoverable && isCompleteJavaScript(code.slice(0, -1), () => false))
        outcome[0] = error.err;
      done(...outcome);
    });
  };
}
