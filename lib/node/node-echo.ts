import { eraseFrom } from '../terminal/ansi';
import type { Screen } from '../terminal/screen';
import { visible } from '../terminal/text';
import { current, type NodeInterface, nodeReadline, original } from './node-internals';
import type { Line, ShadowLine } from './shadow-line';

/** Node writes a paste a character at a time; past this, nobody is counting stars. */
const LONGEST_ECHOED_SINGLY = 1024;

const printable = (text: string): string => visible(text, '\t\n');

/** Shows a line by the very calls that Node would make, and no others. */
export class NodeEcho {
  /** The program's last output left a line unfinished, which a refresh would wipe. */
  belowOpenLine = false;
  private shown: Line | undefined;
  /** What stands in for the prompt, as during a search. */
  private status: string | undefined;

  /** `shown` is on the screen already. */
  constructor(
    private readonly rl: NodeInterface,
    private readonly line: ShadowLine,
    private readonly screen: Screen,
    shown: Line,
  ) {
    this.shown = shown;
  }

  /** Tells Node where the cursor is in a line that the library has drawn. */
  takeOver(): void {
    const { rl, shown } = this;
    if (shown) rl.prevRows = this.as(shown, () => rl.getCursorPos().rows);
  }

  show(line: Line, status?: string): void {
    const { shown } = this;
    const sameStatus = status === this.status;
    this.status = status;
    if (!shown || !sameStatus) this.draw(line, current(this.rl, '_refreshLine'));
    else if (line.text === shown.text) this.move(shown, line);
    else if (isAddedTo(shown, line)) this.append(shown, line);
    else this.draw(line, current(this.rl, '_refreshLine'));
    this.shown = line;
  }

  /** For a refresh that has come by way of the program's override, if there is one. */
  refresh(): void {
    this.shown = this.line.value;
    this.status = undefined;
    this.draw(this.shown, original('_refreshLine'));
  }

  erase(): void {
    const { rl, screen } = this;
    if (this.shown) screen.write(screen.dumb ? '\r\n' : eraseFrom(rl.prevRows ?? 0), true);
    this.forget();
  }

  leave(text: string): void {
    this.show({ text, cursor: text.length });
    this.forget();
  }

  private forget(): void {
    this.shown = undefined;
    this.rl.prevRows = 0;
  }

  private write(text: string): void {
    current(this.rl, '_writeToOutput').call(this.rl, text);
  }

  private draw(line: Line, refreshLine: (this: unknown) => unknown): void {
    const { rl, screen } = this;
    if (this.belowOpenLine) screen.write('\r\n', true);
    this.belowOpenLine = false;
    this.as(line, () => {
      if (!screen.dumb) return refreshLine.call(rl);
      // With no way to erase, spaces do it.
      screen.write(`\r${' '.repeat(screen.size().columns - 1)}\r`, true);
      this.write(rl.getPrompt() + rl.line);
    });
  }

  private move(from: Line, to: Line): void {
    const { rl } = this;
    if (from.cursor === to.cursor || !rl.output || this.screen.dumb) return;
    const start = this.as(from, () => rl.getCursorPos());
    this.as(to, () => {
      const { cols, rows } = rl.getCursorPos();
      if (rl.output) nodeReadline.moveCursor(rl.output, cols - start.cols, rows - start.rows);
      rl.prevRows = rows;
    });
  }

  private append(from: Line, to: Line): void {
    const added = to.text.slice(from.text.length);
    let { text } = from;
    for (const piece of added.length > LONGEST_ECHOED_SINGLY ? [added] : added) {
      text += piece;
      this.as({ text, cursor: text.length }, () => this.write(printable(piece)));
    }
    const { cols, rows } = this.as(to, () => this.rl.getCursorPos());
    // At the margin the terminal has not wrapped yet, and it takes a refresh to make it.
    if (cols > 0 || rows === 0) this.rl.prevRows = rows;
    else {
      this.rl.prevRows = rows - 1;
      this.draw(to, current(this.rl, '_refreshLine'));
    }
  }

  /** Runs Node's drawing with the Interface holding `line`, made safe to print. */
  private as<Result>({ text, cursor }: Line, draw: () => Result): Result {
    const { rl, screen, status } = this;
    const prompt = rl.getPrompt();
    const wasWriting = screen.writing;
    const safe = printable(text);
    screen.writing = true;
    if (status !== undefined) setPrompt(rl, prompt.slice(0, prompt.lastIndexOf('\n') + 1) + status);
    try {
      const index = safe === text ? cursor : printable(text.slice(0, cursor)).length;
      return this.line.posing({ text: safe, cursor: index }, draw);
    } finally {
      if (status !== undefined) setPrompt(rl, prompt);
      screen.writing = wasWriting;
    }
  }
}

/** Not a REPL's own `setPrompt`, which would keep it. */
function setPrompt(rl: NodeInterface, prompt: string): void {
  nodeReadline.Interface.prototype.setPrompt.call(rl, prompt);
}

function isAddedTo(before: Line, after: Line): boolean {
  return (
    before.cursor === before.text.length &&
    after.cursor === after.text.length &&
    after.text.startsWith(before.text) &&
    !after.text.includes('\n', before.text.length)
  );
}
