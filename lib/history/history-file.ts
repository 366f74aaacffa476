import { arrayOf, checkString } from '../support/check';
import { type HistoryFileOptions, HistoryStore } from './file/store';

/** A history file that many processes can share. Every method is synchronous. */
export class HistoryFile {
  readonly #store: HistoryStore;

  /** Does not access the disk. A leading `~` in `path` is the home directory. */
  constructor(path: string, options: HistoryFileOptions = {}) {
    this.#store = new HistoryStore(path, options);
  }

  /** The absolute path. */
  get path(): string {
    return this.#store.path;
  }

  /** Returns the newest `maxEntries` entries, oldest first, or none if the file is missing. */
  load(): string[] {
    return this.#store.load() ?? [];
  }

  /** Adds one entry after those that are in the file now. */
  append(entry: string): void {
    checkString(entry, 'entry');
    this.#store.append([entry]);
  }

  /** Replaces the file's entries with the last `maxEntries` of `entries`. */
  save(entries: readonly string[]): void {
    arrayOf(checkString)(entries, 'entries');
    this.#store.save(entries);
  }
}
