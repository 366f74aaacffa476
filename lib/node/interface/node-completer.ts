import { inspect } from 'node:util';
import { prefixOf } from '../../completion/candidates';
import type { Completer, CompletionRequest, CompletionResult } from '../../completion/types';
import type { Terminal } from '../../terminal/terminal';
import { call, type NodeInterface } from '../node-internals';

/** Converts Node's `[matches, the text they replace]` to a `CompletionResult`. */
function translate(result: unknown, { end, action }: CompletionRequest): CompletionResult {
  const [matches, replaced = ''] = (result ?? []) as [unknown[] | undefined, string | undefined];
  // An empty string only separates groups in Node's list.
  const all = matches?.filter((match) => match !== '') as string[] | undefined;
  const first = all?.[0];
  if (!all || first === undefined) return undefined;
  const prefix = prefixOf(all, false);
  const other = all.find((match) => match !== first);
  // Once the common prefix is known, two candidates are enough to show that it is ambiguous.
  const candidates = action === 'complete' ? [first, other ?? first] : all;
  const start = Math.max(0, end - replaced.length);
  // Node inserts the common prefix, unless the typed text already starts with it.
  if (!replaced.startsWith(prefix))
    return { candidates, start, substitute: prefix, append: '', sort: false };
  if (other === undefined && prefix !== replaced) return undefined;
  return { candidates, start, substitute: replaced, append: '', sort: false };
}

/** Wraps the Interface's completer. As in Node, the input is paused while the completer runs. */
export function nodeCompleter(
  rl: NodeInterface,
  terminal: Terminal,
  promised: boolean,
  tabs: number,
): Completer {
  return (request) => {
    if (typeof rl.completer !== 'function') return undefined;
    // If the output is not a terminal, a program is reading it, and expects Node's exact output.
    const asNode = !terminal.screen.device;
    const { action } = request;
    const lists = asNode && (action === 'list' ? tabs > 0 : action === 'complete' && tabs > 1);
    const finish = (error: unknown, result?: unknown): CompletionResult => {
      if (rl.closed) return undefined;
      rl.resume();
      const report = error ? `Tab completion error: ${inspect(error)}` : '';
      if (report && asNode) call(rl, '_writeToOutput', report);
      else if (report) terminal.above.print(`${report}\n`);
      else if (lists) call(rl, '_tabCompleter', tabs > 1, result ?? []);
      else return translate(result, request);
      return undefined;
    };
    const typed = request.line.slice(0, request.end);
    rl.pause();
    if (promised) {
      return new Promise((resolve) => resolve(rl.completer?.(typed))).then(
        (result) => finish(null, result),
        finish,
      );
    }
    let answer: CompletionResult | false = false;
    let deliver = (result: CompletionResult): void => void (answer = result);
    rl.completer?.(typed, (error, result) => deliver(finish(error, result)));
    return answer === false ? new Promise((resolve) => (deliver = resolve)) : answer;
  };
}
