// Every deadline is a `performance.now()`, so a change of the system clock moves none.

export function isPast(deadline: number): boolean {
  return deadline !== Infinity && performance.now() >= deadline;
}

/** Blocks the thread, and with it the event loop. */
export function sleep(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}
