import { env } from '../support/permissions';
import { COLOUR, RESET } from '../terminal/output/ansi';
import { styledWidth, withoutMarkers } from '../terminal/text';
import { type Place, type Row, RowBuilder } from './row-builder';

/** Everything to render for the line being edited. Prompts may contain escape sequences. */
export interface Scene {
  prompt: string;
  /** Returns the prompt for a line after the first. `line` is zero-based. */
  continuation: (line: number) => string;
  text: string;
  cursor: number;
  /** `text` with colour sequences. A line whose characters differ from `text` is shown plain. */
  coloured?: string | undefined;
  selection?: readonly [from: number, to: number, style?: 'underlined'] | undefined;
  hint?: string | undefined;
  rightPrompt?: string | undefined;
  footer?: { text: string; hasCursor: boolean; grey?: boolean } | undefined;
  /** Returns at most `most` menu rows to show below the text. They may contain colours. */
  menu?: ((most: number, columns: number) => string[]) | undefined;
  /** Rows to show at the very bottom. They may contain colours. */
  status?: string[] | undefined;
}

export interface Frame {
  rows: Row[];
  cursor: Place;
}

/** The inputs of one line's layout. Indexes are relative to the line, and -1 where absent. */
interface Line {
  style: string;
  prompt: string;
  text: string;
  coloured: string | undefined;
  hint: string;
  cursor: number;
  selectFrom: number;
  selectTo: number;
  underlined?: boolean;
}

interface LaidLine {
  line: Line;
  rows: Row[];
  cursor: Place | undefined;
  styleAfter: string;
}

export const GREY = env('NO_COLOR') ? '\x1b[2m' : '\x1b[90m';
const BARE = { text: '', coloured: undefined, hint: '', cursor: -1, selectFrom: -1, selectTo: -1 };

function sameLine(a: Line, b: Line): boolean {
  return (
    a.text === b.text &&
    a.coloured === b.coloured &&
    a.cursor === b.cursor &&
    a.prompt === b.prompt &&
    a.style === b.style &&
    a.hint === b.hint &&
    a.selectFrom === b.selectFrom &&
    a.selectTo === b.selectTo &&
    (a.selectFrom < 0 || a.underlined === b.underlined)
  );
}

/** Returns the line split into text (even indexes) and colour sequences (odd indexes). */
function piecesOf({ text, coloured }: Line): string[] {
  const pieces = coloured?.split(COLOUR) ?? [text];
  return pieces.filter((_, index) => index % 2 === 0).join('') === text ? pieces : [text];
}

function layLine(line: Line, columns: number): LaidLine {
  const builder = new RowBuilder(columns, line.style);
  builder.addStyled(line.prompt);
  const stops = [
    {
      at: line.selectFrom,
      act: () => builder.addEscape(line.underlined ? '\x1b[1;4m' : '\x1b[7m'),
    },
    {
      at: line.selectTo,
      act: () => builder.addEscape(line.underlined ? '\x1b[22;24m' : '\x1b[27m'),
    },
    { at: line.cursor, act: () => builder.markCursor() },
  ]
    .filter(({ at }) => at >= 0)
    .sort((a, b) => a.at - b.at);
  let offset = 0;
  piecesOf(line).forEach((piece, index) => {
    if (index % 2 === 1) return builder.addEscape(piece);
    let from = 0;
    for (let stop; (stop = stops[0]) && stop.at <= offset + piece.length; stops.shift()) {
      builder.addText(piece.slice(from, (from = stop.at - offset)));
      stop.act();
    }
    builder.addText(piece.slice(from));
    offset += piece.length;
  });
  if (line.hint) {
    builder.addEscape(RESET);
    builder.addEscape(GREY);
    builder.addText(line.hint);
    builder.addEscape(RESET);
  }
  return { line, rows: builder.rows, cursor: builder.finish(), styleAfter: builder.style };
}

function withRightPrompt(row: Row, prompt: string, columns: number): Row {
  // The last column stays free, since writing there would wrap on some terminals.
  const start = columns - 1 - styledWidth(prompt);
  if (row.width >= start || prompt.includes('\n')) return row;
  const text = `\x1b[${start + 1}G${withoutMarkers(prompt)}${prompt.includes('\x1b') ? RESET : ''}`;
  return { ...row, right: { text, end: columns - 1 } };
}

/** Returns styled text as one row, truncated before the last column. */
export function clippedRow(styled: string, columns: number): Row {
  const builder = new RowBuilder(columns - 1, '');
  builder.addStyled(styled);
  builder.finish();
  return { ...(builder.rows[0] as Row), wraps: false };
}

/** Turns scenes into rows. Owns a per-line cache, so only changed lines are laid out again. */
export class Layout {
  private laid: LaidLine[] = [];
  private columns = 0;

  frame(scene: Scene, columns: number): Frame {
    const before = columns === this.columns ? this.laid : [];
    const laid: LaidLine[] = (this.laid = []);
    this.columns = columns;
    const rows: Row[] = [];
    let cursor: Place = { row: 0, column: 0, before: '' };
    let style = '';
    const add = (line: Line): void => {
      const known = before[laid.length];
      const result = known && sameLine(known.line, line) ? known : layLine(line, columns);
      laid.push(result);
      if (result.cursor) cursor = { ...result.cursor, row: result.cursor.row + rows.length };
      for (const row of result.rows) rows.push(row);
      style = result.styleAfter;
    };

    const promptLines = scene.prompt.split(/\r?\n/);
    const firstPrompt = promptLines.pop() ?? '';
    for (const prompt of promptLines) add({ ...BARE, style, prompt });
    const firstRow = rows.length;

    const lines = scene.text.split('\n');
    const coloured = scene.coloured?.split('\n');
    const [from, to, selectionStyle] = scene.selection ?? [-1, -1];
    let start = 0;
    lines.forEach((text, index) => {
      const end = start + text.length;
      const selected = from <= end && to > start;
      const prompt = index === 0 ? firstPrompt : scene.continuation(index);
      add({
        style,
        // A colour that spans several lines must not apply to the continuation prompts.
        prompt: index > 0 && style ? RESET + prompt + RESET + style : prompt,
        text,
        coloured: coloured?.[index],
        hint: index === lines.length - 1 ? (scene.hint ?? '') : '',
        cursor: scene.cursor >= start && scene.cursor <= end ? scene.cursor - start : -1,
        selectFrom: selected ? Math.max(from - start, 0) : -1,
        selectTo: selected ? Math.min(to, end) - start : -1,
        underlined: selectionStyle === 'underlined',
      });
      start = end + 1;
    });

    if (scene.footer) {
      const { text, hasCursor, grey } = scene.footer;
      const content = grey ? { hint: text } : { text, cursor: hasCursor ? text.length : -1 };
      add({ ...BARE, style: '', prompt: '', ...content });
    }
    const first = rows[firstRow];
    if (first && scene.rightPrompt)
      rows[firstRow] = withRightPrompt(first, scene.rightPrompt, columns);
    return { rows, cursor };
  }
}
