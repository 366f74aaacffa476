import type { HistoryList } from '../history/list/list';
import { commonRules } from '../history/list/recorder';
import { checkBoolean, checkText } from '../support/check';
import { codedError } from '../support/errors';
import { checkInteger } from './arguments';
import { theCore } from './core';

let automatic = true;

/** @internal */
export const theList = (): HistoryList => theCore().history.list;

function checkPosition(pos: number): void {
  checkInteger(pos, 'pos');
  const { length } = theList();
  if (pos >= 0 && pos < length) return;
  const message = `No history item at position ${pos}; positions start at 0, and the history length is ${length}`;
  throw codedError('ERR_INVALID_ARG_VALUE', message);
}

/** Adds a line to the end of the history. */
export function add_history(line: string): void {
  checkText(line, 'line');
  theList().push(line);
}

/** Removes every entry from the history. No file is changed. */
export function clear_history(): void {
  theList().replaceAll([]);
}

/** Returns the number of entries in the history. */
export function get_current_history_length(): number {
  return theList().length;
}

/** Returns the entry at `index`, counted from 1, or null if there is none. */
export function get_history_item(index: number): string | null {
  checkInteger(index, 'index');
  return index < 1 ? null : (theList().at(index - 1) ?? null);
}

/** Removes the entry at `pos`, counted from 0. Throws if there is none. */
export function remove_history_item(pos: number): void {
  checkPosition(pos);
  theList().splice(pos);
}

/** Replaces the entry at `pos`, counted from 0. Throws if there is none. */
export function replace_history_item(pos: number, line: string): void {
  checkText(line, 'line');
  checkPosition(pos);
  theList().splice(pos, line);
}

/** Sets whether `input` adds lines typed on a terminal to the history. By default it does. */
export function set_auto_history(enabled: boolean): void {
  checkBoolean(enabled, 'enabled');
  automatic = enabled;
}

/** @internal Records a line by CPython's rule, which unlike the editor's keeps a line of spaces. */
export function recordTyped(line: string): void {
  const { history, options } = theCore();
  history.record(line, { ...commonRules(options.history), auto: automatic }, true);
}
