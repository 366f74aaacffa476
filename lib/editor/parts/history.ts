import { arrayOf, checkCount, checkString, wrongType, wrongValue } from '../../support/check';
import type { EditorCore } from '../core';

/** The editor's history, oldest first. Only `add` writes to the file. */
export class EditorHistory {
  readonly #core: EditorCore;

  /** @internal */
  constructor(core: EditorCore) {
    this.#core = core;
  }

  /** The number of entries. */
  get length(): number {
    return this.#core.history.list.length;
  }

  /** Returns one entry. Index 0 is the oldest, and -1 is the newest. */
  at(index: number): string | undefined {
    if (!Number.isInteger(index)) throw wrongType('index', 'a whole number', index);
    return this.#core.history.list.at(index);
  }

  /** Returns a copy of the entries. */
  get(): string[] {
    return this.#core.history.list.entries.slice();
  }

  /** Replaces all entries in memory. */
  set(entries: readonly string[]): void {
    this.#core.checkOpen('history.set');
    arrayOf(checkString)(entries, 'entries');
    this.#core.history.list.replaceAll(entries.slice());
  }

  /** Adds an entry and appends it to the file, even if `ignoreSpace` or `filter` would skip it. */
  add(entry: string): void {
    this.#core.checkOpen('history.add');
    checkString(entry, 'entry');
    this.#core.history.add(entry);
  }

  /** Removes the entry at `index` from memory. */
  remove(index: number): void {
    this.#core.checkOpen('history.remove');
    checkCount(index, 'index');
    if (index >= this.length) throw wrongValue('index', `less than ${this.length}`, index);
    this.#core.history.list.splice(index);
  }
}
