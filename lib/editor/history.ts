import type { Snapshot } from '../history/file/follower';
import { ForgivingFile } from '../history/file/forgiving-file';
import { expandHistory, type Expansion } from '../history/list/expansion';
import { HistoryList } from '../history/list/list';
import { type AllRecordingRules, commonRules, recordLine } from '../history/list/recorder';
import { warnOnce } from '../support/warn';
import type { HistoryOptions } from './options';

const DEFAULT_CAPACITY = 10_000;

/** Owns an editor's history list and its file, and keeps the two in step. */
export class History {
  readonly list = new HistoryList();
  private readonly file: ForgivingFile;
  /**
   * Entries whose older copies are still in the file, because rewriting a large file is deferred.
   */
  private readonly duplicated = new Set<string>();

  constructor(private readonly options: HistoryOptions) {
    const { file, format, maxEntries, maxFileEntries = maxEntries } = options;
    this.file = new ForgivingFile(warnOnce, options.onError);
    if (file !== undefined) this.file.open(file, { format, maxEntries: maxFileEntries });
    this.list.isIndexed = options.removeDuplicates === true;
    this.applyInitFileLimit(-1);
    this.load();
  }

  /** Applies inputrc's `history-size`, unless `maxEntries` is set. A negative size means unset. */
  applyInitFileLimit(size: number): void {
    const fallback = this.options.file !== undefined ? Infinity : DEFAULT_CAPACITY;
    this.list.limit(this.options.maxEntries ?? (size >= 0 ? size : fallback));
  }

  /** Loads the entries that other processes have added to a shared file. */
  refresh(): void {
    if (!this.options.shared || this.list.isArriving) return;
    this.file.use((store) => {
      const change = store.changes();
      for (const entry of change?.entries ?? []) {
        if (this.options.removeDuplicates) this.list.remove(entry);
        this.list.push(entry);
      }
      if (!change?.rewritten) return;
      this.flush();
      this.list.replaceAll([]);
      this.load();
    });
  }

  /** Adds an entered line, unless a rule keeps it out. Returns whether it was added. */
  record(line: string, rules: AllRecordingRules = this.options, keepsSpaces = false): boolean {
    const newest = (): string | undefined => (this.refresh(), this.list.at(-1));
    return recordLine({ newest, add: () => this.add(line), keepsSpaces }, line, rules);
  }

  add(entry: string): void {
    this.file.use((store) => store.append([entry]));
    this.push(entry);
  }

  /** Records `line` in place of `earlier`, which it continues. */
  amend(earlier: string, line: string): boolean {
    if (this.list.at(-1) !== earlier) return this.record(line);
    const add = (): void => {
      this.file.use((store) => store.replaceNewest(earlier, line));
      this.list.splice(this.list.length - 1);
      this.push(line);
    };
    return recordLine({ add }, line, commonRules(this.options));
  }

  expand(line: string): Expansion {
    // Decoding all entries of a large file is slow, and most lines refer to none.
    return expandHistory(line, /[!^]/.test(line) ? this.list.entries : [], this.list.firstNumber);
  }

  /** Removes from the file the duplicates that were left there. */
  readonly flush = (): void => {
    if (this.duplicated.size === 0) return;
    const entries = new Set(this.duplicated);
    this.duplicated.clear();
    process.removeListener('exit', this.flush);
    this.file.use((store) => store.dropOlderCopies(entries));
  };

  private push(entry: string): void {
    const isDuplicate = this.options.removeDuplicates && this.list.remove(entry);
    this.list.push(entry);
    if (!isDuplicate) return;
    if (this.duplicated.size === 0) process.on('exit', this.flush);
    this.duplicated.add(entry);
    if (this.list.older.length === 0) this.flush();
  }

  private load(): void {
    const { file, list } = this;
    file.use((store) => {
      const append = (snapshot?: Snapshot): void =>
        list.append(store.loadLines(snapshot) ?? { older: [], recent: [] });
      if (this.options.shared) store.startFollowing();
      const slow = store.startSlowRead();
      if (!slow) return append();
      list.expect({ step: () => slow.step(), finish: () => file.use(() => append(slow.finish())) });
    });
  }
}
