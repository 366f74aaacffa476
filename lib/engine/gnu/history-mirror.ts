import type { HistoryList } from '../../history/list/list';
import type { Piece } from '../../history/list/piece';
import type { Addon } from '../../native/addon';
import { withoutNul } from '../history-search';

const BATCH = 8192;
/** Removing an entry moves all the others, so past this many it is quicker to reload the list. */
const MOST_REMOVED = 100;

/** Owns GNU readline's copy of an editor's history, and updates it by the smallest change. */
export class HistoryMirror {
  private revision: object | undefined;
  private dropped = 0;
  private removed = 0;
  private length = 0;
  /** The pieces of a large history that `loadMore` has yet to pass to the library. */
  private waiting: Piece[] = [];

  constructor(private readonly addon: Addon) {}

  get isLoading(): boolean {
    return this.waiting.length > 0;
  }

  show(list: HistoryList): void {
    const { dropped, revision, removals, older, recent } = list;
    const changes = dropped - this.dropped + removals.length - this.removed;
    if (revision !== this.revision || changes > (this.isLoading ? 0 : MOST_REMOVED)) {
      this.addon.clearHistory(dropped + 1);
      this.length = 0;
      this.waiting = [...older];
    } else {
      for (const position of removals.slice(this.removed)) this.remove(position - this.dropped);
      for (let left = dropped - this.dropped; left > 0; left--) this.remove(0, true);
    }
    [this.revision, this.dropped, this.removed] = [revision, dropped, removals.length];
    if (this.isLoading) return;
    this.append(recent.slice(older.reduce((index, { count }) => index - count, this.length)));
  }

  /** Passes one piece to the library. Call `show` afterwards. */
  loadMore(): void {
    const piece = this.waiting.shift();
    if (!piece) return;
    const { length } = this;
    const lines = piece.read();
    if (Array.isArray(lines)) this.append(lines);
    else this.length += this.addon.appendHistory(lines, '\n');
    piece.count = this.length - length;
  }

  /** Makes the next `show` reload the list, which drops the user's edits to recalled entries. */
  forgetEdits(): void {
    this.revision = undefined;
  }

  /** An entry that was added and removed since the last `show` never reached the library. */
  private remove(index: number, keepsNumbers = false): void {
    if (index >= this.length) return;
    this.addon.removeHistory(index, keepsNumbers);
    this.length--;
  }

  private append(entries: readonly string[]): void {
    for (let from = 0; from < entries.length; from += BATCH) {
      const batch = entries.slice(from, from + BATCH).map(withoutNul);
      this.length += this.addon.appendHistory(Buffer.from(`${batch.join('\0')}\0`), '\0');
    }
  }
}
