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
/** Plain text, a control sequence, one that the text ends within, another escape, or a character. */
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
/** More rows than this may have scrolled out of reach. */
const MOST_ROWS_AGAIN = 4;
const CANCEL = '\x18';
const TAB_STOP = 8;
const REMEMBERED_ROWS = 500;
/** Of a sequence that has only begun, or of text that does not move on. */
const LONGEST_KEPT = 4096;

/**
 * Follows a program's output as a terminal does, so that the cursor can leave it at any point and
 * later come back as if it had never been away.
 */
export class OutputCursor {
  private columns = 80;
  /** Equal to `columns` when the next character will wrap. */
  private column = 0;
  /** How far each of the last rows is filled. */
  private filled = [0];
  private row = 0;
  private style = '';
  private link = '';
  private unfinished = '';
  /**
   * The text since the cursor last jumped, and where it began. Writing it again leads to the very
   * state that moving cannot: a pending wrap, a letter that an accent can join, an emoji's true width.
   */
  private run = '';
  private runColumn = 0;
  private runStyle = '';
  /** By how many cells a terminal that joins emoji would find the run narrower. */
  private doubt = 0;
  /** A run in doubt goes on over the margin: how often it has, and where and in what style it last did. */
  private wrapped: { rows: number; at: number; style: string } | undefined;
  private saved = { column: 0, row: 0 };
  private readonly line = new WrappedLine();
  /** While the cursor is away: how many rows further down. */
  private rowsAway: number | undefined;

  /** False in the middle of something too long to be started again, such as an image. */
  get canLeave(): boolean {
    return this.unfinished.length < LONGEST_KEPT;
  }

  /** Only the terminal knows whether the row has wrapped yet. A little more text will settle it. */
  get isInDoubt(): boolean {
    return this.wrapped !== undefined && this.column <= this.doubt;
  }

  get isAway(): boolean {
    return this.rowsAway !== undefined;
  }

  /** How far up `comeBack` will move, once the cursor has left. */
  get rowsToComeBack(): number {
    return (this.rowsAway ?? this.rowsToLeave()) + (this.wrapped?.rows ?? 0);
  }

  /** The text of the last row, if it could serve as a prompt. */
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
    // Of much plain output, only the last lines can matter.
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

  /** What takes the cursor to the start of an empty row, with no colours set. */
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

  /** What takes the cursor back from where `leave` put it. */
  comeBack(): string {
    const { rowsAway } = this;
    if (rowsAway === undefined) return '';
    this.rowsAway = undefined;
    const way = moveDown(-rowsAway - (this.wrapped?.rows ?? 0)) + moveRight(this.runColumn);
    return way + this.runStyle + this.run + this.unfinished;
  }

  /** Something else stands below the output now, which therefore goes on where the cursor is. */
  startAfresh(): void {
    this.filled = [0];
    this.row = 0;
    if (this.isAway) this.rowsAway = 0;
    this.line.clear();
    this.jumpTo(0);
  }

  /** Whether the end of the output changes its column if the terminal wraps it at a new width. */
  movesIfRewrapped(columns: number): boolean {
    const filled = this.filled[this.row] ?? 0;
    return columns !== this.columns && this.line.placeAt(filled, columns).column !== filled;
  }

  /** `rewraps`: the terminal has wrapped the line anew. */
  resize(columns: number, rewraps: () => boolean): void {
    if (columns === this.columns) return;
    this.keepLastRow();
    const { line, column, row } = this;
    const filled = this.filled[row] ?? 0;
    this.columns = columns;
    if (!rewraps() || row < this.filled.length - 1) return this.jumpTo(column);
    const [cursor, end] = [line.placeAt(column, columns), line.placeAt(filled, columns)];
    // Past the text, or back before it, the cursor keeps to the line's last row.
    const landed = column === filled ? cursor.column : Math.min(column, columns - 1);
    line.shift(filled, end.column);
    this.filled[row] = end.column;
    const [last] =
      new RegExp('\\P{M}\\p{M}*$', 'u').exec(column === filled ? withoutEscapes(this.run) : '') ??
      [];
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

  /** Takes the run to have wrapped where it was expected to. */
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
      // What stands on a row from before is not known.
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

  /** `part` is 0 for what follows the cursor, 1 for what comes before, and 2 for all. */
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
