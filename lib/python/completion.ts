import { fileNames } from '../completion/file-names';
import type { Completion, CompletionRequest } from '../completion/types';
import { COMPLETION_TYPES } from '../completion/word';
import { checkText, isThenable, wrongResult } from '../support/check';
import { codedError } from '../support/errors';
import { functionOrNull } from './arguments';
import { theCore } from './core';

/** Called with `state` 0, 1, 2 and on for one match each, until it gives something else. */
export type StateCompleter = (text: string, state: number) => unknown;

/** A completer that ignores `state` would otherwise fill the heap, deaf to Ctrl-C. */
const MOST_MATCHES = 2_000_000;

let completer: StateCompleter | null = null;
let delimiters = ' \t\n`~!@#$%^&*()-=+[{]}\\|;:\'",<>/?';
let last = { type: 0, start: 0, end: 0 };

/** Sets the completer, or removes it. With none, file names are completed. */
export function set_completer(callback?: StateCompleter | null): void {
  completer = functionOrNull(callback, 'completer');
}

export function get_completer(): StateCompleter | null {
  return completer;
}

/** Sets the characters at which the word to complete begins. */
export function set_completer_delims(delims: string): void {
  checkText(delims, 'delims');
  delimiters = delims;
}

export function get_completer_delims(): string {
  return delimiters;
}

/** What the latest completion was asked to do, as a character code: 9 completes, 63 lists. */
export function get_completion_type(): number {
  return last.type;
}

/** Where the word of the latest completion begins in the line. */
export function get_begidx(): number {
  return last.start;
}

/** Where the word of the latest completion ends in the line. */
export function get_endidx(): number {
  return last.end;
}

function collect(callback: StateCompleter, word: string): string[] {
  for (const matches: string[] = []; matches.length <= MOST_MATCHES;) {
    const match = callback(word, matches.length);
    if (isThenable(match)) throw wrongResult('completer', 'a string or null at once', match);
    if (typeof match !== 'string') return matches;
    matches.push(match);
  }
  const message = `completer gave over ${MOST_MATCHES} matches; it must return null after the last`;
  throw codedError('ERR_INVALID_RETURN_VALUE', message);
}

/** @internal The editor's completer. As in Python, no space follows an only match. */
export function complete(request: CompletionRequest): Completion {
  const { action, start, end, word } = request;
  last = { type: COMPLETION_TYPES[action].charCodeAt(0), start, end };
  if (completer) return { candidates: collect(completer, word), append: '' };
  const hidden = theCore().engine.isOn('match-hidden-files');
  return Object.assign(fileNames({ quote: false, hidden })(request) as Completion, { append: '' });
}
