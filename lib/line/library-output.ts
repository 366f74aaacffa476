import { COLOUR } from '../terminal/output/ansi';
import { visible, withoutEscapes, withReturns } from '../terminal/text';
import type { Line } from './line';

/** Matches GNU readline's moves down to the last row of the line, and on to a new row. */
const MOVES_BELOW = /^(?:\n+\r)?\r?\n/;

/**
 * Returns a row of the engine's output with its colours kept and its other controls made visible.
 */
function cleaned(row: string): string {
  const parts = row.slice(row.lastIndexOf('\r') + 1).split(COLOUR);
  const safe = (text: string): string => visible(text.replaceAll('\x1b[K', ''), '\t');
  return parts.map((part, index) => (index % 2 === 0 ? safe(part) : part)).join('');
}

/** Owns the engine's own output: the bell, a list of matches, its questions, or a dump. */
export class LibraryOutput {
  /** The unfinished row at which the engine waits for a key, such as `--More--`. */
  private question = '';
  /** The text that the screen showed when the running command asked for its matches. */
  private beforeCompletion: string | undefined;

  constructor(private readonly line: Line) {}

  /**
   * Draws the line before the engine inserts a common prefix, since a list goes below it as it is
   * now.
   */
  expectList(): void {
    this.line.view.draw();
    this.beforeCompletion = this.line.state.text;
  }

  relay(): void {
    const { line, beforeCompletion } = this;
    this.beforeCompletion = undefined;
    const output = line.engine.takeOutput();
    if (output.includes('\x07')) line.ring();
    let text = output.replaceAll('\x07', '');
    if (text === '' || line.outcome) return;
    if (this.question === '') {
      const [moves] = MOVES_BELOW.exec(text) ?? [];
      if (moves === undefined) {
        // This is an error message or a cursor move. Either way, the line must be drawn again.
        line.erase();
        const rows = text.trim().split(/\r?\n/).map(cleaned);
        if (text.includes('\n')) line.terminal.above.print(`${rows.join('\n')}\n`);
        return;
      }
      if (beforeCompletion === undefined || !line.view.stepPast(withReturns(moves)))
        line.moveBelow('decorated', beforeCompletion);
      text = text.slice(moves.length);
    }
    const rows = (this.question + text).split(/\r?\n/).map(cleaned);
    const last = rows.pop() ?? '';
    this.question = withoutEscapes(last) === '' ? '' : last;
    line.view.ask(this.question || undefined);
    line.terminal.screen.write(rows.map((row) => `${row}\r\n`).join(''));
  }

  /** Drops a question that the program has answered, by changing the line or a setting. */
  dropAnswered(): void {
    if (this.question === '' || this.line.engine.isNested) return;
    this.question = '';
    this.line.view.ask(undefined);
  }
}
