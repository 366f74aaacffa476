import { arrayOf, checkFunction, checkText, isThenable, wrongType } from '../support/check';
import { beginsWith, valueOf } from './candidates';
import { toCompletion } from './matches';
import type { Candidate, Completer, CompletionRequest } from './types';

/** Asks each completer in turn, until one has a candidate. */
export function chain(...completers: Completer[]): Completer {
  arrayOf(checkFunction)(completers, 'completers');
  const ask = (index: number, request: CompletionRequest): ReturnType<Completer> => {
    const completer = completers[index];
    if (!completer || request.signal?.aborted) return [];
    const judge = (result: unknown): ReturnType<Completer> => {
      if (index === completers.length - 1) return toCompletion(result, request);
      const completion = toCompletion(result, request);
      return completion.candidates.length > 0 ? completion : ask(index + 1, request);
    };
    // It stays synchronous for as long as its parts do, so that it works in a blocking read.
    const result = completer(request);
    return isThenable(result) ? Promise.resolve(result).then(judge) : judge(result);
  };
  return (request) => ask(0, request);
}

function checkCandidate(value: unknown, name: string): void {
  if (typeof value === 'string') return checkText(value, name);
  if (typeof value !== 'object' || value === null)
    throw wrongType(name, 'a string or an object', value);
  checkText((value as { value?: unknown }).value, `${name}.value`);
}

/** Completes any word from a list. The list may change later. */
export function words(list: readonly Candidate[]): Completer {
  arrayOf(checkCandidate)(list, 'list');
  return ({ word, ignoreCase }) =>
    list.filter((candidate) => beginsWith(valueOf(candidate), word, ignoreCase));
}

/** Completes the first word of the line from a list. */
export function commands(list: readonly Candidate[]): Completer {
  const complete = words(list);
  return (request) => (request.line.slice(0, request.start).trim() === '' ? complete(request) : []);
}

/** Completes phrases such as `git commit` word by word. The list may change later. */
export function phrases(list: readonly string[]): Completer {
  arrayOf(checkText)(list, 'list');
  return ({ line, end, ignoreCase }) => {
    const typed = line.slice(0, end).trimStart().split(/\s+/);
    const word = typed.pop() ?? '';
    const candidates = list.flatMap((phrase) => {
      const parts = phrase.trim().split(/\s+/);
      const next = parts[typed.length];
      return next !== undefined &&
        beginsWith(next, word, ignoreCase) &&
        typed.every((part, index) => part === parts[index])
        ? [next]
        : [];
    });
    return { candidates, start: end - word.length };
  };
}
