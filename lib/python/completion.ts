import { fileNames } from '../completion/file-names';
import type { Completion, CompletionRequest } from '../completion/types';
import { COMPLETION_TYPES } from '../completion/word';
import { checkText, isThenable, wrongResult } from '../support/check';
import { codedError } from '../support/errors';
import { functionOrNull } from './arguments';
import { theCore } from './core';

/** A function called with `state` 0, 1, 2… that returns one match each time, and then null. */
export type StateCompleter = (text: string, state: number) => unknown;

/**
 * This limit stops a completer that ignores `state`, which would fill the heap and block Ctrl-C.
 */
const MOST_MATCHES = 2_000_000;

let completer: StateCompleter | null = null;
let delimiters = ' \t\n`~!@#$%^&*()-=+[{]}\\|;:\'",<>/?';
let last = { type: 0, start: 0, end: 0 };

/** Sets the completer, or removes it if called with none. Without one, file names are completed. */
export function set_completer(callback?: StateCompleter | null): void {
  completer = functionOrNull(callback, 'completer');
}

/** Returns the current completer, or null if none is set. */
export function get_completer(): StateCompleter | null {
  return completer;
}

/** Sets the characters that separate words for completion. */
export function set_completer_delims(delims: string): void {
  checkText(delims, 'delims');
  delimiters = delims;
}

/** Returns the characters that separate words for completion. */
export function get_completer_delims(): string {
  return delimiters;
}

/** Returns the type of the latest completion as a character code: 9 to complete, 63 to list. */
export function get_completion_type(): number {
  return last.type;
}

/** Returns the index in the line at which the word of the latest completion begins. */
export function get_begidx(): number {
  return last.start;
}

/** Returns the index in the line at which the word of the latest completion ends. */
export function get_endidx(): number {
  return last.end;
}

function collect(callback: StateCompleter, word: string): string[] {
  for (const matches: string[] = []; matches.length <= MOST_MATCHES;) {
    const match = callback(word, matches.length);
    if (isThenable(match)) throw wrongResult('completer', 'a string or null synchronously', match);
    if (typeof match !== 'string') return matches;
    matches.push(match);
  }
  const message = `completer returned over ${MOST_MATCHES} matches; it must return null after the last`;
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
