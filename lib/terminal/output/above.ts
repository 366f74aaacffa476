import { beforeWarning } from '../../support/warn';
import { withReturns } from '../text';
import { CLEAR_ROW, RESET } from './ansi';
import { interceptWrites, type Listener } from './foreign-output';
import type { Screen } from './screen';
import { Transcript } from './transcript';

/** A line that is being edited, whoever draws it. */
export interface Occupant {
  erase(): void;
  redraw(): void;
  /** Leaves it on the screen for good, with the cursor on a fresh row. */
  moveBelow?(how?: 'plain'): void;
  setPrompt?(prompt: string): void;
}

/** While output streams, the line is drawn at most this often. */
const REDRAW_EVERY_MS = 25;
/** How long to hope for more output, where it is not certain which row the cursor is in. */
const REDRAW_IN_DOUBT_MS = 600;

/** Puts output above the line that is being edited. */
export class OutputAbove {
  private readonly transcript: Transcript;
  private occupant: Occupant | undefined;
  private stopWatching: (() => void) | undefined;
  private stopFollowing: (() => void) | undefined;
  /** The line has made room for output, and has not been drawn since. */
  private aside = false;
  private redrawIsDue = false;
  private redrawnAt = -Infinity;
  /** The start of a row of output, which serves as the prompt until more output comes. */
  private borrowed = '';
  /** Writes that wait while a child process has the screen. */
  private held: (() => void)[] | undefined;

  constructor(private readonly screen: Screen) {
    this.transcript = Transcript.of(screen.streams);
  }

  get line(): Occupant | undefined {
    return this.occupant;
  }

  get isAside(): boolean {
    return this.aside && this.occupant !== undefined;
  }

  /** How many rows above the line must stay on the screen, so that unfinished output can go on. */
  get rowsToKeep(): number {
    return this.transcript.cursor.rowsToComeBack;
  }

  get isFollowing(): boolean {
    return this.stopFollowing !== undefined;
  }

  /** Whether to keep track of output between reads, so that a read leaves an unfinished row alone. */
  follow(on: boolean): void {
    if (on === this.isFollowing) return;
    this.stopFollowing?.();
    this.stopFollowing = on ? this.transcript.follow() : undefined;
  }

  /** For a read with no prompt: the unfinished row before it, such as `Name: `, becomes one. */
  borrowOpenRow(): string {
    const { cursor } = this.transcript;
    if (this.occupant || !this.isFollowing || this.screen.dumb) return this.borrowed;
    this.fit();
    const row = cursor.openRow;
    if (row === '') return '';
    this.write(`\r${CLEAR_ROW}`);
    return (this.borrowed = row.includes('\x1b') ? row + RESET : row);
  }

  /** With `watches`, what others write to the screen goes above the line too. */
  attach(line: Occupant, watches: boolean): void {
    const { transcript } = this;
    this.occupant = line;
    this.aside = false;
    transcript.pauses++;
    beforeWarning.add(this.makeRoomForWarning);
    if (!this.isFollowing) transcript.cursor.startAfresh();
    if (!watches) return;
    this.stopWatching = this.intercept((text, postpone) => {
      if (this.held) return void this.held.push(postpone());
      this.makeRoom();
      transcript.cursor.follow(text);
      this.redrawLater();
    });
  }

  detach(): void {
    const { transcript, stopWatching } = this;
    if (!this.occupant) return;
    beforeWarning.delete(this.makeRoomForWarning);
    if (!this.aside) this.forgetOpenRow();
    this.occupant = this.stopWatching = undefined;
    this.borrowed = '';
    this.screen.write(transcript.cursor.comeBack(), true);
    transcript.pauses--;
    stopWatching?.();
  }

  /** Writes the program's own text, which may end anywhere. */
  print(text: string): void {
    if (this.held) return void this.held.push(() => this.print(text));
    this.makeRoom();
    this.write(withReturns(text));
    if (this.waitBeforeRedraw() === 0) this.redraw();
    else this.redrawLater();
  }

  /** What to send before the line is drawn. */
  beforeLine(): string {
    const { transcript, screen } = this;
    this.aside = false;
    if (transcript.cursor.isAway || !(this.occupant || this.isFollowing)) return '';
    this.fit();
    const gap = this.isFollowing && !screen.dumb ? transcript.closeGap(screen.size().columns) : '';
    return gap + transcript.cursor.leave();
  }

  /** Draws the line now if output has put it aside, for someone who takes it to be there. */
  bringBack(): void {
    if (this.isAside) this.occupant?.redraw();
  }

  /** The line has been left on the screen, so later output starts below it. */
  forgetOpenRow(): void {
    this.transcript.cursor.startAfresh();
  }

  /** The line was left without a newline, so the next prompt must find a fresh row for itself. */
  noteOpenRow(): void {
    this.transcript.hasGap = true;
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
    const stop = this.intercept((text) => (output += text));
    try {
      work();
      return output;
    } finally {
      stop();
    }
  }

  private intercept(listener: Listener): () => void {
    return interceptWrites(this.screen.streams, (text, postpone) => {
      if (!this.screen.writing) listener(text, postpone);
    });
  }

  private write(text: string): void {
    const { transcript } = this;
    transcript.pauses++;
    try {
      this.screen.write(text);
    } finally {
      transcript.pauses--;
    }
    if (!this.occupant) this.fit();
    transcript.cursor.follow(text);
  }

  private fit(): void {
    const { screen } = this;
    const { cursor } = this.transcript;
    const { columns } = screen.size();
    // Going back to a column that is only a guess could overwrite output.
    if (cursor.isAway && cursor.movesIfRewrapped(columns) && screen.rewrapping === 'unknown')
      cursor.startAfresh();
    cursor.resize(columns, () =>
      cursor.isAway ? screen.rewrapping !== 'none' : screen.rewrapping === 'all',
    );
  }

  private readonly makeRoomForWarning = (): void => {
    this.makeRoom();
    this.redrawLater();
  };

  /** Takes the line off the screen, and the cursor to where the output has got. */
  makeRoom(): void {
    const { screen, occupant, borrowed } = this;
    if (!occupant || this.isAside) return;
    this.aside = true;
    occupant.erase();
    if (screen.dumb) this.forgetOpenRow();
    this.fit();
    screen.write(this.transcript.cursor.comeBack(), true);
    if (borrowed === '') return;
    this.borrowed = '';
    this.write(borrowed);
    // This may draw the line.
    occupant.setPrompt?.('');
    this.makeRoom();
  }

  private waitBeforeRedraw(): number {
    const pause = this.transcript.cursor.isInDoubt ? REDRAW_IN_DOUBT_MS : REDRAW_EVERY_MS;
    return Math.max(Math.min(this.redrawnAt - performance.now(), 0) + pause, 0);
  }

  private redrawLater(): void {
    if (this.redrawIsDue || !this.occupant) return;
    this.redrawIsDue = true;
    const redraw = (): void => {
      this.redrawIsDue = false;
      if (this.transcript.cursor.isInDoubt && this.waitBeforeRedraw() > 0) this.redrawLater();
      else this.redraw();
    };
    const wait = this.waitBeforeRedraw();
    if (wait === 0) process.nextTick(redraw);
    else setTimeout(redraw, Math.min(wait, REDRAW_EVERY_MS)).unref();
  }

  private redraw(): void {
    if (!this.transcript.cursor.canLeave) return;
    this.redrawnAt = performance.now();
    this.bringBack();
  }
}
