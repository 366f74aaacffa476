import type { HistoryList } from '../history/list/list';
import type { Piece } from '../history/list/piece';
import type { Addon } from '../native/addon';

const BATCH = 8192;
const TURN_MS = 15;
/** Dropping an entry moves all the others, so past this many it is quicker to start again. */
const MOST_DROPPED = 100;

/** Keeps the library's history list equal to an editor's, by the smallest change. */
export class HistoryMirror {
  private revision: object | undefined;
  private dropped = 0;
  private length = 0;
  private awaitsFile = false;
  private waiting: Piece[] = [];
  private source: HistoryList | undefined;

  constructor(private readonly addon: Addon) {}

  get entries(): readonly string[] {
    return this.source?.entries ?? [];
  }

  /** A large history goes in by turns, with `loadMore`, so that the event loop is not held. */
  get isLoading(): boolean {
    return this.waiting.length > 0 || this.awaitsFile;
  }

  show(source: HistoryList): void {
    const { dropped, revision, isArriving } = source;
    const gone = dropped - this.dropped;
    if (
      revision !== this.revision ||
      gone > Math.min(this.isLoading ? 0 : this.length, MOST_DROPPED)
    ) {
      this.addon.clearHistory(dropped + 1);
      this.length = 0;
      this.waiting = isArriving ? [] : [...source.older];
    } else if (gone > 0) {
      this.addon.dropHistory(gone);
      this.length -= gone;
    }
    this.revision = isArriving ? undefined : revision;
    this.dropped = dropped;
    this.source = source;
    this.awaitsFile = isArriving;
    if (this.isLoading) return;
    const { older, recent } = source;
    this.append(
      recent,
      older.reduce((index, { count }) => index - count, this.length),
    );
  }

  /** Returns whether there is still more. */
  loadMore(): boolean {
    const { source } = this;
    if (!source || !this.isLoading) return false;
    if (source.isArriving) source.receiveMore();
    for (
      const end = performance.now() + TURN_MS;
      performance.now() < end && this.waiting.length > 0;
    ) {
      const piece = this.waiting.shift() as Piece;
      const { length } = this;
      const lines = piece.read();
      if (Array.isArray(lines)) this.append(lines, 0);
      else this.length += this.addon.appendHistory(lines, '\n');
      piece.noteCount(this.length - length);
    }
    this.show(source);
    return this.isLoading;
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

  private append(entries: readonly string[], first: number): void {
    for (let from = first; from < entries.length; from += BATCH) {
      const batch = entries.slice(from, from + BATCH).map((entry) => entry.replaceAll('\0', '^@'));
      this.length += this.addon.appendHistory(Buffer.from(`${batch.join('\0')}\0`), '\0');
    }
  }
}
