import { wrongResult } from '../support/check';
import type { KeyQueue } from '../terminal/key-queue';
import { indentEnd, lineEnd, lineStart } from './text/lines';

/**
 * The indentation of a new line: blanks, or a number of spaces. `before` is the text above that
 * line, and `line` what stands on it so far.
 */
export type Indent = (before: string, line: string) => string | number;

interface Edited {
  readonly state: { text: string; cursor: number };
  replace(from: number, to: number, text: string): void;
  moveTo(index: number): void;
}

const DEEPEST = 1000;

/** Indents the new lines of one text by the program's function. */
export class Indenter {
  /** The line that was last indented, for as long as nothing has been typed on it. */
  private bare: { start: number; blanks: string } | undefined;
  private pasting = false;

  constructor(
    private readonly line: Edited,
    private readonly indent: Indent,
    private readonly keys: KeyQueue,
    private readonly pastesAreMarked: () => boolean,
  ) {}

  /** Whether the next key may change the indentation. */
  get isWaiting(): boolean {
    return this.bare !== undefined;
  }

  /** Whether the last Enter came in the middle of a paste that had no markers. */
  get inPaste(): boolean {
    return this.pasting;
  }

  breakLine(): void {
    const { line, keys, bare } = this;
    const { cursor } = line.state;
    // Keys that were typed ahead look the same, but bring no indentation of their own.
    this.pasting =
      !keys.isEmpty && (this.pasting || !this.pastesAreMarked() || keys.holdsIndentedLine);
    const isBare = bare && cursor === bare.start + bare.blanks.length;
    this.bare = undefined;
    line.replace(isBare ? bare.start : cursor, cursor, '\n');
    if (!this.pasting) this.indentLine();
  }

  /** Gives the cursor's line its indentation. */
  indentLine(): void {
    const { line } = this;
    const { text, cursor } = line.state;
    const [start, end] = [lineStart(text, cursor), indentEnd(text, cursor)];
    const content = text.slice(end, lineEnd(text, cursor));
    const blanks = start === 0 ? '' : this.ask(text.slice(0, start - 1), content);
    if (blanks !== text.slice(start, end)) line.replace(start, end, blanks);
    line.moveTo(start + blanks.length + Math.max(cursor - end, 0));
    this.bare = content === '' ? { start, blanks } : undefined;
  }

  /** Asks again once the line has its first character, so that a closing bracket can step back. */
  adjust(): void {
    if (!this.bare) return;
    const { start, blanks } = this.bare;
    const { text, cursor } = this.line.state;
    const end = start + blanks.length;
    const isIntact = lineStart(text, cursor) === start && indentEnd(text, cursor) === end;
    if (isIntact && lineEnd(text, cursor) === end) return;
    this.bare = undefined;
    if (isIntact) this.indentLine();
  }

  /** Text from elsewhere stays as it is. */
  leaveAlone(): void {
    this.bare = undefined;
  }

  private ask(before: string, line: string): string {
    const result: unknown = this.indent(before, line);
    if (typeof result === 'string' && /^[ \t]*$/.test(result)) return result;
    if (typeof result === 'number' && Number.isInteger(result) && result >= 0)
      return ' '.repeat(Math.min(result, DEEPEST));
    throw wrongResult('indent', 'spaces and tabs, or a number of spaces', result);
  }
}
