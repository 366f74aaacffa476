import type { Engine } from '../engine/engine';
import type { KeyQueue } from '../terminal/input/key-queue';
import type { Hooks } from './settings';

/** A terminal sends an Alt key in one piece, so this is long enough to tell it from a lone ESC. */
const URGENT_ESCAPE_MS = 50;

export function isPast(deadline: number): boolean {
  return deadline !== Infinity && performance.now() >= deadline;
}

/** When a line stops waiting for the rest of a key. Each deadline is a `performance.now()`, or Infinity. */
export class KeyWaits {
  private libraryUntil = Infinity;
  private escapeUntil = Infinity;

  constructor(
    private readonly engine: Engine,
    private readonly queue: KeyQueue,
    private readonly escapeLasts: Hooks['escapeLasts'],
    /** Whether a lone ESC has a job just now that must not lag. */
    private readonly isEscapeUrgent: () => boolean,
  ) {}

  /** For what the queue holds back, such as an ESC. */
  get ofQueue(): number {
    return this.queue.isEmpty ? Infinity : this.queue.tokenizer.deadline(this.escapeTimeout());
  }

  /** For a binding that may be the start of a longer one. */
  get ofLibrary(): number {
    return this.libraryUntil;
  }

  /** For a lone ESC that the library has been given, and may be taking for Meta. */
  get ofEscape(): number {
    return this.escapeUntil;
  }

  noteLibrary(waits: boolean): void {
    this.libraryUntil = waits ? performance.now() + this.engine.timeout() : Infinity;
  }

  noteEscape(isLone: boolean): void {
    const lasts = isLone ? this.escapeLasts?.() : undefined;
    this.escapeUntil =
      lasts === undefined
        ? Infinity
        : performance.now() + Math.max(lasts - this.escapeTimeout(), 0);
  }

  /** It was the event loop that paused, not the terminal. */
  startAfresh(): void {
    this.queue.tokenizer.keepWaiting();
    this.noteLibrary(this.libraryUntil !== Infinity);
  }

  /** How long an ESC waits for the rest of a key, before the library gets it. */
  private escapeTimeout(): number {
    const { engine } = this;
    const inVi = engine.variable('editing-mode') === 'vi';
    const usual = inVi ? Infinity : (this.escapeLasts?.() ?? Infinity);
    const longest = Math.min(usual, this.isEscapeUrgent() ? URGENT_ESCAPE_MS : Infinity);
    return Math.min(Math.max(Number(engine.variable('keyseq-timeout')), 0), longest);
  }
}
