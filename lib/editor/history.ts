import { ForgivingFile } from '../history/file/forgiving-file';
import { expandHistory } from '../history/list/expansion';
import { HistoryList } from '../history/list/list';
import { isExcluded } from '../history/list/recorder';
import { warnOnce } from '../support/warn';
import type { HistoryOptions } from './options';

const DEFAULT_CAPACITY = 10_000;

/** An editor's history: what is recorded, and how the list and its file are kept in step. */
export class History {
  readonly list = new HistoryList();
  private readonly file: ForgivingFile;

  constructor(private readonly options: HistoryOptions) {
    const { file, format, maxEntries, maxFileEntries = maxEntries } = options;
    this.file = new ForgivingFile(warnOnce, options.onError);
    if (file !== undefined) this.file.open(file, { format, maxEntries: maxFileEntries });
    this.applyInitFileLimit(-1);
    if (options.shared) this.refresh();
    else this.load();
  }

  private load(): void {
    const { file, list } = this;
    file.use((store) => {
      const slow = store.startSlowRead();
      if (!slow) return list.append(store.loadLines() ?? []);
      list.expect({
        step: () => slow.step(),
        finish: () => file.use(() => list.append(store.loadLines(slow.finish()) ?? [])),
      });
    });
  }

  /** Applies `history-size`, unless the program has chosen. Negative means none. */
  applyInitFileLimit(size: number): void {
    const fallback = this.options.file !== undefined ? Infinity : DEFAULT_CAPACITY;
    this.list.limit(this.options.maxEntries ?? (size >= 0 ? size : fallback));
  }

  /** Takes in what other processes have added. */
  refresh(): void {
    if (!this.options.shared) return;
    this.file.use((store) => {
      const change = store.changes();
      if (change?.rewritten) this.list.replaceAll(change.entries);
      else for (const entry of change?.entries ?? []) this.list.push(entry);
    });
  }

  /** Adds a line that the user entered, if it is one to keep. Returns whether it was. */
  record(line: string): boolean {
    const { auto = true, minLength = 0, skipRepeats = true } = this.options;
    if (!auto || line.length < minLength || !/\S/.test(line) || isExcluded(line, this.options))
      return false;
    this.refresh();
    if (skipRepeats && line === this.list.at(-1)) return false;
    this.add(line);
    return true;
  }

  add(entry: string): void {
    const wasThere = this.options.removeDuplicates && this.list.remove(entry);
    this.list.push(entry);
    this.file.use((store) => (wasThere ? store.moveToEnd(entry) : store.append([entry])));
  }

  /** Records `line` in place of `earlier`, which it continues. */
  amend(earlier: string, line: string): boolean {
    if (this.list.at(-1) !== earlier || !/\S/.test(line)) return this.record(line);
    if (isExcluded(line, this.options)) return false;
    this.list.splice(this.list.length - 1);
    const wasThere = this.options.removeDuplicates && this.list.remove(line);
    this.list.push(line);
    this.file.use((store) => {
      store.replaceNewest(earlier, line);
      if (wasThere) store.moveToEnd(line);
    });
    return true;
  }

  expand(line: string): { text: string; printOnly: boolean } {
    return expandHistory(line, this.list.entries, this.list.firstNumber);
  }
}
