import { ForgivingFile } from '../../history/file/forgiving-file';
import type { HistoryFileOptions } from '../../history/file/store';

/**
 * Owns a REPL's history file, and keeps it equal to the `history` array. Node rewrites the whole
 * file; this class writes only the difference, so that the entries of other processes stay.
 */
export class ReplHistoryFile {
  private readonly file: ForgivingFile;
  /** The array as it was when the file last agreed with it, oldest first. */
  private saved: string[] = [];

  constructor(path: string, options: HistoryFileOptions, warn: (message: string) => void) {
    this.file = new ForgivingFile(warn);
    this.file.open(path, options);
  }

  /** Returns the newest `count` entries, newest first. */
  load(count: number): string[] {
    this.file.use((store) => {
      const loaded = store.load();
      // Like Node, this creates the file now, so that a write error is reported at start-up.
      if (!loaded) store.append([]);
      this.saved = loaded?.slice(Math.max(loaded.length - count, 0)) ?? [];
    });
    return this.saved.toReversed();
  }

  /** Notes that the full array has dropped this entry, which must not remove it from the file. */
  noteEvicted(entry: unknown): void {
    if (this.saved[0] === entry) this.saved.shift();
  }

  /** As `noteEvicted`, for when Node has trimmed the array and `oldest` is its oldest entry now. */
  noteOldest(oldest: unknown): void {
    if (this.saved[0] !== oldest) this.saved.shift();
  }

  /** Writes the changes since the last save. `entries` are oldest first. */
  save(entries: string[]): void {
    const removed = new Map<string, number>();
    let kept = 0;
    for (const entry of this.saved) {
      if (entries[kept] === entry) kept++;
      else removed.set(entry, (removed.get(entry) ?? 0) + 1);
    }
    // An entry that has left the array altogether goes from the older part of the file too.
    const remaining = new Set(removed.size > 0 ? entries.slice(0, kept) : []);
    for (const entry of removed.keys()) if (!remaining.has(entry)) removed.set(entry, Infinity);
    this.saved = entries;
    if (removed.size > 0 || kept < entries.length)
      this.file.use((store) => store.revise(removed, entries.slice(kept)));
  }
}
