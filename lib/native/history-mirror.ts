import type { Addon } from './addon';

export interface HistorySource {
  /** Oldest first. */
  readonly entries: readonly string[];
  /** How many have left the front since `revision` last changed. */
  readonly dropped: number;
  /** A new object after any change other than adding at the end or dropping from the front. */
  readonly revision: object;
}

const BATCH = 8192;

/** Keeps the library's history list equal to an editor's, by the smallest change. */
export class HistoryMirror {
  private revision: object | undefined;
  private dropped = 0;
  private length = 0;
  private entries: readonly string[] = [];

  constructor(private readonly addon: Addon) {}

  show({ entries, dropped, revision }: HistorySource, longest: number): void {
    const gone = dropped - this.dropped;
    if (revision !== this.revision || gone > this.length) {
      this.addon.clearHistory();
      this.length = 0;
    } else if (gone > 0) {
      this.addon.dropHistory(gone);
      this.length -= gone;
    }
    for (let from = this.length; from < entries.length; from += BATCH) {
      const batch = entries.slice(from, from + BATCH);
      for (let index = 0; index < batch.length; index++) {
        const entry = batch[index] as string;
        if (entry.length > longest || entry.includes('\0')) {
          batch[index] = entry.replaceAll('\0', '^@').slice(0, longest);
        }
      }
      batch.push('');
      this.addon.appendHistory(batch.join('\0'));
    }
    this.revision = revision;
    this.dropped = dropped;
    this.length = entries.length;
    this.entries = entries;
  }

  /** How far back the entry lies that followed `line` when it was last entered before now. */
  stepsToEntryAfter(line: string): number {
    const index = this.length > 1 ? this.entries.lastIndexOf(line, this.length - 2) : -1;
    return index < 0 ? 0 : this.length - index - 1;
  }
}
