import type { HistorySource } from '../native/history-mirror';

/** The entries that Up and Ctrl-R reach, oldest first. */
export class HistoryList implements HistorySource {
  entries: string[] = [];
  dropped = 0;
  revision = {};
  private capacity = Infinity;

  get length(): number {
    return this.entries.length;
  }

  /** The history number of the oldest entry. */
  get firstNumber(): number {
    return this.dropped + 1;
  }

  at(index: number): string | undefined {
    return this.entries.at(index);
  }

  limit(capacity: number): void {
    this.capacity = capacity;
    this.keepNewest(capacity);
  }

  push(entry: string): void {
    this.entries.push(entry);
    this.keepNewest(this.capacity);
  }

  /** Takes over the array. */
  replaceAll(entries: string[]): void {
    this.entries = entries;
    this.dropped = 0;
    this.revision = {};
    this.keepNewest(this.capacity);
  }

  /** Removes the entry at `index`, and puts `replacement` there if one is given. */
  splice(index: number, ...replacement: string[]): void {
    this.entries.splice(index, 1, ...replacement);
    this.revision = {};
  }

  keepNewest(count: number): void {
    const excess = this.entries.length - count;
    if (excess <= 0) return;
    this.entries.splice(0, excess);
    this.dropped += excess;
  }
}
