import { COLOUR } from '../terminal/output/ansi';
import { visible, withoutEscapes, withReturns } from '../terminal/text';
import type { Line } from './line';

/** The library's way down to the last row of the line, and on to a fresh one. */
const WAY_BELOW = /^(?:\n+\r)?\r?\n/;

/** What stays of a row that the library has written: the text, made safe, and its colours. */
function cleaned(row: string): string {
  const parts = row.slice(row.lastIndexOf('\r') + 1).split(COLOUR);
  const safe = (text: string): string => visible(text.replaceAll('\x1b[K', ''), '\t');
  return parts.map((part, index) => (index % 2 === 0 ? safe(part) : part)).join('');
}

/** Shows what the library prints below the line: a list of matches, its questions, or a dump. */
export class LibraryOutput {
  /** An unfinished row, at which the library waits for a key. */
  private question = '';
  /** The text that the screen showed when the running command asked for its matches. */
  private beforeCompletion: string | undefined;

  constructor(private readonly line: Line) {}

  /** A list goes below the line as it is now, before the library puts in a prefix. */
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
      const [moves] = WAY_BELOW.exec(text) ?? [];
      if (moves === undefined) {
        // A complaint; or the library believes that it has moved the cursor, and must draw afresh.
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
