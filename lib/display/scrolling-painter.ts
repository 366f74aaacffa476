import type { Size } from '../terminal/output/screen';
import { clip, textWidth, visible, withoutEscapes, withReturns } from '../terminal/text';
import type { Scene } from './layout';
import type { Painter } from './painter';

/** Owns one row and scrolls the cursor's line sideways in it. It uses no escape sequences. */
export class ScrollingPainter implements Painter {
  private shown: string | undefined;
  private beforeCursor = '';
  /** The index of the first character in view. */
  private start = 0;
  /** The lines already printed on the rows above, with their prompts. */
  private above: string[] = [];
  private lineCount = 1;

  /** Without `splitsLines`, the whole text shares one row, and a line break shows as `^J`. */
  constructor(private readonly splitsLines: boolean) {}

  paint(scene: Scene, { columns }: Size): string {
    const prompt = withoutEscapes(scene.prompt);
    const lastLine = prompt.lastIndexOf('\n') + 1;
    const heading = this.shown === undefined ? withReturns(prompt.slice(0, lastLine)) : '';
    const promptOf = (index: number): string =>
      index === 0 ? prompt.slice(lastLine) : withoutEscapes(scene.continuation(index));
    const lines = this.linesOf(scene.text);
    const upToCursor = this.linesOf(scene.text.slice(0, scene.cursor));
    const current = upToCursor.length - 1;

    // The cursor cannot go up, so an earlier line is edited on the last row.
    const staysOnRow = current < this.above.length && lines.length === this.lineCount;
    this.lineCount = lines.length;
    const earlier = lines.slice(0, current).map((line, index) => promptOf(index) + line);
    const rowsAbove = staysOnRow ? '' : this.leaveAbove(earlier, columns);
    const lead = scene.footer ? `(${scene.footer.text}) ` : promptOf(current);
    const cursor = lead.length + (upToCursor[current]?.length ?? 0);
    return heading + rowsAbove + this.paintRow(lead + (lines[current] ?? ''), cursor, columns);
  }

  extend(): undefined {
    return undefined;
  }

  paintWhole(scene: Scene, size: Size): string {
    const output = this.paint({ ...scene, cursor: scene.text.length }, size);
    this.shown = undefined;
    this.above = [];
    this.beforeCursor = '';
    return output;
  }

  erase(): string {
    return this.shown ? this.show('', '') : '';
  }

  private linesOf(text: string): string[] {
    return this.splitsLines ? text.split('\n') : [text];
  }

  /** Returns output that prints each new line on a row, or all lines if an earlier one changed. */
  private leaveAbove(lines: string[], columns: number): string {
    const isCurrent = this.above.every((line, index) => line === lines[index]);
    let output = '';
    for (const line of lines.slice(isCurrent ? this.above.length : 0)) {
      output += `${this.paintRow(line, line.length, columns)}\r\n`;
      this.shown = this.beforeCursor = '';
      this.start = 0;
    }
    this.above = lines;
    return output;
  }

  private paintRow(whole: string, cursor: number, columns: number): string {
    const room = Math.max(columns - 2, 1);

    const upTo = (end: number): string =>
      (this.start > 0 ? '<' : '') + visible(whole.slice(this.start, end));
    const fits = (): boolean => cursor - this.start <= room && textWidth(upTo(cursor)) < room;
    if (cursor <= this.start || !fits()) {
      this.start = cursor < room ? 0 : cursor - (room >> 1);
      while (this.start < cursor && (!fits() || /[\udc00-\udfff]/.test(whole[this.start] ?? '')))
        this.start++;
    }
    const rest = upTo(this.start + room * 4);
    const clipped = clip(rest, room);
    return this.show(clipped === rest ? rest : `${clipped}>`, upTo(cursor));
  }

  private show(row: string, beforeCursor: string): string {
    const old = this.shown ?? '';
    const grew = this.beforeCursor === old && beforeCursor === row && row.startsWith(old);
    const unchanged = row === old && beforeCursor === this.beforeCursor;
    this.shown = row;
    this.beforeCursor = beforeCursor;
    if (grew || unchanged) return row.slice(old.length);
    return `\r${row}${' '.repeat(Math.max(0, textWidth(old) - textWidth(row)))}\r${beforeCursor}`;
  }
}
