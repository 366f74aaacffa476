import { indentEnd, lineEnd, lineStart } from '../engine/text/lines';
import { wrongResult } from '../support/check';
import type { KeyQueue } from '../terminal/input/key-queue';

/**
 * Returns a new line's indentation, as a string of blanks or a number of spaces, or `null` to leave
 * it as it is. `before` is the text above that line, and `line` is its content so far.
 */
export type Indent = (before: string, line: string) => string | number | null;

interface Edited {
  readonly state: { text: string; cursor: number };
  readonly engine: { readonly isNested: boolean; inViCommandMode(): boolean };
  replace(from: number, to: number, text: string): void;
  moveTo(index: number): void;
}

const DEEPEST = 1000;
/** A person's keys arrive one at a time, so these patterns match only pasted or scripted text. */
const INDENTED_TEXT = /^[ \t]+[^\x00-\x09\x0b\x0c\x0e-\x20\x7f]/;
const UNINDENTED_TEXT = /^[^\x00-\x20\x7f][^\x00-\x08\x1b\x7f]/u;

/** Owns the automatic indentation of one text, which the program's `indent` function decides. */
export class Indenter {
  /** The line that was last indented, for as long as nothing has been typed on it. */
  private bare: { start: number; blanks: string } | undefined;
  private pasting = false;
  /** Stays true once a line has arrived with its own indentation. */
  private hasOwnIndentation = false;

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
    this.hasOwnIndentation ||= this.pasting;
    const isBare = bare && cursor === bare.start + bare.blanks.length;
    this.bare = undefined;
    line.replace(isBare ? bare.start : cursor, cursor, '\n');
    if (!this.pasting) this.indentLine();
  }

  /** Indents the cursor's line. */
  indentLine(): void {
    const { line } = this;
    const { text, cursor } = line.state;
    const [start, end] = [lineStart(text, cursor), indentEnd(text, cursor)];
    const content = text.slice(end, lineEnd(text, cursor));
    const present = text.slice(start, end);
    const blanks = start === 0 ? '' : (this.ask(text.slice(0, start - 1), content) ?? present);
    if (blanks !== present) line.replace(start, end, blanks);
    line.moveTo(start + blanks.length + Math.max(cursor - end, 0));
    this.bare = content === '' ? { start, blanks } : undefined;
  }

  /** Indents again once the line has its first character, so that a closing bracket can dedent. */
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

  /**
   * Is called before `input` is used. If that has its own indentation, the automatic one is
   * removed.
   */
  beforeInput(input: string, isPaste: boolean): void {
    const { line, bare } = this;
    if (!bare || line.engine.isNested || line.engine.inViCommandMode()) return;
    const isOwn =
      INDENTED_TEXT.test(input) ||
      (this.hasOwnIndentation && (isPaste || UNINDENTED_TEXT.test(input)));
    const end = bare.start + bare.blanks.length;
    if (!isOwn || line.state.cursor !== end) return;
    this.bare = undefined;
    this.pasting = this.hasOwnIndentation = true;
    line.replace(bare.start, end, '');
  }

  /** Cancels the pending `adjust`, so that pasted text stays as it is. */
  leaveAlone(): void {
    this.bare = undefined;
  }

  private ask(before: string, line: string): string | null {
    const result: unknown = this.indent(before, line);
    if (result === null) return null;
    if (typeof result === 'string' && /^[ \t]*$/.test(result)) return result;
    if (typeof result === 'number' && Number.isInteger(result) && result >= 0)
      return ' '.repeat(Math.min(result, DEEPEST));
    throw wrongResult('indent', 'spaces and tabs, a number of spaces, or null', result);
  }
}
