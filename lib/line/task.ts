import { isPast } from '../support/clock';
import type { KeyQueue } from '../terminal/input/key-queue';

/** What a command that cannot finish at once is waiting for. */
export type Wait =
  | { for: 'key' }
  /**
   * With `yields`, a key that arrives meanwhile ends the wait, and the task resumes with `STALE`.
   */
  | { for: 'promise'; promise: PromiseLike<unknown>; yields: boolean };

const STALE = Symbol('stale');

/** The name of the engine's command to run next, if any. */
export type NextCommand = string | undefined | void;

/**
 * A command in progress, with the engine parked inside it. It is a generator rather than an async
 * function so that a blocking read can drive it too, and an interrupt can end it.
 */
export type Task<Result = NextCommand> = Generator<Wait, Result, unknown>;

export function* nextTurn(): Task {
  yield { for: 'promise', promise: new Promise(setImmediate), yields: false };
}

/** How long keys typed behind Tab wait for a completer before they overtake it. */
const PATIENCE_MS = 150;

/** Owns one task, and runs it as far as the keys and promises so far allow. */
export class TaskRunner {
  private step: IteratorResult<Wait, NextCommand> | undefined;
  private settled: { value: unknown } | { error: unknown } | undefined;
  private patientUntil = 0;

  constructor(
    private readonly task: Task,
    private readonly keys: KeyQueue,
    private readonly wake: () => void,
  ) {}

  get wantsKey(): boolean {
    return this.step?.done === false && this.step.value.for === 'key';
  }

  get deadline(): number {
    const wait = this.step?.done ? undefined : this.step?.value;
    return wait?.for === 'promise' && wait.yields && !this.keys.isEmpty
      ? this.patientUntil
      : Infinity;
  }

  /** Runs the task. Returns its result, or undefined while it is waiting. */
  advance(): { next: NextCommand } | undefined {
    for (;;) {
      const step = this.step ? this.resume(this.step.value as Wait) : this.task.next();
      if (!step) return undefined;
      this.step = step;
      if (step.done) return { next: step.value };
      if (step.value.for === 'promise') this.await(step.value.promise);
    }
  }

  abandon(): void {
    this.step = { done: true, value: undefined };
    try {
      this.task.return(undefined);
    } catch {
      // The task itself ended the read and is still running. It will see the line's outcome.
    }
  }

  private resume(wait: Wait): IteratorResult<Wait, NextCommand> | undefined {
    if (wait.for === 'key') {
      const key = this.keys.nextKey();
      return key === undefined ? undefined : this.task.next(key);
    }
    const { settled } = this;
    if (settled)
      return 'error' in settled ? this.task.throw(settled.error) : this.task.next(settled.value);
    const overtaken = wait.yields && (this.keys.holdsInterrupt || isPast(this.deadline));
    return overtaken ? this.task.next(STALE) : undefined;
  }

  private await(promise: PromiseLike<unknown>): void {
    const { step } = this;
    this.settled = undefined;
    this.patientUntil = performance.now() + PATIENCE_MS;
    const settle = (result: TaskRunner['settled']): void => {
      if (this.step !== step) return;
      this.settled = result;
      // The wake runs outside the promise chain, so that a listener's error is not a rejection.
      process.nextTick(this.wake);
    };
    Promise.resolve(promise).then(
      (value) => settle({ value }),
      (error: unknown) => settle({ error }),
    );
  }
}
