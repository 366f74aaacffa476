import {
  CLEAR_BELOW,
  CLEAR_ROW,
  eraseFrom,
  moveDown,
  moveRight,
  RESET,
} from '../terminal/output/ansi';
import type { Size } from '../terminal/output/screen';
import { isPlainAscii, LONG_TEXT, visible, withoutMarkers, withReturns } from '../terminal/text';
import { Layout, type Scene } from './layout';
import type { Place, Row } from './row-builder';

/** Draws scenes. Each method returns what to send to the terminal. */
export interface Painter {
  paint(scene: Scene, size: Size): string;
  /** Adds text at the cursor, which is at the end of the scene, if it is simple enough. */
  extend(text: string, size: Size): string | undefined;
  /** Draws all of the scene for good, and forgets it. The cursor is left at its end. */
  paintWhole(scene: Scene, size: Size): string;
  /** Takes the drawing off the screen; `reflowedTo` is the width if the terminal has rewrapped it. */
  erase(reflowedTo?: number): string;
}

/** The cursor's row, counted from the first, after a terminal has rewrapped `rows` to `columns`. */
export function rowAfterReflow(rows: readonly Row[], cursor: Place, columns: number): number {
  let above = 0;
  let run = 0;
  for (const row of rows.slice(0, cursor.row)) {
    run += row.width;
    if (row.wraps && !row.uncertain) continue;
    above += Math.max(1, Math.ceil(run / columns));
    run = 0;
  }
  return above + Math.floor((run + cursor.column) / columns);
}

/** Cuts a long scene down to a part that holds the cursor and more than fills the screen. */
function nearCursor(scene: Scene, { columns, rows }: Size): Scene {
  const { text, cursor } = scene;
  if (text.length <= LONG_TEXT) return scene;
  const span = columns * rows * 2;
  const boundary = (index: number): number =>
    index + Number(/[\udc00-\udfff]/.test(text[index] ?? ''));
  // The cut moves in steps, so that rows stay put while the cursor does not go far.
  const from = boundary(Math.max(0, Math.floor(cursor / span) - 1) * span);
  return {
    ...scene,
    prompt: from === 0 ? scene.prompt : '',
    text: text.slice(from, boundary(from + span * 3)),
    cursor: cursor - from,
    selection: scene.selection && [scene.selection[0] - from, scene.selection[1] - from],
  };
}

function sameRow(a: Row | undefined, b: Row | undefined): boolean {
  return a === b || (a?.text === b?.text && a?.wraps === b?.wraps);
}

/** Wraps a scene over as many rows as the screen has, and rewrites only those that change. */
export class WrappingPainter implements Painter {
  private readonly layout = new Layout();
  private shown: Row[] = [];
  private cursor: Place = { row: 0, column: 0, before: '' };
  /** How many rows of the frame are scrolled out above. */
  private top = 0;

  paint(scene: Scene, size: Size): string {
    const { rows, cursor } = this.layout.frame(nearCursor(scene, size), size.columns);
    const lowest = Math.min(cursor.row, Math.max(0, rows.length - size.rows));
    this.top = Math.max(Math.min(this.top, lowest), cursor.row - size.rows + 1);
    const inView = rows.slice(this.top, this.top + size.rows);
    const output = this.update(inView, size.columns);
    this.shown = inView;
    return output + this.moveTo({ ...cursor, row: cursor.row - this.top });
  }

  extend(text: string, { columns }: Size): string | undefined {
    const { row, column } = this.cursor;
    const old = this.shown[row];
    const width = column + text.length;
    if (
      !old ||
      old.uncertain ||
      old.text.endsWith(RESET) ||
      width >= columns ||
      !isPlainAscii(text)
    ) {
      return undefined;
    }
    this.shown[row] = { text: old.text + text, width, wraps: false, uncertain: false };
    this.cursor = { row, column: width, before: '' };
    return text;
  }

  paintWhole(scene: Scene, size: Size): string {
    let output: string;
    if (scene.text.length > LONG_TEXT) {
      const lines = visible(scene.text, '\t\n').split('\n');
      const promptOf = (index: number): string =>
        withReturns(withoutMarkers(index ? scene.continuation(index) : scene.prompt));
      output = this.erase() + lines.map((line, index) => promptOf(index) + line).join('\r\n');
    } else {
      output = this.top > 0 ? this.erase() : '';
      output += this.paint({ ...scene, cursor: scene.text.length }, { ...size, rows: Infinity });
    }
    this.forget();
    return output;
  }

  erase(reflowedTo?: number): string {
    if (this.shown.length === 0) return '';
    const above = reflowedTo
      ? rowAfterReflow(this.shown, this.cursor, reflowedTo)
      : this.cursor.row;
    this.forget();
    return eraseFrom(above);
  }

  private forget(): void {
    this.shown = [];
    this.cursor = { row: 0, column: 0, before: '' };
    this.top = 0;
  }

  private update(rows: Row[], columns: number): string {
    const { shown } = this;
    let first = rows.findIndex((row, index) => !sameRow(row, shown[index]));
    if (first < 0 && rows.length === shown.length) return '';
    let last = rows.length - 1;
    if (rows.length === shown.length) {
      while (sameRow(rows[last], shown[last])) last--;
      const added = first === last && this.addedAtCursor(first, rows[first] as Row, columns);
      if (added) return added;
    }
    // New rows are reached from the last old one, which is the only way to scroll.
    first = Math.max(0, Math.min(first < 0 ? last : first, shown.length - 1));
    while (rows[last]?.wraps && last < rows.length - 1) last++;

    let output = shown.length > 0 ? `${moveDown(first - this.cursor.row)}\r` : '';
    for (let index = first; index <= last; index++) {
      const { text, width, wraps, uncertain } = rows[index] as Row;
      // A terminal wraps only when a character comes, even to an empty row.
      if (width === 0 && index > first && rows[index - 1]?.wraps) output += ' \r';
      output += uncertain ? CLEAR_ROW + text : text;
      if (width < columns && shown.length > 0) {
        output += index === last && rows.length < shown.length ? CLEAR_BELOW : CLEAR_ROW;
      }
      if (index < last && (!wraps || uncertain)) output += '\r\n';
    }
    const { width, uncertain } = rows[last] as Row;
    const lost = width === columns || uncertain;
    this.cursor = { row: last, column: lost ? 0 : width, before: '' };
    return lost ? `${output}\r` : output;
  }

  /** Typing at the end of a row needs only the new characters. */
  private addedAtCursor(index: number, row: Row, columns: number): string | undefined {
    const old = this.shown[index] as Row;
    if (this.cursor.row !== index || this.cursor.column !== old.width) return undefined;
    if (row.width >= columns || row.uncertain || !row.text.startsWith(old.text)) return undefined;
    this.cursor = { row: index, column: row.width, before: '' };
    return row.text.slice(old.text.length);
  }

  private moveTo(place: Place): string {
    const { row, column } = this.cursor;
    this.cursor = place;
    const vertical = moveDown(place.row - row);
    // Only the terminal knows how wide joined emoji are, so it is made to write up to the place.
    if (this.shown[place.row]?.uncertain) return `${vertical}\r${place.before}${RESET}`;
    if (this.shown[row]?.uncertain) return `${vertical}\r${moveRight(place.column)}`;
    return vertical + moveRight(place.column - column);
  }
}
