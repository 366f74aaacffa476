import type { Addon } from './addon';

/** A list of entries, oldest first. */
export interface HistorySource {
  /** The oldest `packedCount` entries as UTF-8, each ended by a newline. */
  readonly packed: Buffer;
  readonly packedCount: number;
  /** The rest. */
  readonly recent: readonly string[];
  /** All of them, which may take a while to make. */
  readonly entries: readonly string[];
  /** How many have left the front since `revision` last changed. */
  readonly dropped: number;
  /** A new object after any change other than adding at the end or dropping from the front. */
  readonly revision: object;
}

const BATCH = 8192;
/** Dropping an entry moves all the others, so past this many it is quicker to start again. */
const MOST_DROPPED = 100;

/** Keeps the library's history list equal to an editor's, by the smallest change. */
export class HistoryMirror {
  private revision: object | undefined;
  private dropped = 0;
  private length = 0;
  private source: HistorySource | undefined;

  constructor(private readonly addon: Addon) {}

  get entries(): readonly string[] {
    return this.source?.entries ?? [];
  }

  show(source: HistorySource): void {
    const { packed, packedCount, recent, dropped, revision } = source;
    const gone = dropped - this.dropped;
    if (revision !== this.revision || gone > Math.min(this.length, MOST_DROPPED)) {
      this.addon.clearHistory(dropped + 1);
      if (packedCount > 0) this.addon.appendHistory(packed, '\n');
      this.length = packedCount;
    } else if (gone > 0) {
      this.addon.dropHistory(gone);
      this.length -= gone;
    }
    for (let from = this.length - packedCount; from < recent.length; from += BATCH) {
      const batch = recent.slice(from, from + BATCH).map((entry) => entry.replaceAll('\0', '^@'));
      this.addon.appendHistory(Buffer.from(`${batch.join('\0')}\0`), '\0');
    }
    this.revision = revision;
    this.dropped = dropped;
    this.length = packedCount + recent.length;
    this.source = source;
  }

  /** Has the next `show` start again, which drops the edits that the library keeps to entries. */
  forgetEdits(): void {
    this.revision = undefined;
  }

  /** How far back the entry lies that followed `line` when it was last entered before now. */
  stepsToEntryAfter(line: string): number {
    const recent = this.source?.recent ?? [];
    const index = recent.length > 1 ? recent.lastIndexOf(line, recent.length - 2) : -1;
    return index < 0 ? 0 : recent.length - index - 1;
  }
}
