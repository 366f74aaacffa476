// Every deadline is a time on this clock, so a change of the system clock moves none.

let clock: { now(): number } | undefined;

/** Returns `performance.now()`. Its module loads at the first call, which comes after the prompt. */
export function now(): number {
  clock ??= (require('node:perf_hooks') as typeof import('node:perf_hooks')).performance;
  return clock.now();
}

export function isPast(deadline: number): boolean {
  return deadline !== Infinity && now() >= deadline;
}

/** Blocks the thread, and with it the event loop. */
export function sleep(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}
