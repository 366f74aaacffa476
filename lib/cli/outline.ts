import { tokTypes } from 'acorn';
import { indentEnd, lineStart } from '../engine/text/lines';
import { INVALID, type Kind, Lexer, UNCLOSED } from './lexer';

const LEVEL = '  ';
const ENDS_OF_TEXT: readonly Kind[] = [tokTypes.regexp, INVALID];

/** The brackets and strings of some JavaScript, which may be unfinished. */
class Outline extends Lexer {
  /** The string, template or comment in which the code ends. */
  unclosed: { start: number; isComment: boolean } | undefined;

  /** Whether the code ends within brackets or a string, or after an operator. */
  get isLeftOpen(): boolean {
    const { type } = this;
    const wantsOperand = type === tokTypes.dot || (type.beforeExpr && type !== tokTypes.semi);
    return this.open.length > 0 || this.unclosed !== undefined || wantsOperand === true;
  }

  /** Whether more letters would become part of a string, a comment or a regular expression. */
  get endsInText(): boolean {
    const afterLastToken = this.input.slice(this.end);
    return (
      this.unclosed !== undefined ||
      (afterLastToken === '' ? ENDS_OF_TEXT.includes(this.type) : /\S[^\n]*$/.test(afterLastToken))
    );
  }

  /** Tokenizes to the end of `code`, then rewinds to the last whole token so that it can resume. */
  extendTo(code: string): void {
    this.input = code;
    for (;;) {
      const { type, end, exprAllowed } = this;
      this.next();
      if (this.type !== tokTypes.eof && this.type !== UNCLOSED) continue;
      const inTemplate = this.isInTemplate;
      const start = inTemplate ? end - 1 : this.start;
      const isUnclosed = inTemplate || this.type === UNCLOSED;
      this.unclosed = isUnclosed ? { start, isComment: code[start] === '/' } : undefined;
      Object.assign(this, { type, end, exprAllowed, pos: inTemplate ? code.length : this.start });
      return;
    }
  }
}

let last = new Outline('');

/** Returns a cached outline, valid until the next call. If lines were added, only they are read. */
export function outlineOf(code: string): Outline {
  const { input } = last;
  if (code === input) return last;
  const addsLines = code[input.length] === '\n' && code.slice(0, input.length) === input;
  if (!addsLines) last = new Outline(code);
  last.extendTo(code);
  return last;
}

/** Returns the index of the bracket that matches the one at, or just before, the cursor. */
export function partnerOf(code: string, cursor: number): number | undefined {
  const { partners } = outlineOf(code);
  const justClosed = /[)\]}]/.test(code.charAt(cursor - 1)) ? partners.get(cursor - 1) : undefined;
  return justClosed ?? partners.get(cursor) ?? partners.get(cursor - 1);
}

/**
 * Returns a line's indentation: one level deeper than the line of the innermost open bracket, or
 * the same as that line if it starts with a closing bracket.
 */
export function indentJavaScript(before: string, line: string): string | null {
  const { open, unclosed, partners } = outlineOf(before);
  // Blanks are part of a string or a comment, so none may be added or removed.
  if (unclosed) return null;
  const chained = /^\??\./.test(line) ? LEVEL : '';
  const opener = open.at(-1);
  if (opener === undefined) return chained;
  let start = lineStart(before, opener);
  // In `) {`, the statement began where that bracket was opened.
  while (before[indentEnd(before, start)] === ')' && partners.has(indentEnd(before, start)))
    start = lineStart(before, partners.get(indentEnd(before, start)) ?? 0);
  const outer = before.slice(start, indentEnd(before, start));
  return /^[)\]}]/.test(line) ? outer : outer + (outer.includes('\t') ? '\t' : LEVEL) + chained;
}
