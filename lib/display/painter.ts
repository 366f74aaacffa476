import { CLEAR_ROW, eraseFrom, moveDown, moveRight, RESET } from '../terminal/output/ansi';
import type { Rewrapping, Size } from '../terminal/output/screen';
import { isPlainAscii, LONG_TEXT, visible, withoutMarkers, withReturns } from '../terminal/text';
import { clippedRow, Layout, type Scene } from './layout';
import type { Place, Row } from './row-builder';
import { patchFor } from './row-patch';

/** Renders scenes. The drawing methods return the output to write to the terminal. */
export interface Painter {
  /** For a drawing of several rows, the output that goes below its text and erases the rest. */
  readonly wayOut?: string;
  paint(scene: Scene, size: Size): string;
  /** Appends text at the end of the scene. Returns undefined if a full `paint` is needed. */
  extend(text: string, size: Size): string | undefined;
  /** Draws the whole scene as finished output and resets the painter. The cursor ends after it. */
  paintWhole(scene: Scene, size: Size): string;
  /** Erases the drawing. */
  erase(resize?: Resize): string;
  /** Returns whether the cursor can still be moved to the row above the drawing after a resize. */
  reachesAbove?(resize: Resize): boolean;
}

/** The space available to the line after a resize, and how the terminal reflowed its rows. */
export interface Resize extends Size {
  rewrapping: Rewrapping;
}

const MOST_MENU_ROWS = 10;
/** The menu gets at least this many rows if the screen allows, even if the text must scroll. */
const FEWEST_MENU_ROWS = 3;

const endsLine = (row: Row): boolean => !row.wraps || row.uncertain;
const widthOf = (row: Row): number => row.right?.end ?? row.width;

/** Returns [rows of complete lines after a reflow, cells of the rest, old rows of the rest]. */
function rewrap(rows: readonly Row[], columns: number): [number, number, number] {
  let [taken, cells, ownRows] = [0, 0, 0];
  for (const row of rows) {
    [cells, ownRows] = [cells + widthOf(row), ownRows + 1];
    if (!endsLine(row)) continue;
    taken += Math.max(1, Math.ceil(cells / columns));
    [cells, ownRows] = [0, 0];
  }
  return [taken, cells, ownRows];
}

/**
 * Returns how many rows a reflow removes below the cursor's line. xterm.js moves the cursor up by
 * that many.
 */
function rowsSavedBelow(rows: readonly Row[], cursor: Place, columns: number): number {
  const end = rows.findIndex((row, index) => index >= cursor.row && endsLine(row));
  if (end < 0) return 0;
  const below = rows.slice(end + 1);
  const [taken, cells] = rewrap(below, columns);
  return Math.max(below.length - taken - Math.ceil(cells / columns), 0);
}

/** Returns the cursor's row index after a resize. If unsure, returns the smallest candidate. */
export function rowAfterResize(rows: readonly Row[], cursor: Place, resize: Resize): number {
  const { columns, rewrapping } = resize;
  const [linesAbove, cells, ownRows] = rewrap(rows.slice(0, cursor.row), columns);
  // A cursor just past a full row stays on that row, unless text follows it.
  const isAtEnd = cursor.column >= (rows[cursor.row]?.width ?? 0);
  const offset = Math.max(cells + cursor.column - Number(isAtEnd), 0);
  const known = {
    all: linesAbove + Math.floor(offset / columns),
    'other lines': linesAbove + ownRows - rowsSavedBelow(rows, cursor, columns),
    none: cursor.row,
  };
  return rewrapping === 'unknown' ? Math.min(...Object.values(known)) : known[rewrapping];
}

/**
 * Returns whether the cursor can still be moved to the row above a drawing after a resize. A
 * terminal scrolls when it splits a row, so the row above may be in the scrollback even if it fits.
 */
export function reachesAbove(rows: readonly Row[], cursor: Place, resize: Resize): boolean {
  if (cursor.row >= resize.rows) return false;
  if (resize.rewrapping === 'none') return true;
  if (rows.some((row) => widthOf(row) > resize.columns)) return false;
  const isSure = resize.rewrapping === 'all' || !rows.slice(cursor.row).some((row) => row.wraps);
  return resize.rewrapping === 'unknown' ? !rows.some((row) => row.wraps) : isSure;
}

/** Returns the menu and status rows. The menu is sized to the space that `textRows` leaves. */
function rowsBelow({ menu, status = [] }: Scene, textRows: number, size: Size): Row[] {
  const shownStatus = status.slice(0, Math.max(size.rows - 1, 0));
  const free = size.rows - shownStatus.length;
  const most = Math.min(Math.max(free - textRows, FEWEST_MENU_ROWS), MOST_MENU_ROWS, free - 1);
  const menuRows = menu && most > 0 ? menu(most, size.columns) : [];
  return [...menuRows, ...shownStatus].map((text) => clippedRow(text, size.columns));
}

/** Returns a long scene trimmed to a few screens around the cursor, to bound the layout cost. */
function nearCursor(scene: Scene, { columns, rows }: Size): Scene {
  const { text, cursor } = scene;
  if (text.length <= LONG_TEXT) return scene;
  const span = columns * rows * 2;
  const boundary = (index: number): number =>
    index + Number(/[\udc00-\udfff]/.test(text[index] ?? ''));
  // The slice moves in steps of `span`, so small cursor moves do not shift the rows.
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
  return (
    a === b || (a?.text === b?.text && a?.wraps === b?.wraps && a?.right?.text === b?.right?.text)
  );
}

/** Soft-wraps a scene. Owns a copy of the rows on screen, so it rewrites only those that change. */
export class WrappingPainter implements Painter {
  wayOut = '';
  private readonly layout = new Layout();
  private shown: Row[] = [];
  private cursor: Place = { row: 0, column: 0, before: '' };
  /** The number of the frame's rows that are scrolled out of view at the top. */
  private top = 0;

  paint(scene: Scene, size: Size): string {
    const { rows, cursor } = this.layout.frame(nearCursor(scene, size), size.columns);
    const below = rowsBelow(scene, rows.length, size);
    const height = size.rows - below.length;
    const lowest = Math.min(cursor.row, Math.max(0, rows.length - height));
    this.top = Math.max(Math.min(this.top, lowest), cursor.row - height + 1);
    const inView = rows.slice(this.top, this.top + height);
    const rowsDown = this.top + inView.length - 1 - cursor.row;
    this.wayOut =
      inView.length + below.length > 1 ? `${moveDown(rowsDown)}\r\n${eraseFrom(0)}` : '';
    // The last visible row of text must not soft-wrap into the menu or status.
    if (below.length > 0) inView.push({ ...(inView.pop() as Row), wraps: false }, ...below);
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

  erase(resize?: Resize): string {
    if (this.shown.length === 0) return '';
    const above = resize ? rowAfterResize(this.shown, this.cursor, resize) : this.cursor.row;
    this.forget();
    return eraseFrom(above);
  }

  reachesAbove(resize: Resize): boolean {
    return reachesAbove(this.shown, this.cursor, resize);
  }

  private forget(): void {
    this.shown = [];
    this.cursor = { row: 0, column: 0, before: '' };
    this.top = 0;
    this.wayOut = '';
  }

  private update(rows: Row[], columns: number): string {
    const { shown } = this;
    let first = rows.findIndex((row, index) => !sameRow(row, shown[index]));
    if (first < 0 && rows.length === shown.length) return '';
    let last = rows.length - 1;
    if (rows.length === shown.length) {
      while (sameRow(rows[last], shown[last])) last--;
      const patched = this.patch(rows, columns);
      if (patched !== undefined) return patched;
    }
    // Start no lower than the last old row: writing past it scrolls, but cursor moves do not.
    first = Math.max(0, Math.min(first < 0 ? last : first, shown.length - 1));
    while (rows[last]?.wraps && last < rows.length - 1) last++;
    // Some terminals drop a row's soft-wrap flag only when the whole row is cleared. Clearing also
    // unlinks the row from the previous one, so the line is rewritten from its first row.
    const startsAfresh = rows.some(
      (row, index) =>
        index >= first &&
        index <= last &&
        ((shown[index]?.wraps && !row.wraps) || (row.uncertain && rows[index - 1]?.wraps)),
    );
    while (startsAfresh && rows[first - 1]?.wraps) first--;
    if (startsAfresh) last = rows.length - 1;

    const up = this.cursor.row - first;
    let output = shown.length === 0 ? '' : startsAfresh ? eraseFrom(up) : `${moveDown(-up)}\r`;
    for (let index = first; index <= last; index++) {
      const { text, width, wraps, uncertain, right } = rows[index] as Row;
      // Write a space to trigger the pending soft wrap. Clearing the whole row would undo the wrap.
      const isEmptyTail = width === 0 && rows[index - 1]?.wraps;
      if (isEmptyTail) output += ` ${CLEAR_ROW}\r`;
      else output += uncertain && !startsAfresh ? CLEAR_ROW + text : text;
      if (width < columns && shown.length > 0 && !isEmptyTail) output += CLEAR_ROW;
      output += right?.text ?? '';
      if (index < last && (!wraps || uncertain)) output += '\r\n';
    }
    const { width, uncertain, right } = rows[last] as Row;
    const shrinks = rows.length < shown.length && !startsAfresh;
    const lost = width === columns || uncertain || right !== undefined || shrinks;
    this.cursor = { row: last, column: lost ? 0 : width, before: '' };
    if (shrinks) return output + eraseFrom(-1) + moveDown(-1);
    return lost ? `${output}\r` : output;
  }

  /** Returns output that rewrites changed rows from their first difference, if all allow it. */
  private patch(rows: Row[], columns: number): string | undefined {
    const changed = rows.flatMap((row, index) => {
      const old = this.shown[index] as Row;
      if (sameRow(row, old)) return [];
      // A patch cannot update the terminal's soft-wrap flags.
      const altersWrap = row.wraps !== old.wraps || (row.width === 0 && rows[index - 1]?.wraps);
      return [{ index, row, patch: altersWrap ? undefined : patchFor(old, row, columns) }];
    });
    if (changed.some(({ patch }) => !patch)) return undefined;
    let output = '';
    for (const { index, row, patch: { column = 0, text = '' } = {} } of changed) {
      output += this.moveTo({ row: index, column, before: '' }) + text;
      this.cursor = { row: index, column: row.width, before: '' };
    }
    return output;
  }

  private moveTo(place: Place): string {
    const { row, column } = this.cursor;
    this.cursor = place;
    const vertical = moveDown(place.row - row);
    // The width of joined emoji varies by terminal, so rewrite the row up to the target instead.
    if (this.shown[place.row]?.uncertain) return `${vertical}\r${place.before}${RESET}`;
    if (this.shown[row]?.uncertain) return `${vertical}\r${moveRight(place.column)}`;
    return vertical + moveRight(place.column - column);
  }
}
