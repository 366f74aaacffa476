// Automatic indentation, which the program's `indent` function decides.
import { indentEnd, lineEnd, lineStart } from '../engine/text/lines';
import { wrongResult } from '../support/check';
import type { Line } from './line';

const DEEPEST = 1000;
/** A person's keys arrive one at a time, so these patterns match only pasted or scripted text. */
const INDENTED_TEXT = /^[ \t]+[^\x00-\x09\x0b\x0c\x0e-\x20\x7f]/;
const UNINDENTED_TEXT = /^[^\x00-\x20\x7f][^\x00-\x08\x1b\x7f]/u;

function blanksFrom(result: unknown): string | null {
  if (result === null) return null;
  if (typeof result === 'string' && /^[ \t]*$/.test(result)) return result;
  if (typeof result === 'number' && Number.isInteger(result) && result >= 0)
    return ' '.repeat(Math.min(result, DEEPEST));
  throw wrongResult('indent', 'spaces and tabs, a number of spaces, or null', result);
}

/** Inserts a newline, and indents the new line unless it is part of a paste. */
export function breakLine(line: Line): void {
  if (!line.settings.indent) return line.insert('\n');
  const [memory, { keys }] = [line.memory.indentation, line.terminal];
  const { bare } = memory;
  const { cursor } = line.state;
  const pastesAreMarked = line.engine.isOn('enable-bracketed-paste');
  // Keys waiting behind Enter are an unmarked paste or typing ahead. Where the terminal marks pastes,
  // they count as a paste only if a line of them is indented.
  memory.inPaste = !keys.isEmpty && (memory.inPaste || !pastesAreMarked || keys.holdsIndentedLine);
  memory.hasOwn ||= memory.inPaste;
  const isBare = bare && cursor === bare.start + bare.blanks.length;
  memory.bare = undefined;
  line.replace(isBare ? bare.start : cursor, cursor, '\n');
  if (!memory.inPaste) indentLine(line);
}

/** Indents the cursor's line. */
export function indentLine(line: Line): void {
  const { indent } = line.settings;
  if (!indent) return;
  const { text, cursor } = line.state;
  const [start, end] = [lineStart(text, cursor), indentEnd(text, cursor)];
  const content = text.slice(end, lineEnd(text, cursor));
  const present = text.slice(start, end);
  const blanks =
    start === 0 ? '' : (blanksFrom(indent(text.slice(0, start - 1), content)) ?? present);
  if (blanks !== present) line.replace(start, end, blanks);
  line.moveTo(start + blanks.length + Math.max(cursor - end, 0));
  line.memory.indentation.bare = content === '' ? { start, blanks } : undefined;
}

/** Indents again once the line has its first character, so that a closing bracket can dedent. */
export function adjustIndentation(line: Line): void {
  const memory = line.memory.indentation;
  if (!memory.bare) return;
  const { start, blanks } = memory.bare;
  const { text, cursor } = line.state;
  const end = start + blanks.length;
  const isIntact = lineStart(text, cursor) === start && indentEnd(text, cursor) === end;
  if (isIntact && lineEnd(text, cursor) === end) return;
  memory.bare = undefined;
  if (isIntact) indentLine(line);
}

/** Removes the automatic indentation if `input`, which is about to be used, brings its own. */
export function yieldIndentation(line: Line, input: string, isPaste: boolean): void {
  const memory = line.memory.indentation;
  const { bare } = memory;
  if (!bare || line.engine.isNested || line.engine.inViCommandMode()) return;
  const isOwn =
    INDENTED_TEXT.test(input) || (memory.hasOwn && (isPaste || UNINDENTED_TEXT.test(input)));
  const end = bare.start + bare.blanks.length;
  if (!isOwn || line.state.cursor !== end) return;
  memory.bare = undefined;
  memory.inPaste = memory.hasOwn = true;
  line.replace(bare.start, end, '');
}
