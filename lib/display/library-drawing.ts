import type { Engine, LibraryDisplay } from '../engine/engine';
import { eraseFrom } from '../terminal/output/ansi';
import type { Size } from '../terminal/output/screen';
import { isPlainAscii, LONG_TEXT, styledWidth, withReturns } from '../terminal/text';

/** Leaves room for the prompt of a search or the mode indicator. */
const SPARE_COLUMNS = 8;

/** The line as the library draws it, so that inputrc's display settings hold. */
export class LibraryDrawing {
  private shown = false;
  private room = 0;

  constructor(
    private readonly engine: Engine,
    private readonly display: LibraryDisplay,
  ) {}

  /** Whether the screen holds what the library thinks it does. */
  get onScreen(): boolean {
    return this.shown;
  }

  /** Leaves the drawing where it is. Returns whether there was one. */
  leave(): boolean {
    const { shown } = this;
    this.shown = false;
    return shown;
  }

  fit(prompt: string, { columns, rows }: Size): void {
    const used = styledWidth(prompt) + SPARE_COLUMNS;
    // The library loses its place in a line taller than the screen, and can in one that wraps
    // after colours or wide characters in the prompt.
    const cells = isPlainAscii(prompt) ? columns * (rows - 1) : columns;
    const scrolls = this.engine.isOn('horizontal-scroll-mode') && used < columns;
    this.room = scrolls ? LONG_TEXT : cells - used;
  }

  /** What to send to the terminal, or nothing if the library cannot show the line. */
  paint(): string | undefined {
    const output = this.room < 0 ? undefined : this.display.draw(!this.onScreen, this.room);
    if (output === undefined) return undefined;
    this.shown = true;
    return withReturns(output);
  }

  erase(rowsAbove = this.display.cursorRow()): string {
    return this.leave() ? eraseFrom(rowsAbove) : '';
  }
}
