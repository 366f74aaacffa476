/** The most wide characters tracked per line. A reflow treats any further ones as narrow. */
const MOST_WIDE = 100_000;

/** Owns the cell offsets needed to reflow the cursor's line of output at another width. */
export class WrappedLine {
  /** The number of cells in earlier rows, not counting padding before a wrapped wide character. */
  private earlier = 0;
  /** The cell offsets of the line's wide characters, in ascending order. */
  private wide: number[] = [];

  clear(): void {
    this.earlier = 0;
    if (this.wide.length > 0) this.wide = [];
  }

  /** Records a soft wrap after a row of `cells` cells. */
  wrap(cells: number): void {
    this.earlier += cells;
  }

  /** Records a write at `column` of the last row, and forgets wide characters from there on. */
  write(column: number, isWide: boolean): void {
    const { wide } = this;
    const offset = this.earlier + column;
    while (wide.length > 0 && (wide.at(-1) as number) >= offset) wide.pop();
    if (isWide && wide.length < MOST_WIDE) wide.push(offset);
  }

  /** Returns where `column` of the last row is after a reflow. The column may equal `columns`. */
  placeAt(column: number, columns: number): { row: number; column: number } {
    const offset = this.earlier + column;
    const wide = new Set(this.wide);
    let [row, start] = [0, 0];
    for (; offset - start > columns; row++)
      start += columns - Number(wide.has(start + columns - 1));
    return { row, column: offset - start };
  }

  /** Records that a reflow moved column `before` of the last row to column `after`. */
  shift(before: number, after: number): void {
    this.earlier += before - after;
  }
}
