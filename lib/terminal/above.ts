import { beforeWarning } from '../support/warn';
import { moveDown, moveRight } from './ansi';
import { watchForeignOutput } from './foreign-output';
import type { Screen } from './screen';
import { styledWidth, withReturns } from './text';

/** A line that is being edited, whoever draws it. */
export interface Occupant {
  erase(): void;
  redraw(): void;
  /** Leaves it on the screen for good, with the cursor on a fresh row. */
  moveBelow(how?: 'plain'): void;
}

/** Puts output above the line that is being edited. */
export class OutputAbove {
  private occupant: Occupant | undefined;
  private stopWatching: (() => void) | undefined;
  private redrawIsDue = false;
  /** The column at which the last output stopped, if it left a row unfinished. */
  private openColumn = 0;
  /** The line was moved down to leave that row alone. */
  private belowOpenRow = false;
  /** Writes that wait while a child process has the screen. */
  private held: (() => void)[] | undefined;

  constructor(private readonly screen: Screen) {}

  get line(): Occupant | undefined {
    return this.occupant;
  }

  /** With `watches`, what others write to the screen goes above the line too. */
  attach(line: Occupant, watches: boolean): void {
    this.occupant = line;
    beforeWarning.add(this.makeRoomForWarning);
    if (!watches) return;
    this.stopWatching = watchForeignOutput(this.screen, (text, postpone) => {
      if (this.held) this.held.push(postpone());
      else this.makeRoom(text);
    });
  }

  detach(): void {
    beforeWarning.delete(this.makeRoomForWarning);
    this.stopWatching?.();
    this.occupant = this.stopWatching = undefined;
    this.forgetOpenRow();
  }

  print(text: string): void {
    if (this.held) return void this.held.push(() => this.print(text));
    this.makeRoom(text, false);
    this.screen.write(withReturns(text));
    this.occupant?.redraw();
  }

  /** What to send before the line is drawn. */
  beforeLine(): string {
    if (this.openColumn === 0 || this.belowOpenRow) return '';
    this.belowOpenRow = true;
    return '\r\n';
  }

  /** The line has been left on the screen, so later output starts below it. */
  forgetOpenRow(): void {
    this.openColumn = 0;
    this.belowOpenRow = false;
  }

  /** Keeps output back. Returns the way to let it out. */
  hold(): () => void {
    const writes: (() => void)[] = (this.held = []);
    const release = (): void => {
      this.held = undefined;
      process.removeListener('exit', release);
      for (const write of writes.splice(0)) write();
    };
    process.on('exit', release);
    return release;
  }

  /** Runs `work`, whose output lands where the cursor is, and returns that output. */
  record(work: () => void): string {
    let output = '';
    const stop = watchForeignOutput(this.screen, (text) => (output += text));
    try {
      work();
      return output;
    } finally {
      stop();
    }
  }

  private readonly makeRoomForWarning = (): void => this.makeRoom('\n');

  private makeRoom(text: string, redrawsLater = true): void {
    const { screen, occupant } = this;
    if (!occupant) return;
    occupant.erase();
    if (this.belowOpenRow && !screen.dumb)
      screen.write(moveDown(-1) + moveRight(this.openColumn), true);
    this.belowOpenRow = false;
    const start = Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r')) + 1;
    const column = (start > 0 ? 0 : this.openColumn) + styledWidth(text.slice(start));
    this.openColumn = column > 0 ? ((column - 1) % screen.size().columns) + 1 : 0;
    if (!redrawsLater || this.redrawIsDue) return;
    // One redraw serves a whole burst of output.
    this.redrawIsDue = true;
    process.nextTick(() => {
      this.redrawIsDue = false;
      this.occupant?.redraw();
    });
  }
}
