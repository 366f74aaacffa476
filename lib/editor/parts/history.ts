import { arrayOf, checkCount, checkString, wrongType, wrongValue } from '../../support/check';
import type { EditorCore } from '../core';

/** The editor's history, oldest first. Only `add` writes to the file. */
export class EditorHistory {
  readonly #core: EditorCore;

  /** @internal */
  constructor(core: EditorCore) {
    this.#core = core;
  }

  get length(): number {
    return this.#core.history.list.length;
  }

  /** As an array's `at`: -1 is the newest entry. */
  at(index: number): string | undefined {
    if (!Number.isInteger(index)) throw wrongType('index', 'a whole number', index);
    return this.#core.history.list.at(index);
  }

  /** A copy of the entries. */
  get(): string[] {
    return this.#core.history.list.entries.slice();
  }

  set(entries: readonly string[]): void {
    this.#core.checkOpen('history.set');
    arrayOf(checkString)(entries, 'entries');
    this.#core.history.list.replaceAll(entries.slice());
  }

  add(entry: string): void {
    this.#core.checkOpen('history.add');
    checkString(entry, 'entry');
    this.#core.history.add(entry);
  }

  remove(index: number): void {
    this.#core.checkOpen('history.remove');
    checkCount(index, 'index');
    if (index >= this.length) throw wrongValue('index', `less than ${this.length}`, index);
    this.#core.history.list.splice(index);
  }
}
