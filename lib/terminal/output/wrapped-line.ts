/** Past this many wide characters in one line, rewrapping takes the rest for narrow ones. */
const MOST_WIDE = 100_000;

/** The line of output that the cursor is in, as far as is needed to wrap it at another width. */
export class WrappedLine {
  /** The cells on its earlier rows, without any left empty before a wide character. */
  private earlier = 0;
  /** Where its wide characters start, in order. */
  private wide: number[] = [];

  clear(): void {
    this.earlier = 0;
    if (this.wide.length > 0) this.wide = [];
  }

  /** The row has ended after this many cells, and the line goes on. */
  wrap(cells: number): void {
    this.earlier += cells;
  }

  /** Text is written at this column of the last row, over any that was there. */
  write(column: number, isWide: boolean): void {
    const { wide } = this;
    const offset = this.earlier + column;
    while (wide.length > 0 && (wide.at(-1) as number) >= offset) wide.pop();
    if (isWide && wide.length < MOST_WIDE) wide.push(offset);
  }

  /** Where a column of the last row lands at a new width. It may be just past the margin. */
  placeAt(column: number, columns: number): { row: number; column: number } {
    const offset = this.earlier + column;
    const wide = new Set(this.wide);
    let [row, start] = [0, 0];
    for (; offset - start > columns; row++)
      start += columns - Number(wide.has(start + columns - 1));
    return { row, column: offset - start };
  }

  /** What was column `before` of the last row is now column `after`. */
  shift(before: number, after: number): void {
    this.earlier += before - after;
  }
}
