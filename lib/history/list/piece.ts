import { LF } from '../file/lines';

/** Entries, or UTF-8 with a newline after each and none inside one. */
export type Lines = Buffer | string[];

export function entriesOf(lines: Lines): string[] {
  if (Array.isArray(lines)) return lines;
  return lines.length === 0 ? [] : lines.toString('utf8', 0, lines.length - 1).split('\n');
}

function countOf(lines: Lines): number {
  if (Array.isArray(lines)) return lines.length;
  let count = 0;
  for (let index = 0; index < lines.length; index++) count += Number(lines[index] === LF);
  return count;
}

/** Part of a large history file, which is not looked at until it is needed. */
export class Piece {
  private known: number | undefined;

  constructor(readonly read: () => Lines) {}

  get count(): number {
    return (this.known ??= countOf(this.read()));
  }

  noteCount(count: number): void {
    this.known = count;
  }

  without(oldest: number): Piece {
    const lines = this.read();
    let start = 0;
    if (!Array.isArray(lines))
      for (let left = oldest; left > 0; left--) start = lines.indexOf(LF, start) + 1;
    const rest = Array.isArray(lines) ? lines.slice(oldest) : lines.subarray(start);
    const piece = new Piece(() => rest);
    piece.noteCount(this.count - oldest);
    return piece;
  }

  holds(entry: string): boolean {
    const lines = this.read();
    return (
      (Array.isArray(lines) || lines.includes(`${entry}\n`)) && entriesOf(lines).includes(entry)
    );
  }
}
