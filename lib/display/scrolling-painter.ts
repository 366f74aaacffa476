import type { Scene } from './layout';
import type { Painter } from './painter';
import type { Size } from '../terminal/screen';
import { clip, textWidth, visible, withoutEscapes, withReturns } from '../terminal/text';

/** Keeps a scene on one row and scrolls it sideways. It needs no escape sequence at all. */
export class ScrollingPainter implements Painter {
  private shown: string | undefined;
  private beforeCursor = '';
  /** The index of the first character in view. */
  private start = 0;

  paint(scene: Scene, { columns }: Size): string {
    const prompt = withoutEscapes(scene.prompt);
    const lastLine = prompt.lastIndexOf('\n') + 1;
    const heading = this.shown === undefined ? withReturns(prompt.slice(0, lastLine)) : '';
    const lead = scene.footer ? `(${scene.footer.text}) ` : prompt.slice(lastLine);
    const whole = lead + scene.text;
    const cursor = lead.length + scene.cursor;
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
    return heading + this.show(clipped === rest ? rest : `${clipped}>`, upTo(cursor));
  }

  extend(): undefined {
    return undefined;
  }

  paintWhole(scene: Scene, size: Size): string {
    const output = this.paint({ ...scene, cursor: scene.text.length }, size);
    this.shown = undefined;
    this.beforeCursor = '';
    return output;
  }

  erase(): string {
    return this.shown ? this.show('', '') : '';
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
