import { Stop } from '../../native/addon';
import { firstKey } from '../../terminal/sequences';

/** Work that an engine is in the middle of. It yields the reason why it cannot go on just now. */
export type Work<Result = void> = Generator<Stop, Result, void>;

/** A search lets the event loop turn after this many of its steps, which take a millisecond or so each. */
const STEPS_AT_ONCE = 8;

/** Owns the keys that an engine has been given and has not yet used. */
export class KeyReader {
  unread = '';
  /** Set when the wait after `Stop.Timeout` has run out. */
  hasExpired = false;

  *next(): Work<string> {
    while (this.unread === '') yield Stop.Input;
    return this.take(firstKey(this.unread).length);
  }

  /** Returns whether another key comes before the timeout. */
  *arrivesInTime(): Work<boolean> {
    this.hasExpired = false;
    while (this.unread === '' && !this.hasExpired) yield Stop.Timeout;
    return !this.hasExpired;
  }

  take(length: number): string {
    const keys = this.unread.slice(0, length);
    this.unread = this.unread.slice(keys.length);
    return keys;
  }

  unshift(keys: string): void {
    this.unread = keys + this.unread;
  }
}

/** Runs a search of the history, with a turn for the event loop every few milliseconds. */
export function* inTurns<Result>(search: Generator<void, Result, void>): Work<Result> {
  for (let steps = 1; ; steps++) {
    const { done, value } = search.next();
    if (done) return value;
    if (steps % STEPS_AT_ONCE === 0) yield Stop.Busy;
  }
}
