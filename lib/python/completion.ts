import { fileNames } from '../completion/file-names';
import { isThenable, prefixOf, valueOf } from '../completion/matches';
import type { Completion, CompletionAction, CompletionRequest } from '../completion/types';
import { checkText, wrongResult } from '../support/check';
import { codedError } from '../support/errors';
import { functionOrNull } from './arguments';
import { theEngine } from './engine';
import { swapSpareBuffer } from './line-buffer';

/** Called with `state` 0, 1, 2 and on for one match each, until it gives something else. */
export type StateCompleter = (text: string, state: number) => unknown;

/** The characters whose codes `rl_completion_type` holds. */
const TYPES: Readonly<Record<CompletionAction, string>> = {
  complete: '\t',
  list: '?',
  'list-if-ambiguous': '!',
  'list-if-unmodified': '@',
  'insert-all': '*',
  cycle: '%',
};
/** A completer that ignores `state` would otherwise fill the heap, deaf to Ctrl-C. */
const MOST_MATCHES = 2_000_000;

let completer: StateCompleter | null = null;
let delimiters = ' \t\n`~!@#$%^&*()-=+[{]}\\|;:\'",<>/?';
let last = { type: 0, start: 0, end: 0, hasChoice: false };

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

/** @internal Whether the latest completion found several different matches. */
export const foundChoice = (): boolean => last.hasChoice;

const isOn = (variable: string): boolean => theEngine().library?.isOn(variable) ?? false;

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

/** As in GNU readline, what the matches share replaces the word even if it does not extend it. */
function substitution(matches: string[], { word, action }: CompletionRequest): string {
  const shared = prefixOf(matches, isOn('completion-ignore-case'));
  if (shared === '' || (action.startsWith('list-if') && shared.length < word.length)) return word;
  const inTypedCase = matches.find((match) => match.startsWith(word.slice(0, shared.length)));
  return inTypedCase?.slice(0, shared.length) ?? shared;
}

function askCompleter(callback: StateCompleter, request: CompletionRequest): Completion {
  const matches = collect(callback, request.word);
  // An empty match leaves the word as it is.
  if (matches.length > 0 && matches.every((match) => match === ''))
    return { candidates: [request.word] };
  return { candidates: matches, substitute: substitution(matches, request) };
}

function askFileSystem(request: CompletionRequest): Completion {
  const hidden = isOn('match-hidden-files');
  const names = fileNames({ quote: false, hidden, ignoreCase: isOn('completion-ignore-case') });
  return names(request) as Completion;
}

/** No space follows an only match, but at the end of the line a quote that opened the word does. */
function closingQuote({ line, start, end }: CompletionRequest): string {
  const before = line.charAt(start - 1);
  return start < end && end === line.length && /["']/.test(before) ? before : '';
}

/** @internal The engine's completer. */
export function complete(request: CompletionRequest): Completion {
  const { action, start, end, line } = request;
  last = { type: TYPES[action].charCodeAt(0), start, end, hasChoice: false };
  // With no library, this is the only way for `get_line_buffer` to see the line.
  swapSpareBuffer(line);
  const completion = completer ? askCompleter(completer, request) : askFileSystem(request);
  const values = completion.candidates.map(valueOf);
  last.hasChoice = values.some((value) => value !== values[0]);
  return { ...completion, append: closingQuote(request) };
}
