import { arrayOf, checkCount, checkString, wrongType, wrongValue } from '../../support/check';
import type { Engine } from '../engine';

/** The editor's history, oldest first. Only `add` writes to the file. */
export class EditorHistory {
  readonly #engine: Engine;

  /** @internal */
  constructor(engine: Engine) {
    this.#engine = engine;
  }

  get length(): number {
    return this.#engine.history.list.length;
  }

  /** As an array's `at`: -1 is the newest entry. */
  at(index: number): string | undefined {
    if (!Number.isInteger(index)) throw wrongType('index', 'a whole number', index);
    return this.#engine.history.list.at(index);
  }

  /** A copy of the entries. */
  get(): string[] {
    return this.#engine.history.list.entries.slice();
  }

  set(entries: readonly string[]): void {
    this.#engine.checkOpen('history.set');
    arrayOf(checkString)(entries, 'entries');
    this.#engine.history.list.replaceAll(entries.slice());
  }

  add(entry: string): void {
    this.#engine.checkOpen('history.add');
    checkString(entry, 'entry');
    this.#engine.history.add(entry);
  }

  remove(index: number): void {
    this.#engine.checkOpen('history.remove');
    checkCount(index, 'index');
    if (index >= this.length) throw wrongValue('index', `less than ${this.length}`, index);
    this.#engine.history.list.splice(index);
  }
}
