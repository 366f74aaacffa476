import {
  CSI,
  FINAL,
  INTERMEDIATES,
  PARAMETERS,
  SHORT_ESCAPE,
  STRING_INTRODUCER,
  STRING_TERMINATOR,
} from '../sequences';
import { isPlainAscii, textWidth, withoutEscapes } from '../text';
import { COLOUR, moveDown, moveRight, RESET, restyle } from './ansi';
import { WrappedLine } from './wrapped-line';

const STRING = String.raw`${STRING_INTRODUCER}[^\x07\x1b]*`;
/** Matches ASCII text, a CSI sequence, a truncated escape, another escape or one character. */
const TOKEN = new RegExp(
  [
    '([ -~]+)',
    `${CSI}(${PARAMETERS})${INTERMEDIATES}(${FINAL})`,
    String.raw`((?:${STRING}\x1b?|(?:${CSI}${PARAMETERS}|\x1b)${INTERMEDIATES})$)`,
    `${STRING}${STRING_TERMINATOR}?|${SHORT_ESCAPE}|[^]`,
  ].join('|'),
  'gu',
);
const LINK = /^\x1b\]8;[^;]*;([^\x07\x1b]?)/;
const END_OF_LINK = '\x1b]8;;\x1b\\';
const SKIN_TONE = /[\u{1f3fb}-\u{1f3ff}]/u;
/** The most soft wraps that `comeBack` replays. Earlier rows may be in the scrollback. */
const MOST_ROWS_AGAIN = 4;
const CANCEL = '\x18';
const TAB_STOP = 8;
const REMEMBERED_ROWS = 500;
/** The length limit for a buffered incomplete escape sequence, and for `run`. */
const LONGEST_KEPT = 4096;

/**
 * Owns a model of the terminal's cursor and style, built by parsing the program's output. The
 * editor uses it to move the cursor away at any point and later restore the exact state.
 */
export class OutputCursor {
  private columns = 80;
  /** The cursor's column. It equals `columns` while a soft wrap is pending. */
  private column = 0;
  /** The number of cells used in each recent row. */
  private filled = [0];
  private row = 0;
  private style = '';
  private link = '';
  private unfinished = '';
  /**
   * The text written since the cursor last jumped. Replaying it restores state that cursor moves
   * cannot: a pending soft wrap, a base letter for a combining mark, or an emoji's real width.
   */
  private run = '';
  private runColumn = 0;
  private runStyle = '';
  /** How many cells narrower `run` is on a terminal that joins emoji sequences. */
  private doubt = 0;
  /** Set if `run` wraps while `doubt` > 0: the wrap count, and the last wrap's index and style. */
  private wrapped: { rows: number; at: number; style: string } | undefined;
  private saved = { column: 0, row: 0 };
  private readonly line = new WrappedLine();
  /** How many rows down `leave` moved the cursor. Undefined while the cursor is in the output. */
  private rowsAway: number | undefined;

  /** False inside an escape sequence that is too long to replay, such as an inline image. */
  get canLeave(): boolean {
    return this.unfinished.length < LONGEST_KEPT;
  }

  /** True if emoji widths make it unclear whether the row has wrapped. More text resolves it. */
  get isInDoubt(): boolean {
    return this.wrapped !== undefined && this.column <= this.doubt;
  }

  get isAway(): boolean {
    return this.rowsAway !== undefined;
  }

  /** The number of rows that `comeBack` will move up after `leave`. */
  get rowsToComeBack(): number {
    return (this.rowsAway ?? this.rowsToLeave()) + (this.wrapped?.rows ?? 0);
  }

  /** The text of the unfinished last row if it can be reused as a prompt, or else ''. */
  get openRow(): string {
    const isWhole = this.runColumn === 0 && !this.wrapped && this.column === this.filled[this.row];
    const isOpen =
      !this.isAway && this.column > 0 && this.column < this.columns && !this.unfinished;
    return isWhole && isOpen && this.row === this.filled.length - 1 ? this.runStyle + this.run : '';
  }

  follow(text: string): void {
    if (this.unfinished === '' && isPlainAscii(text)) return this.addAscii(text);
    let whole = this.unfinished + text;
    this.unfinished = '';
    // In long output without escape sequences, only the last lines affect the cursor.
    if (whole.length > LONGEST_KEPT && !whole.includes('\x1b'))
      whole = whole.slice(whole.lastIndexOf('\n', whole.length - LONGEST_KEPT) + 1);
    TOKEN.lastIndex = 0;
    for (let match; (match = TOKEN.exec(whole));) {
      const [token, ascii, parameters = '', command, begun] = match;
      if (ascii) this.addAscii(ascii);
      else if (command) this.obey(command, parameters, token);
      else if (begun)
        this.unfinished =
          begun.slice(0, LONGEST_KEPT) + (begun.length > LONGEST_KEPT ? begun.slice(-1) : '');
      else if (token < ' ') this.control(token);
      else if (!/[\x7f-\x9f]/.test(token)) this.add(token);
    }
  }

  /** Returns the escape sequences that reset the style and move to the start of an empty row. */
  leave(): string {
    if (this.isAway) return '';
    if (this.isInDoubt) this.keepLastRow();
    const { unfinished } = this;
    const down = this.rowsToLeave();
    this.rowsAway = down;
    return (
      (unfinished && CANCEL) +
      (this.style && RESET) +
      (this.link || unfinished.startsWith('\x1b]') ? END_OF_LINK : '') +
      (down > 0 ? `${moveDown(down - 1)}\r\n` : this.column > 0 ? '\r' : '')
    );
  }

  /** Returns the output that undoes `leave`, restoring the cursor's position and style. */
  comeBack(): string {
    const { rowsAway } = this;
    if (rowsAway === undefined) return '';
    this.rowsAway = undefined;
    const way = moveDown(-rowsAway - (this.wrapped?.rows ?? 0)) + moveRight(this.runColumn);
    return way + this.runStyle + this.run + this.unfinished;
  }

  /** Forgets the tracked rows, so output resumes at the start of the row that the cursor is in. */
  startAfresh(): void {
    this.filled = [0];
    this.row = 0;
    if (this.isAway) this.rowsAway = 0;
    this.line.clear();
    this.jumpTo(0);
  }

  /** Returns whether a reflow to `columns` would move the end of the output to another column. */
  movesIfRewrapped(columns: number): boolean {
    const filled = this.filled[this.row] ?? 0;
    return columns !== this.columns && this.line.placeAt(filled, columns).column !== filled;
  }

  /** Applies a new width. The `rewraps` callback returns whether the terminal reflowed the line. */
  resize(columns: number, rewraps: () => boolean): void {
    if (columns === this.columns) return;
    this.keepLastRow();
    const { line, column, row } = this;
    const filled = this.filled[row] ?? 0;
    this.columns = columns;
    if (!rewraps() || row < this.filled.length - 1) return this.jumpTo(column);
    const [cursor, end] = [line.placeAt(column, columns), line.placeAt(filled, columns)];
    // A cursor that is not at the end of the text is assumed to stay in the line's last row.
    const landed = column === filled ? cursor.column : Math.min(column, columns - 1);
    line.shift(filled, end.column);
    this.filled[row] = end.column;
    const [last] = /\P{M}\p{M}*$/u.exec(column === filled ? withoutEscapes(this.run) : '') ?? [];
    const at = last ? this.run.lastIndexOf(last) : -1;
    if (!last || at < 0 || last === '\t') return this.jumpTo(landed);
    this.runStyle += this.run
      .slice(0, at)
      .split(COLOUR)
      .filter((_, index) => index % 2)
      .join('');
    this.run = this.run.slice(at);
    this.column = landed;
    this.runColumn = Math.max(landed - textWidth(last), 0);
  }

  private rowsToLeave(): number {
    return Math.max(this.filled.findLastIndex((cells) => cells > 0) + 1 - this.row, 0);
  }

  private addAscii(text: string): void {
    for (let from = 0; from < text.length;) {
      if (this.column === this.columns) this.wrap();
      const piece = text.slice(from, (from += this.columns - this.column));
      this.put(piece, piece.length, false);
    }
  }

  private add(character: string): void {
    const width = textWidth(character);
    if (this.column + width > this.columns) this.wrap();
    if (this.run.endsWith('\u200d') || SKIN_TONE.test(character)) this.doubt += width;
    this.put(character, width, width > 1);
  }

  private put(text: string, width: number, isWide: boolean): void {
    this.line.write(this.column, isWide);
    this.column += width;
    if (this.column > (this.filled[this.row] as number)) this.filled[this.row] = this.column;
    this.addToRun(text);
  }

  private addToRun(text: string): void {
    this.run += text;
    if (this.run.length > LONGEST_KEPT) this.jumpTo(this.column);
  }

  private wrap(): void {
    this.line.wrap(this.column);
    this.stepDown();
    const rows = (this.wrapped?.rows ?? 0) + 1;
    if (this.doubt === 0 || rows > MOST_ROWS_AGAIN) return this.jumpTo(0);
    this.wrapped = { rows, at: this.run.length, style: this.style + this.link };
    this.column = 0;
  }

  /** Assumes that `run` wrapped where predicted, and keeps only its last row. */
  private keepLastRow(): void {
    if (!this.wrapped) return;
    this.run = this.run.slice(this.wrapped.at);
    this.runStyle = this.wrapped.style;
    this.runColumn = this.doubt = 0;
    this.wrapped = undefined;
  }

  private stepDown(): void {
    if (++this.row === this.filled.length) this.filled.push(0);
    if (this.row > 2 * REMEMBERED_ROWS) this.row -= this.filled.splice(0, REMEMBERED_ROWS).length;
  }

  private jumpTo(column: number): void {
    this.column = this.runColumn = Math.max(Math.min(column, this.columns - 1), 0);
    this.run = '';
    this.doubt = 0;
    this.wrapped = undefined;
    this.runStyle = this.style + this.link;
  }

  private moveBy(rows: number, column = this.column): void {
    const distance = Math.min(Math.abs(rows), REMEMBERED_ROWS);
    for (let moved = 0; moved < distance; moved++) {
      if (rows > 0) this.stepDown();
      // The contents of a row above the tracked ones are unknown, so it counts as full.
      else if (this.row === 0) this.filled.unshift(this.columns);
      else this.row--;
    }
    if (rows !== 0) this.line.clear();
    this.jumpTo(column);
  }

  private control(token: string): void {
    const { column, columns } = this;
    if (token === '\n' || token === '\x1bE') this.moveBy(1, 0);
    else if (token === '\r') this.jumpTo(0);
    else if (token === '\b') this.obey('D', '', token);
    else if (token === '\v' || token === '\f' || token === '\x1bD') this.moveBy(1);
    else if (token === '\x1bM') this.moveBy(-1);
    else if (token === '\x1b7' || token === '\x1b8')
      this.obey(token === '\x1b7' ? 's' : 'u', '', '');
    else if (token === '\x1bc') this.reset();
    else if (token === '\t' && column < columns) {
      this.column = Math.min(column - (column % TAB_STOP) + TAB_STOP, columns - 1);
      this.addToRun(token);
    } else if (LINK.test(token)) {
      this.link = LINK.exec(token)?.[1] ? token : '';
      this.addToRun(token);
    }
  }

  private reset(): void {
    this.style = this.link = '';
    this.startAfresh();
  }

  private obey(command: string, parameters: string, token: string): void {
    if (/^[<-?]/.test(parameters)) return;
    if (command === 'm') {
      this.style = restyle(this.style, token);
      return this.addToRun(token);
    }
    const [first = 0, second = 0] = parameters.split(';').map((part) => parseInt(part, 10) || 0);
    const count = first || 1;
    const column = Math.min(this.column, this.columns - 1);
    switch (command) {
      case 'A':
      case 'B':
        return this.moveBy(command === 'A' ? -count : count);
      case 'C':
      case 'D':
        return this.jumpTo(column + (command === 'C' ? count : -count));
      case 'E':
      case 'F':
        return this.moveBy(command === 'F' ? -count : count, 0);
      case 'G':
      case '`':
        return this.jumpTo(count - 1);
      case 'H':
      case 'f':
        this.startAfresh();
        return this.jumpTo((second || 1) - 1);
      case 'J':
      case 'K':
        return this.erase(first, command === 'J');
      case 's':
        this.saved = { column, row: this.row };
        return;
      case 'u':
        return this.moveBy(this.saved.row - this.row, this.saved.column);
      case '@':
      case 'P':
      case 'X':
        return this.jumpTo(column);
    }
  }

  /** Applies an erase sequence. `part` is 0 for after the cursor, 1 for before it and 2 for all. */
  private erase(part: number, furtherRows: boolean): void {
    const { filled, row, column } = this;
    if (part > 2) return;
    if (furtherRows && part !== 1) filled.length = row + 1;
    const before = filled[row] as number;
    filled[row] =
      part === 0 ? Math.min(before, column) : part === 1 && before > column + 1 ? before : 0;
    if (filled[row] === 0) this.line.clear();
    if (part !== 0) this.jumpTo(column);
  }
}
