import { inspect } from 'node:util';
import { commonPrefix } from '../completion/matches';
import type { Completer, CompletionResult } from '../completion/types';
import type { NodeInterface } from './node-internals';

/** Node's `[matches, the text they replace]`, in the editor's terms. */
function translate(result: unknown, end: number): CompletionResult {
  const [matches, replaced = ''] = (result ?? []) as [unknown[] | undefined, string | undefined];
  if (!matches?.length) return undefined;
  // An empty string only separates groups in Node's list.
  const candidates = matches.filter((match) => match !== '') as string[];
  const prefix = commonPrefix(candidates.map(String));
  const start = Math.max(0, end - replaced.length);
  // Node puts in what the matches share, unless that is only a part of what is there.
  if (!replaced.startsWith(prefix))
    return { candidates, start, substitute: prefix, append: '', sort: false };
  if (new Set(candidates).size === 1 && prefix !== replaced) return undefined;
  return { candidates, start, substitute: replaced, append: '', sort: false };
}

/** Calls the Interface's completer as Node does: with the line so far, and paused meanwhile. */
export function nodeCompleter(
  rl: NodeInterface,
  promised: boolean,
  report: (text: string) => void,
): Completer {
  return ({ line, end }) => {
    const finish = (error: unknown, result?: unknown): CompletionResult => {
      if (rl.closed) return undefined;
      rl.resume();
      if (!error) return translate(result, end);
      report(`Tab completion error: ${inspect(error)}\n`);
      return undefined;
    };
    const typed = line.slice(0, end);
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
