import type { LibraryDisplay } from '../engine/engine';
import { eraseFrom } from '../terminal/output/ansi';
import {
  isPlainAscii,
  lastLineOf,
  LONG_TEXT,
  styledWidth,
  withMarkers,
  withReturns,
} from '../terminal/text';
import { Layout } from './layout';
import { reachesAbove, type Resize, rowAfterResize } from './painter';
import type { FinalLook, Renderer, ShownLine } from './renderer';

/** Columns reserved for a search prompt or the mode indicator. */
const SPARE_COLUMNS = 8;

/** Returns the prompt to pass to GNU readline: its last line, with escape sequences marked. */
export function libraryPrompt(prompt: string): string {
  return withMarkers(lastLineOf(prompt));
}

/**
 * Lets GNU readline draw a plain line, so that inputrc's display settings apply. Owns the record of
 * which prompt the library has and whether its drawing is on the screen.
 */
export class LibraryRenderer implements Renderer {
  /** True if the screen matches the library's own model of it. */
  private isShown = false;
  private mostBytes = 0;
  /** The prompt last passed to the library. It can be stale while a command waits for keys. */
  private prompt: string;

  constructor(
    private readonly line: ShownLine,
    private readonly display: LibraryDisplay,
  ) {
    this.prompt = line.prompt;
  }

  draw({ prompt, room, scenes, engine, scrollsSideways }: ShownLine): boolean {
    if (scenes.isDecorated || /[\n\t]/.test(prompt)) return false;
    // A search or numeric argument restores the old prompt when it ends, so a new prompt must wait.
    if (prompt !== this.prompt && !engine.isNested) {
      this.erase();
      this.display.setPrompt(libraryPrompt((this.prompt = prompt)));
    }
    const used = styledWidth(prompt) + SPARE_COLUMNS;
    // The library loses track of the cursor in a line taller than the screen. It can also do so in
    // a soft-wrapped line whose prompt has colours or wide characters.
    const cells = room.columns * (isPlainAscii(prompt) ? room.rows - 1 : 1);
    this.mostBytes = scrollsSideways && used < room.columns ? LONG_TEXT : cells - used;
    return this.paint();
  }

  append(): boolean {
    return this.prompt === this.line.prompt && this.paint();
  }

  erase(resize?: Resize): void {
    if (!this.forget()) return;
    const { engine, scenes, size, scrollsSideways, terminal } = this.line;
    let above = this.display.cursorRow();
    if (resize && !scrollsSideways) {
      const { text, cursor, message } = engine.state();
      const scene = scenes.plain(this.line.fullPrompt(message), text, cursor);
      const frame = new Layout().frame(scene, size.columns);
      if (resize.rewrapping !== 'none') above = rowAfterResize(frame.rows, frame.cursor, resize);
      if (!reachesAbove(frame.rows, frame.cursor, resize)) terminal.above.forgetOpenRow();
    }
    terminal.screen.write(eraseFrom(above));
  }

  leave(_text: string, look: FinalLook): boolean {
    return look === 'current' && this.forget();
  }

  private forget(): boolean {
    const { isShown } = this;
    this.isShown = false;
    return isShown;
  }

  private paint(): boolean {
    const output =
      this.mostBytes < 0 ? undefined : this.display.draw(!this.isShown, this.mostBytes);
    if (output === undefined) return false;
    this.isShown = true;
    this.line.write(withReturns(output));
    return true;
  }
}
