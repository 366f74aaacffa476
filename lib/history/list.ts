import type { HistorySource } from '../native/history-mirror';

const NEWLINE = 0x0a;
const NOTHING: Buffer = Buffer.alloc(0);
/** About this much of a file's end becomes strings at once, for hints and for skipping repeats. */
const RECENT_BYTES = 1 << 19;

function linesOf(bytes: Buffer): string[] {
  const lines: string[] = [];
  // In pieces, since a string can be shorter than a file.
  for (let start = 0; start < bytes.length;) {
    const end = bytes.indexOf(NEWLINE, Math.min(start + RECENT_BYTES, bytes.length - 1));
    for (const line of bytes.toString('utf8', start, end).split('\n')) lines.push(line);
    start = end + 1;
  }
  return lines;
}

function countLines(bytes: Buffer): number {
  let count = 0;
  for (let index = 0; index < bytes.length; index++) count += bytes[index] === NEWLINE ? 1 : 0;
  return count;
}

/**
 * The entries that Up and Ctrl-R reach, oldest first. The bulk of a large file stays as bytes,
 * which the library takes as they are, until something needs those entries as strings.
 */
export class HistoryList implements HistorySource {
  packed = NOTHING;
  packedCount = 0;
  recent: string[] = [];
  dropped = 0;
  revision = {};
  private capacity = Infinity;

  get entries(): string[] {
    if (this.packedCount > 0) {
      this.recent = linesOf(this.packed).concat(this.recent);
      this.packed = NOTHING;
      this.packedCount = 0;
    }
    return this.recent;
  }

  get length(): number {
    return this.packedCount + this.recent.length;
  }

  /** The history number of the oldest entry. */
  get firstNumber(): number {
    return this.dropped + 1;
  }

  at(index: number): string | undefined {
    const fromEnd = index < 0 ? index : index - this.length;
    if (fromEnd >= 0 || fromEnd < -this.length) return undefined;
    return (fromEnd >= -this.recent.length ? this.recent : this.entries).at(fromEnd);
  }

  limit(capacity: number): void {
    this.capacity = capacity;
    this.keepNewest(capacity);
  }

  push(entry: string): void {
    this.recent.push(entry);
    this.keepNewest(this.capacity);
  }

  /** Adds what a file held: entries, or UTF-8 with a newline after each. */
  append(loaded: Buffer | string[]): void {
    if (Array.isArray(loaded) || loaded.length <= RECENT_BYTES || this.length > 0) {
      this.recent = this.recent.concat(Array.isArray(loaded) ? loaded : linesOf(loaded));
    } else {
      const split = loaded.lastIndexOf(NEWLINE, loaded.length - RECENT_BYTES) + 1;
      this.packed = loaded.subarray(0, split);
      this.packedCount = countLines(this.packed);
      this.recent = linesOf(loaded.subarray(split));
      this.revision = {};
    }
    this.keepNewest(this.capacity);
  }

  /** Takes over the array. */
  replaceAll(entries: string[]): void {
    this.packed = NOTHING;
    this.packedCount = this.dropped = 0;
    this.recent = entries;
    this.revision = {};
    this.keepNewest(this.capacity);
  }

  /** Removes the entry at `index`, and puts `replacement` there if one is given. */
  splice(index: number, ...replacement: string[]): void {
    const holder = index >= this.packedCount ? this.recent : this.entries;
    holder.splice(index - this.packedCount, 1, ...replacement);
    this.revision = {};
  }

  /** Removes every entry that is equal to `entry`. Returns whether there was one. */
  remove(entry: string): boolean {
    if (!this.recent.includes(entry) && !this.packed.includes(`${entry}\n`)) return false;
    const { entries } = this;
    this.recent = entries.filter((each) => each !== entry);
    this.revision = {};
    return this.recent.length < entries.length;
  }

  keepNewest(count: number): void {
    const excess = this.length - count;
    if (excess <= 0) return;
    const fromPacked = Math.min(excess, this.packedCount);
    let start = 0;
    for (let left = fromPacked; left > 0; left--) start = this.packed.indexOf(NEWLINE, start) + 1;
    this.packedCount -= fromPacked;
    this.packed = this.packedCount > 0 ? this.packed.subarray(start) : NOTHING;
    this.recent.splice(0, excess - fromPacked);
    this.dropped += excess;
  }
}
