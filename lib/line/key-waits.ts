import type { Engine } from '../engine/engine';
import type { KeyQueue } from '../terminal/input/key-queue';
import type { Hooks } from './settings';

/** A terminal sends an Alt key in one piece, so this is long enough to tell it from a lone ESC. */
const URGENT_ESCAPE_MS = 50;

/** Owns the deadlines for the rest of a key. Each is a `performance.now()`, or Infinity. */
export class KeyWaits {
  private libraryUntil = Infinity;
  private escapeUntil = Infinity;

  constructor(
    private readonly engine: Engine,
    private readonly queue: KeyQueue,
    private readonly escapeLasts: Hooks['escapeLasts'],
    /** Returns whether a lone ESC would close the menu or call `onEscape`, which must not lag. */
    private readonly isEscapeUrgent: () => boolean,
  ) {}

  /** The deadline for input that the tokenizer holds back, such as an ESC. */
  get ofQueue(): number {
    return this.queue.isEmpty
      ? Infinity
      : this.queue.tokenizer.deadline(() => this.escapeTimeout());
  }

  /** The deadline for a binding that may be the start of a longer one. */
  get ofLibrary(): number {
    return this.libraryUntil;
  }

  /** The deadline for a lone ESC that the engine has read, and may be treating as Meta. */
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

  /**
   * Restarts the waits, for when the delay came from a busy event loop and not from the terminal.
   */
  startAfresh(): void {
    this.queue.tokenizer.keepWaiting();
    this.noteLibrary(this.libraryUntil !== Infinity);
  }

  /** Returns how long an ESC waits for the rest of a key before the engine gets it. */
  private escapeTimeout(): number {
    const { engine } = this;
    const inVi = engine.variable('editing-mode') === 'vi';
    const usual = inVi ? Infinity : (this.escapeLasts?.() ?? Infinity);
    const longest = Math.min(usual, this.isEscapeUrgent() ? URGENT_ESCAPE_MS : Infinity);
    return Math.min(Math.max(Number(engine.variable('keyseq-timeout')), 0), longest);
  }
}
