import { loadStore } from '../history/lazy';
import type { HistoryStore } from '../history/store';
import { messageOf } from '../support/errors';
import { warnOnce } from '../support/warn';
import { HistoryList } from './history-list';
import type { HistoryOptions } from './options';

const DEFAULT_CAPACITY = 10_000;

/** An editor's history: what is recorded, and how the list and its file are kept in step. */
export class History {
  readonly list = new HistoryList();
  readonly store: HistoryStore | undefined;
  private warned = false;

  constructor(private readonly options: HistoryOptions) {
    const { file, format, maxEntries, maxFileEntries = maxEntries } = options;
    this.store =
      file === undefined
        ? undefined
        : new (loadStore().HistoryStore)(file, { format, maxEntries: maxFileEntries });
    this.applyInitFileLimit(-1);
    if (options.shared) this.refresh();
    else this.withFile((store) => this.list.append(store.loadLines() ?? []));
  }

  /** Applies `history-size`, unless the program has chosen. Negative means none. */
  applyInitFileLimit(size: number): void {
    const fallback = this.store ? Infinity : DEFAULT_CAPACITY;
    this.list.limit(this.options.maxEntries ?? (size >= 0 ? size : fallback));
  }

  /** Takes in what other processes have added. */
  refresh(): void {
    if (!this.options.shared) return;
    this.withFile((store) => {
      const change = store.changes();
      if (change?.rewritten) this.list.replaceAll(change.entries);
      else for (const entry of change?.entries ?? []) this.list.push(entry);
    });
  }

  /** Adds a line that the person entered, if it is one to keep. */
  record(line: string): void {
    const { auto = true, minLength = 0, skipRepeats = true } = this.options;
    if (!auto || line.length < minLength || !/\S/.test(line)) return;
    this.refresh();
    if (!skipRepeats || line !== this.list.at(-1)) this.add(line);
  }

  add(entry: string): void {
    this.list.push(entry);
    this.withFile((store) => store.append([entry]));
  }

  /** Records `line` in place of `earlier`, which it continues. */
  amend(earlier: string, line: string): void {
    if (this.list.at(-1) !== earlier || !/\S/.test(line)) return this.record(line);
    this.list.splice(this.list.length - 1, line);
    this.withFile((store) => store.replaceNewest(earlier, line));
  }

  /** A file that fails must not cost the person the line that they typed. */
  private withFile(action: (store: HistoryStore) => void): void {
    if (!this.store) return;
    try {
      action(this.store);
    } catch (error) {
      if (this.options.onError) return this.options.onError(error as Error);
      if (!this.warned) warnOnce(`History is not being saved: ${messageOf(error)}`);
      this.warned = true;
    }
  }
}
