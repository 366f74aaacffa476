import { lineStart, indentEnd } from '../line/text/lines';
import { loadTokenizer } from '../support/lazy';

/** The brackets and strings of some JavaScript, which may be unfinished. */
export interface Outline {
  /** For the index of each bracket, that of its partner. */
  partners: Map<number, number>;
  /** Where the brackets that are still open stand, the innermost last. */
  open: number[];
  /** The string, template or comment in which the code ends. */
  unclosed: { start: number; isComment: boolean } | undefined;
  /** The numbers, from 0, of the lines that start within brackets, a template or a comment. */
  enclosedLines: Set<number>;
  /** More lines could close what is open, and nothing is mismatched. */
  isLeftOpen: boolean;
}

const CLOSERS: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': '}' };
const LEVEL = '  ';

let last: { code: string; outline: Outline } | undefined;

function scan(code: string): Outline {
  const outline: Outline = {
    partners: new Map(),
    open: [],
    unclosed: undefined,
    enclosedLines: new Set(),
    isLeftOpen: false,
  };
  const { partners, open, enclosedLines } = outline;
  let [start, line, isBroken] = [0, 0, false];
  for (const token of loadTokenizer()(code)) {
    const { type, value } = token;
    const end = start + value.length;
    const isPunctuator = type === 'Punctuator';
    if ((isPunctuator && ')]}'.includes(value)) || /^Template[MT]/.test(type)) {
      const opener = open.pop();
      if (opener !== undefined && CLOSERS[code.charAt(opener)] === value[0])
        partners.set(opener, start).set(start, opener);
      else isBroken = true;
    }
    if ((isPunctuator && Object.hasOwn(CLOSERS, value)) || /^Template[HM]/.test(type))
      open.push(end - 1);
    if ('closed' in token && !token.closed) {
      isBroken ||=
        type === 'RegularExpressionLiteral' || (type === 'StringLiteral' && !code.endsWith('\\'));
      if (end === code.length && type !== 'RegularExpressionLiteral')
        outline.unclosed = { start, isComment: type.endsWith('Comment') };
    }
    for (let at = value.indexOf('\n'); at >= 0; at = value.indexOf('\n', at + 1)) {
      line++;
      if (!isBroken && (open.length > 0 || type !== 'LineTerminatorSequence'))
        enclosedLines.add(line);
    }
    start = end;
  }
  outline.isLeftOpen = !isBroken && (open.length > 0 || outline.unclosed !== undefined);
  return outline;
}

export function outlineOf(code: string): Outline {
  if (last?.code !== code) last = { code, outline: scan(code) };
  return last.outline;
}

/** The partner of the bracket that the cursor is on, or else just after. */
export function partnerOf(code: string, cursor: number): number | undefined {
  const { partners } = outlineOf(code);
  const justClosed = /[)\]}]/.test(code.charAt(cursor - 1)) ? partners.get(cursor - 1) : undefined;
  return justClosed ?? partners.get(cursor) ?? partners.get(cursor - 1);
}

/** One level deeper than the line of the innermost open bracket, or level with it for a closing one. */
export function indentJavaScript(before: string, line: string): string {
  const { open, unclosed, partners } = outlineOf(before);
  // Blanks would become part of a string.
  if (unclosed) return '';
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
