import { entriesOf, type Lines, type Piece } from './piece';

/** What a file held. The bulk of a large one is in pieces, oldest first. */
export type Loaded = Lines | { older: Piece[]; recent: Lines };

/** A file that is still being read. */
export interface Arrival {
  /** Reads a little, and returns whether there was anything left. */
  step(): boolean;
  /** Reads the rest, and appends it all to the list. */
  finish(): void;
}

/**
 * The entries that Up and Ctrl-R reach, oldest first. The bulk of a large file stays as bytes,
 * which the library takes as they are, until something needs those entries as strings.
 */
export class HistoryList {
  private pieces: Piece[] = [];
  private strings: string[] = [];
  private arrival: Arrival | undefined;
  dropped = 0;
  revision = {};
  private capacity = Infinity;

  get older(): Piece[] {
    this.finishArrival();
    return this.pieces;
  }

  get recent(): string[] {
    this.finishArrival();
    return this.strings;
  }

  get entries(): string[] {
    if (this.older.length > 0) {
      const older = this.older.splice(0).map((piece) => entriesOf(piece.read()));
      this.strings = ([] as string[]).concat(...older, this.recent);
    }
    return this.recent;
  }

  get length(): number {
    return this.older.reduce((sum, { count }) => sum + count, this.recent.length);
  }

  /** The history number of the oldest entry. */
  get firstNumber(): number {
    this.finishArrival();
    return this.dropped + 1;
  }

  at(index: number): string | undefined {
    const fromEnd = index < 0 ? index : index - this.length;
    if (fromEnd >= 0) return undefined;
    return (fromEnd >= -this.recent.length ? this.recent : this.entries).at(fromEnd);
  }

  get isArriving(): boolean {
    return this.arrival !== undefined;
  }

  /** The file comes in with `receiveMore`, or at once when an entry is needed. */
  expect(arrival: Arrival): void {
    this.arrival = arrival;
  }

  receiveMore(): void {
    if (!this.arrival?.step()) this.finishArrival();
  }

  limit(capacity: number): void {
    this.capacity = capacity;
    if (!this.arrival) this.keepNewest(capacity);
  }

  push(entry: string): void {
    this.recent.push(entry);
    this.keepNewest(this.capacity);
  }

  append(loaded: Loaded): void {
    const { older, recent } = 'older' in loaded ? loaded : { older: [], recent: loaded };
    if (older.length > 0 && this.length === 0) {
      this.pieces = older;
      this.revision = {};
    } else this.strings = this.recent.concat(...older.map((piece) => entriesOf(piece.read())));
    this.strings = this.recent.concat(entriesOf(recent));
    this.keepNewest(this.capacity);
  }

  /** Takes over the array. */
  replaceAll(entries: string[]): void {
    this.arrival = undefined;
    this.pieces = [];
    this.dropped = 0;
    this.strings = entries;
    this.revision = {};
    this.keepNewest(this.capacity);
  }

  /** Removes the entry at `index`, and puts `replacement` there if one is given. */
  splice(index: number, ...replacement: string[]): void {
    const fromEnd = index - this.length;
    (fromEnd >= -this.recent.length ? this.recent : this.entries).splice(
      fromEnd,
      1,
      ...replacement,
    );
    this.revision = {};
  }

  /** Removes every entry that is equal to `entry`. Returns whether there was one. */
  remove(entry: string): boolean {
    const isOld = this.older.some((piece) => piece.holds(entry));
    if (!isOld && !this.recent.includes(entry)) return false;
    this.strings = (isOld ? this.entries : this.recent).filter((each) => each !== entry);
    this.revision = {};
    return true;
  }

  keepNewest(count: number): void {
    let excess = count === Infinity ? 0 : Math.max(this.length - count, 0);
    this.dropped += excess;
    for (let piece; excess > 0 && (piece = this.older.shift()); excess -= piece.count) {
      if (piece.count > excess) this.older.unshift(piece.without(excess));
    }
    if (excess > 0) this.recent.splice(0, excess);
  }

  private finishArrival(): void {
    const { arrival } = this;
    this.arrival = undefined;
    arrival?.finish();
  }
}
