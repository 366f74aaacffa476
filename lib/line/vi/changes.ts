// These are vi's commands that change the text. They run wherever the engine's own would be wrong.
import { step } from '../../engine/text/characters';
import { indentEnd, lineAt, lineEnd, lineStart } from '../../engine/text/lines';
import { indentLine } from '../indentation';
import type { Line } from '../line';
import { fits } from '../line-limit';
import { type Move, rangeOf, type ViCommand } from './motions';

/** Makes a change and places the cursor. Returns `'insert'` if insert mode follows. */
type Change = (line: Line, command: ViCommand & Move) => 'done' | 'insert' | 'failed';

const operate: Change = (line, command) => {
  const { text, cursor, verb, motion } = command;
  const range = rangeOf(verb, motion, command);
  if (!range || (range.from === range.to && !range.isLines && verb !== 'c')) return 'failed';
  const { from, to } = range;
  const isLines = range.isLines && text.includes('\n');
  line.engine.addKill(text.slice(from, to) + (isLines ? '\n' : ''));
  if (verb === 'y') {
    line.moveTo(isLines && from === lineStart(text, cursor) ? cursor : from);
  } else if (verb === 'c' || !isLines) {
    line.replace(from, to, '');
    line.moveTo(from);
    if (isLines) indentLine(line);
  } else {
    const start = to === text.length ? Math.max(from - 1, 0) : from;
    line.replace(start, Math.min(to + 1, text.length), '');
    line.moveTo(indentEnd(line.state.text, start));
  }
  return verb === 'c' ? 'insert' : 'done';
};

/** Runs `p` or `P`. Killed text that ends in a newline is put as whole lines. */
const put: Change = (line, { text, cursor, verb, count }) => {
  const kill = line.engine.newestKill();
  if (kill === '' || kill.length * count > line.engine.lineLimit) return 'failed';
  const copies = kill.repeat(count);
  if (!fits(line.engine, text, copies)) return 'failed';
  const [start, end] = [lineStart(text, cursor), lineEnd(text, cursor)];
  if (!kill.endsWith('\n')) {
    const at = verb === 'p' ? step(text, cursor, 1, end) : cursor;
    line.replace(at, at, copies);
    line.moveTo(step(line.state.text, at + copies.length, -1));
    return 'done';
  }
  if (verb === 'p') line.replace(end, end, `\n${copies.slice(0, -1)}`);
  else line.replace(start, start, copies);
  line.moveTo(indentEnd(line.state.text, verb === 'p' ? end + 1 : start));
  return 'done';
};

const join: Change = (line, { text, cursor, count }) => {
  const [start, end] = [
    lineStart(text, cursor),
    lineEnd(text, lineAt(text, cursor, Math.max(count - 1, 1))),
  ];
  const [first = '', ...rest] = text.slice(start, end).split('\n');
  if (rest.length === 0) return 'failed';
  let joined = first;
  let seam = 0;
  for (const next of rest.map((each) => each.replace(/^[ \t]+/, ''))) {
    seam = joined.length;
    joined += /\S/.test(joined.slice(-1)) && /^[^)]/.test(next) ? ` ${next}` : next;
  }
  line.replace(start + first.length, end, joined.slice(first.length));
  line.moveTo(start + seam);
  return 'done';
};

const replaceCharacters: Change = (line, { text, cursor, count, character }) => {
  const end = lineEnd(text, cursor);
  if (step(text, cursor, count - 1, end) === end) return 'failed';
  const added = character === '\r' || character === '\n' ? '\n' : character.repeat(count);
  line.replace(cursor, step(text, cursor, count), added);
  line.moveTo(cursor + added.length - (added === '\n' ? 0 : character.length));
  return 'done';
};

const switchCase: Change = (line, { text, cursor, count }) => {
  const end = step(text, cursor, count, lineEnd(text, cursor));
  const switched = text
    .slice(cursor, end)
    .replace(/(\p{Lu})|\p{Ll}/gu, (letter, upper) =>
      upper ? letter.toLowerCase() : letter.toUpperCase(),
    );
  line.replace(cursor, end, switched);
  return 'done';
};

const insertAt =
  (place: (text: string, cursor: number) => number): Change =>
  (line, { text, cursor }) => {
    line.moveTo(place(text, cursor));
    return 'insert';
  };

const openLine: Change = (line, { text, cursor, verb }) => {
  const at = (verb === 'o' ? lineEnd : lineStart)(text, cursor);
  line.replace(at, at, '\n');
  if (verb === 'O') line.moveTo(at);
  indentLine(line);
  return 'insert';
};

export const CHANGES: Readonly<Record<string, Change>> = {
  c: operate,
  d: operate,
  y: operate,
  p: put,
  P: put,
  J: join,
  r: replaceCharacters,
  '~': switchCase,
  a: insertAt((text, cursor) => step(text, cursor, 1, lineEnd(text, cursor))),
  i: insertAt((_, cursor) => cursor),
  A: insertAt(lineEnd),
  I: insertAt(indentEnd),
  o: openLine,
  O: openLine,
};
