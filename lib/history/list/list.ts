import { entriesOf, hashOf, type Lines, Piece } from './piece';
import { HistoryView } from './view';

/** The entries of a loaded file. Most of a large file is in `older`, oldest piece first. */
export interface Loaded {
  older: Piece[];
  recent: Lines;
}

/** A file that is still being read. */
export interface Arrival {
  /** Reads a little, and returns whether there was anything left. */
  step(): boolean;
  /** Reads the rest, and appends it all to the list. */
  finish(): void;
}

/**
 * Owns the entries that Up and Ctrl-R reach, oldest first. Most of a large file stays in pieces.
 * The arrays are only appended to, and any other change copies them, so a view is cheap.
 */
export class HistoryList {
  /** How many entries have left the front since `revision` last changed. */
  dropped = 0;
  /**
   * The positions at which `remove` has removed entries in this revision, counting dropped ones.
   */
  removals: number[] = [];
  /** Is replaced by a new object at any change that is not an append, a drop or a `remove`. */
  revision = {};
  /** Whether loading also indexes the pieces, which makes `remove` quick. */
  isIndexed = false;

  private pieces: Piece[] = [];
  private strings: string[] = [];
  private arrival: Arrival | undefined;
  private capacity = Infinity;

  get older(): readonly Piece[] {
    this.finishArrival();
    return this.pieces;
  }

  get recent(): readonly string[] {
    this.finishArrival();
    return this.strings;
  }

  /** All entries. Decoding those of a large file is slow. */
  get entries(): readonly string[] {
    const older = this.older.map(({ entries }) => entries);
    return older.length === 0 ? this.recent : ([] as string[]).concat(...older, this.recent);
  }

  get length(): number {
    return this.view().length;
  }

  /** The history number of the oldest entry. */
  get firstNumber(): number {
    this.finishArrival();
    return this.dropped + 1;
  }

  get isArriving(): boolean {
    return this.arrival !== undefined;
  }

  /** Whether `loadMore` has work left. Any call that needs the entries finishes it at once. */
  get isLoading(): boolean {
    return this.isArriving || (this.isIndexed && this.pieces[0]?.isIndexed === false);
  }

  view(): HistoryView {
    return new HistoryView(this.older, this.recent);
  }

  at(index: number): string | undefined {
    return this.view().at(index < 0 ? -index : this.length - index);
  }

  expect(arrival: Arrival): void {
    this.arrival = arrival;
  }

  /** Does a few milliseconds of loading. */
  loadMore(): void {
    if (!this.arrival) this.pieces.findLast((piece) => !piece.isIndexed)?.index();
    else if (!this.arrival.step()) this.finishArrival();
  }

  limit(capacity: number): void {
    this.capacity = capacity;
    if (!this.arrival) this.keepNewest(capacity);
  }

  push(entry: string): void {
    this.finishArrival();
    this.strings.push(entry);
    this.keepNewest(this.capacity);
  }

  append({ older, recent }: Loaded): void {
    if (older.length > 0) {
      const between = this.recent.length > 0 ? [Piece.of(this.strings)] : [];
      this.pieces = [...this.pieces, ...between, ...older];
      this.strings = [];
      this.startRevision();
    }
    this.strings = this.recent.concat(entriesOf(recent));
    this.keepNewest(this.capacity);
  }

  /** Replaces all entries. The list keeps the array, and does not copy it. */
  replaceAll(entries: string[]): void {
    this.finishArrival();
    this.pieces = [];
    this.dropped = 0;
    this.strings = entries;
    this.startRevision();
    this.keepNewest(this.capacity);
  }

  /** Removes the entry at `index`, and puts `replacement` there if one is given. */
  splice(index: number, ...replacement: string[]): void {
    const fromEnd = index - this.length;
    if (-fromEnd > this.strings.length) [this.strings, this.pieces] = [[...this.entries], []];
    this.strings = this.strings.toSpliced(fromEnd, 1, ...replacement);
    this.startRevision();
  }

  /** Removes every entry that is equal to `entry`. Returns whether there was one. */
  remove(entry: string): boolean {
    const { length: before } = this.removals;
    const hash = hashOf(Buffer.from(entry));
    let position = this.firstNumber - 1;
    this.pieces = this.pieces.map((whole) => {
      let piece = whole;
      for (const index of whole.indexesOf(entry, hash).reverse()) {
        this.removals.push(position + index);
        piece = piece.without(index, 1);
      }
      position += piece.count;
      return piece;
    });
    for (let index; (index = this.strings.lastIndexOf(entry)) >= 0;) {
      this.removals.push(position + index);
      this.strings = this.strings.toSpliced(index, 1);
    }
    return this.removals.length > before;
  }

  keepNewest(count: number): void {
    let excess = count === Infinity ? 0 : this.length - count;
    if (excess <= 0) return;
    this.dropped += excess;
    this.pieces = this.pieces.flatMap((piece) => {
      const cut = Math.min(excess, piece.count);
      excess -= cut;
      return cut === piece.count ? [] : [cut === 0 ? piece : piece.without(0, cut)];
    });
    if (excess > 0) this.strings = this.strings.slice(excess);
  }

  private startRevision(): void {
    this.revision = {};
    this.removals = [];
  }

  private finishArrival(): void {
    const { arrival } = this;
    this.arrival = undefined;
    arrival?.finish();
  }
}
