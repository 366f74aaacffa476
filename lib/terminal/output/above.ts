import { beforeWarning } from '../../support/warn';
import { withReturns } from '../text';
import { CLEAR_ROW, RESET } from './ansi';
import { interceptWrites, type Listener } from './foreign-output';
import type { Screen } from './screen';
import { Transcript } from './transcript';

/** The line being edited, whether this package or Node's readline draws it. */
export interface Occupant {
  erase(): void;
  redraw(): void;
  /** Leaves the line on the screen as finished output and moves the cursor to a new row. */
  moveBelow?(how?: 'plain'): void;
  setPrompt?(prompt: string): void;
}

/** The minimum time between redraws of the line while output is streaming. */
const REDRAW_EVERY_MS = 25;
/** The longer redraw delay while the cursor's row is uncertain. More output may resolve it. */
const REDRAW_IN_DOUBT_MS = 600;

/** Prints output above the edited line. Owns the redraw timer and the buffer of held writes. */
export class OutputAbove {
  private readonly transcript: Transcript;
  private occupant: Occupant | undefined;
  private stopWatching: (() => void) | undefined;
  private stopFollowing: (() => void) | undefined;
  /** True from when the line is erased to make room for output until it is redrawn. */
  private aside = false;
  private redrawIsDue = false;
  private redrawnAt = -Infinity;
  /** An unfinished row of output that is used as the prompt until more output arrives. */
  private borrowed = '';
  /** Writes buffered while a child process is using the terminal. */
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

  /** The number of rows above the line that must stay on screen so unfinished output can resume. */
  get rowsToKeep(): number {
    return this.transcript.cursor.rowsToComeBack;
  }

  get isFollowing(): boolean {
    return this.stopFollowing !== undefined;
  }

  /** Turns output tracking between reads on or off. It keeps prompts off unfinished rows. */
  follow(on: boolean): void {
    if (on === this.isFollowing) return;
    this.stopFollowing?.();
    this.stopFollowing = on ? this.transcript.follow() : undefined;
  }

  /** Erases and returns an unfinished row, such as `Name: `, for a read that has no prompt. */
  borrowOpenRow(): string {
    const { cursor } = this.transcript;
    if (this.occupant || !this.isFollowing || this.screen.dumb) return this.borrowed;
    this.fit();
    const row = cursor.openRow;
    if (row === '') return '';
    this.write(`\r${CLEAR_ROW}`);
    return (this.borrowed = row.includes('\x1b') ? row + RESET : row);
  }

  /** Registers the edited line. With `watches`, other code's writes also print above it. */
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

  /** Prints the program's text above the line. The text need not end with a newline. */
  print(text: string): void {
    if (this.held) return void this.held.push(() => this.print(text));
    this.makeRoom();
    this.write(withReturns(text));
    if (this.waitBeforeRedraw() === 0) this.redraw();
    else this.redrawLater();
  }

  /** Returns the output that moves the cursor to an empty row. Write it before drawing the line. */
  beforeLine(): string {
    const { transcript, screen } = this;
    this.aside = false;
    if (transcript.cursor.isAway || !(this.occupant || this.isFollowing)) return '';
    this.fit();
    const gap = this.isFollowing && !screen.dumb ? transcript.closeGap(screen.size().columns) : '';
    return gap + transcript.cursor.leave();
  }

  /** Redraws the line now if output erased it, for callers that expect it to be on screen. */
  bringBack(): void {
    if (this.isAside) this.occupant?.redraw();
  }

  /** Forgets the unfinished row, so later output starts at the cursor instead of resuming it. */
  forgetOpenRow(): void {
    this.transcript.cursor.startAfresh();
  }

  /** Records that the line ended without a newline, so the next prompt must start a new row. */
  noteOpenRow(): void {
    this.transcript.hasGap = true;
  }

  /** Starts buffering output. Returns a function that flushes the buffer and stops buffering. */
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

  /** Runs `work` and returns its output, which is written at the cursor, not above the line. */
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
    // The column after a reflow is only a guess here, and resuming at it could overwrite output.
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

  /** Erases the line and moves the cursor back to the end of the program's output. */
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
    // `setPrompt` may redraw the line, so the line is erased again afterwards.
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
