// LineEditor, the drop-ins and the Python module all run on this loop. A chunk of input wakes the
// loop, which then steps its reader until the keys are used up.

/** The object that a `ReadLoop` drives: a pending read, or a drop-in's bridge. */
export interface Reader {
  /** Does what the input so far allows, and returns whether there may be more to do. */
  step(): boolean;
  /** Is called after the steps. Returns the deadline for the next one, as a `performance.now()`. */
  afterSteps(): number;
  /** Takes the line off the screen and ends the turn, so that another loop can read. */
  stepAside(): void;
  /** Whether it steps aside for any read, as an Interface does, and not only for one that preempts. */
  readonly isPolite: boolean;
}

const LONGEST_TIMER = 2 ** 31 - 1;

/** Owns the queue of read loops that share a terminal or a library. One of them reads at a time. */
export class Turns {
  current: ReadLoop | undefined;
  readonly waiting: { loop: ReadLoop; start: () => void }[] = [];

  /** Whether an editor other than this one is reading. */
  excludes(editor: object): boolean {
    return this.current !== undefined && this.current.editor !== editor;
  }

  /**
   * Starts the next loop in a later turn of the event loop. The program can first go on from the read
   * that has ended, so keys typed ahead for a second question never land in a waiting draft.
   */
  pass(): void {
    if (this.waiting.length === 0) return;
    setImmediate(() => {
      const next = this.current ? undefined : this.waiting.shift();
      if (!next) return;
      this.current = next.loop;
      next.start();
    });
  }
}

/** Owns when a reader runs: its turn, the timer for its deadline, and the guard against re-entry. */
export class ReadLoop {
  private held = false;
  private timer: NodeJS.Timeout | undefined;
  private deadline = Infinity;

  constructor(
    readonly editor: object,
    private readonly turns: Turns,
    private readonly reader: Reader,
  ) {}

  /** Whether the reader is running, further up the stack. */
  get isHeld(): boolean {
    return this.held;
  }

  /** Runs `action`, and ignores any call of `wake` meanwhile. */
  hold<Result>(action: () => Result): Result {
    const outer = this.held;
    this.held = true;
    try {
      return action();
    } finally {
      this.held = outer;
    }
  }

  readonly wake = (): void => {
    if (this.held) return;
    this.held = true;
    try {
      while (this.reader.step());
    } catch (error) {
      // A program that survives its listener's exception still gets the lines that follow.
      setImmediate(this.wake);
      throw error;
    } finally {
      this.held = false;
      this.setDeadline(this.reader.afterSteps());
    }
  };

  /** Takes the turn if nobody is reading or waiting to. Returns whether this loop has it. */
  takeTurn(): boolean {
    const { turns } = this;
    if (turns.waiting.length === 0) turns.current ??= this;
    return turns.current === this;
  }

  /** Works like `takeTurn`, but skips the queue. A polite reader steps aside, and with `preempts` any does. */
  seizeTurn(preempts: boolean): boolean {
    const { turns } = this;
    const other = turns.current === this ? undefined : turns.current?.reader;
    if (preempts || other?.isPolite) other?.stepAside();
    turns.current ??= this;
    return turns.current === this;
  }

  /** Calls `start` once this loop has the turn. It does nothing if the loop is waiting already. */
  awaitTurn(start: () => void, place: 'first' | 'last' = 'last'): void {
    const { turns } = this;
    if (turns.waiting.some(({ loop }) => loop === this)) return;
    turns.waiting[place === 'first' ? 'unshift' : 'push']({ loop: this, start });
    if (!this.reader.isPolite && turns.current?.reader.isPolite) turns.current.reader.stepAside();
    turns.pass();
  }

  endTurn(): void {
    if (this.turns.current !== this) return;
    this.turns.current = undefined;
    this.turns.pass();
  }

  /** Ends the turn, the wait for one, and the timer. */
  stop(): void {
    const { waiting } = this.turns;
    const place = waiting.findIndex(({ loop }) => loop === this);
    if (place >= 0) waiting.splice(place, 1);
    this.setDeadline(Infinity);
    this.endTurn();
  }

  /** Sets the timer. With no deadline there is none, so an idle prompt does no work. */
  private setDeadline(deadline: number): void {
    // A paste puts its deadline off at each chunk. The timer then fires early, and is set again.
    if (deadline === this.deadline || (deadline > this.deadline && deadline < Infinity)) return;
    clearTimeout(this.timer);
    this.deadline = deadline;
    if (deadline === Infinity) return;
    const delay = Math.min(Math.max(Math.ceil(deadline - performance.now()), 0), LONGEST_TIMER);
    this.timer = setTimeout(() => {
      this.deadline = Infinity;
      this.wake();
    }, delay);
  }
}
