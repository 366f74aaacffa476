const LONGEST_TIMER = 2 ** 31 - 1;

/** One timer for a deadline that moves. With no deadline there is no timer, and so no idle work. */
export class Alarm {
  private timer: NodeJS.Timeout | undefined;
  private at = Infinity;

  constructor(private readonly ring: () => void) {}

  /** `at` is a `performance.now()`, or Infinity for never. */
  set(at: number): void {
    if (at === this.at) return;
    clearTimeout(this.timer);
    this.at = at;
    if (at === Infinity) return;
    const delay = Math.min(Math.max(Math.ceil(at - performance.now()), 0), LONGEST_TIMER);
    this.timer = setTimeout(() => {
      this.at = Infinity;
      this.ring();
    }, delay);
  }
}
