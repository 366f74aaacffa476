import { CLEAR_ROW, COLOUR, RESET, restyle } from '../terminal/output/ansi';
import { textWidth } from '../terminal/text';
import type { Row } from './row-builder';

/** One character of a row, with its combining marks and its style. */
interface Cell {
  text: string;
  style: string;
}

/** Returns the row's cells, or undefined if it has an escape sequence other than a colour. */
function cellsOf({ text }: Row): Cell[] | undefined {
  const cells: Cell[] = [];
  let style = '';
  for (const [index, piece] of text.split(COLOUR).entries()) {
    if (index % 2 === 1) style = restyle(style, piece);
    else if (/[\x00-\x1f]/.test(piece)) return undefined;
    else {
      for (const character of piece) {
        const last = cells.at(-1);
        if (last && textWidth(character) === 0) last.text += character;
        else cells.push({ text: character, style });
      }
    }
  }
  return cells;
}

/**
 * Returns the column and text that turn `old` into `row`, or undefined if a full rewrite is needed.
 * It skips the common prefix, because screen readers speak everything that is written.
 */
export function patchFor(
  old: Row,
  row: Row,
  columns: number,
): { column: number; text: string } | undefined {
  const isPlain = (each: Row): boolean => !each.uncertain && each.width < columns;
  if (!isPlain(old) || !isPlain(row) || old.right?.text !== row.right?.text) return undefined;
  const [before, after] = [cellsOf(old), cellsOf(row)];
  if (!before || !after) return undefined;
  let [same, column] = [0, 0];
  for (let cell; (cell = after[same]); same++) {
    if (cell.text !== before[same]?.text || cell.style !== before[same]?.style) break;
    column += textWidth(cell.text);
  }
  let [text, style] = ['', ''];
  for (const cell of after.slice(same)) {
    text += (cell.style === style ? '' : (style && RESET) + cell.style) + cell.text;
    style = cell.style;
  }
  // Erasing a fixed number of cells (ECH) preserves the right prompt, unlike `CLEAR_ROW`.
  const erased =
    row.width < old.width ? (row.right ? `\x1b[${old.width - row.width}X` : CLEAR_ROW) : '';
  return { column, text: text + (style && RESET) + erased };
}
