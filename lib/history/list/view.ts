import { Piece } from './piece';

const ENTRIES_AT_ONCE = 4096;

/**
 * Owns a snapshot of the history as it stood when a line began. Entries are indexed by age, and the
 * newest is 1.
 */
export class HistoryView {
  private readonly recentCount: number;

  /** `recent` may grow at its end, but must not change otherwise. */
  constructor(
    private readonly older: readonly Piece[] = [],
    private readonly recent: readonly string[] = [],
  ) {
    this.recentCount = recent.length;
  }

  get length(): number {
    return this.older.reduce((sum, { count }) => sum + count, this.recentCount);
  }

  at(age: number): string | undefined {
    if (age <= this.recentCount) return age < 1 ? undefined : this.recent[this.recentCount - age];
    let rest = age - this.recentCount;
    for (let index = this.older.length - 1, piece; (piece = this.older[index]); index--) {
      if (rest <= piece.count) return piece.entries.at(-rest);
      rest -= piece.count;
    }
    return undefined;
  }

  /**
   * Returns the age of the nearest entry past `from` that contains `text` and passes `test`. It yields
   * every few thousand entries, so that the caller can let the event loop turn.
   */
  *find(
    text: string,
    from: number,
    direction: 'older' | 'newer',
    test: (entry: string) => boolean = () => true,
  ): Generator<void, number | undefined, void> {
    const pieces = [Piece.of(this.recent.slice(0, this.recentCount)), ...this.older.toReversed()];
    const isOlder = direction === 'older';
    let [passed, newest] = [0, undefined as number | undefined];
    for (const piece of pieces) {
      if (!isOlder && passed >= from) break;
      const entries = !isOlder || passed + piece.count > from ? piece.candidatesFor(text) : [];
      for (let back = 1; back <= entries.length; back++) {
        const [age, entry] = [passed + back, entries[entries.length - back] as string];
        if (back % ENTRIES_AT_ONCE === 0) yield;
        if (!(isOlder ? age > from : age < from) || !entry.includes(text) || !test(entry)) continue;
        if (isOlder) return age;
        newest = age;
      }
      passed += piece.count;
      yield;
    }
    return newest;
  }
}
