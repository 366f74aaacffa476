import { COLOUR, RESET, restyle } from '../terminal/output/ansi';
import { INVISIBLE, isPlainAscii, textWidth, visible, withoutMarkers } from '../terminal/text';

/** One row of the screen. Its text sets its own colours and resets them at the end. */
export interface Row {
  text: string;
  width: number;
  /** True if the row soft-wraps into the next one. */
  wraps: boolean;
  /** True if the row has joined emoji, whose width varies by terminal. `width` is the maximum. */
  uncertain: boolean;
  /** The right prompt: `text` includes the move to its column, and `end` is the column after it. */
  right?: { text: string; end: number };
}

export interface Place {
  row: number;
  column: number;
  /** The row's text before this position. */
  before: string;
}

const TAB_STOP = 8;
let units: RegExp | undefined;

/** Splits text into units that must not wrap in the middle: joined emoji or single code points. */
function unitsOf(text: string): string[] {
  units ??= new RegExp(
    String.raw`\p{RI}{2}|\p{Emoji}(?:\p{Emoji_Modifier}|\ufe0f|\u20e3|\u200d\p{Emoji})+|.`,
    'gsu',
  );
  return text.match(units) ?? [];
}

/** Soft-wraps one line. Owns the rows built so far, the current style and the cursor mark. */
export class RowBuilder {
  readonly rows: Row[] = [];
  private row: Row;
  private marked: Place | undefined;
  /** True while the cursor mark is deferred to the next character, which may start a new row. */
  private marking = false;

  constructor(
    private readonly columns: number,
    public style: string,
  ) {
    this.row = { text: style, width: 0, wraps: false, uncertain: false };
  }

  /** Adds trusted text from the program, keeping its escape sequences. */
  addStyled(styled: string): void {
    styled.split(INVISIBLE).forEach((part, index) => {
      if (index % 2 === 0) return this.addText(part);
      for (const escape of withoutMarkers(part).split(COLOUR)) this.addEscape(escape);
    });
  }

  addEscape(escape: string): void {
    this.row.text += escape;
    if (COLOUR.exec(escape)?.[0] === escape) this.style = restyle(this.style, escape);
  }

  /** Adds untrusted text, showing control characters in a visible form such as `^A`. */
  addText(text: string): void {
    if (isPlainAscii(text)) return this.addAscii(text);
    // A trailing zero-width joiner makes some terminals join the next output to it, so drop it.
    for (const unit of unitsOf(visible(text, '\t').replace(/\u200d+$/, ''))) {
      if (unit === '\t') {
        const used = this.row.width % this.columns;
        this.addAscii(' '.repeat(Math.min(TAB_STOP - (used % TAB_STOP), this.columns - used)));
        continue;
      }
      const joined =
        unit.length > 2 || (unit.length === 2 && unit.codePointAt(0) === unit.charCodeAt(0));
      const width = Math.min(Math.max(textWidth(unit), joined ? 2 : 0), this.columns);
      this.makeRoom(width);
      this.row.text += unit;
      this.row.width += width;
      this.row.uncertain ||= joined;
    }
  }

  markCursor(): void {
    this.marking = true;
  }

  /** Ends the line, leaving a cell for the cursor. Returns the position set by `markCursor`. */
  finish(): Place | undefined {
    this.makeRoom(1);
    this.endRow(false);
    return this.marked;
  }

  private addAscii(text: string): void {
    for (let from = 0; from < text.length;) {
      this.makeRoom(1);
      const piece = text.slice(from, from + this.columns - this.row.width);
      this.row.text += piece;
      this.row.width += piece.length;
      from += piece.length;
    }
  }

  private makeRoom(width: number): void {
    if (this.row.width + width > this.columns) {
      this.row.text += ' '.repeat(this.columns - this.row.width);
      this.row.width = this.columns;
      this.endRow(true);
    }
    if (!this.marking) return;
    this.marking = false;
    this.marked = { row: this.rows.length, column: this.row.width, before: this.row.text };
  }

  private endRow(wraps: boolean): void {
    if (this.style) this.row.text += RESET;
    this.row.wraps = wraps;
    this.rows.push(this.row);
    this.row = { text: this.style, width: 0, wraps: false, uncertain: false };
  }
}
