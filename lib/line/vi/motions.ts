// These are vi's motions, by line and by whole character.
import { firstAt, skip, startOfCharacter, step } from '../../engine/text/characters';
import { atColumn, indentEnd, lineAt, lineEnd, lineStart } from '../../engine/text/lines';

export interface Move {
  text: string;
  cursor: number;
  count: number;
  counted: boolean;
  /** The character that `f`, `F`, `t` and `T` search for. */
  character: string;
  /** The search is being repeated, so `t` does not stay where it is. */
  again?: boolean;
}

/** A whole command, as `.` repeats it. */
export interface ViCommand extends Omit<Move, 'text' | 'cursor'> {
  verb: string;
  motion: string;
}

export interface Motion {
  /** Returns the index to move to, or undefined if the motion fails. */
  reach(move: Move): number | undefined;
  /** What an operator takes besides the text between: the last character, or the whole lines. */
  takes?: 'last' | 'lines';
}

type Kind = (first: string) => 'blank' | 'word' | 'other';

const small: Kind = (first) =>
  /\s/.test(first) ? 'blank' : /[\p{L}\p{N}_]/u.test(first) ? 'word' : 'other';
const big: Kind = (first) => (/\s/.test(first) ? 'blank' : 'word');

function overBlanks(text: string, index: number, direction: 1 | -1): number {
  return skip(text, index, direction, (first) => big(first) === 'blank');
}

function overWord(text: string, index: number, direction: 1 | -1, kindOf: Kind): number {
  const kind = kindOf(firstAt(text, direction > 0 ? index : step(text, index, -1)));
  return skip(text, index, direction, (first) => kindOf(first) === kind);
}

function repeated(once: (text: string, index: number) => number): Motion['reach'] {
  return ({ text, cursor, count }) => {
    let index = cursor;
    for (let left = Math.min(count, text.length); left > 0; left--) index = once(text, index);
    return index;
  };
}

const nextWord = (kindOf: Kind): Motion => ({
  reach: repeated((text, index) => overBlanks(text, overWord(text, index, 1, kindOf), 1)),
});

const previousWord = (kindOf: Kind): Motion => ({
  reach: repeated((text, index) => overWord(text, overBlanks(text, index, -1), -1, kindOf)),
});

/** Moves to just after the end of a word. */
const pastWord = (kindOf: Kind): Motion => ({
  reach: repeated((text, index) => overWord(text, overBlanks(text, index, 1), 1, kindOf)),
});

const endOfWord = (kindOf: Kind): Motion => ({
  takes: 'last',
  reach: ({ text, cursor, ...rest }) =>
    step(text, pastWord(kindOf).reach({ ...rest, text, cursor: step(text, cursor, 1) }) ?? 0, -1),
});

const search = (direction: 1 | -1, stopsShort: boolean): Motion => ({
  ...(direction > 0 && { takes: 'last' }),
  reach: ({ text, cursor, count, character, again }) => {
    const limit = (direction > 0 ? lineEnd : lineStart)(text, cursor);
    let index = again && stopsShort ? step(text, cursor, direction, limit) : cursor;
    for (let left = count; left > 0;) {
      if (index === limit) return undefined;
      index = step(text, index, direction, limit);
      if (firstAt(text, index) === character) left--;
    }
    return stopsShort ? step(text, index, -direction) : index;
  },
});

const byLines = (direction: 1 | -1): Motion => ({
  takes: 'lines',
  reach: ({ text, cursor, count }) => {
    const start = lineAt(text, cursor, direction * count);
    return start === lineStart(text, cursor) ? undefined : start;
  },
});

const toLine = (otherwise: number): Motion => ({
  takes: 'lines',
  reach: ({ text, count, counted }) =>
    indentEnd(text, lineAt(text, 0, counted ? count - 1 : otherwise)),
});

const BRACKETS = '()[]{}';

/** Moves to the bracket that matches the first one at or after the cursor. */
const toPartner: Motion['reach'] = ({ text, cursor }) => {
  const start = cursor + text.slice(cursor).search(/[()[\]{}]|$/);
  const kind = start < text.length ? BRACKETS.indexOf(text.charAt(start)) : -1;
  const direction = kind % 2 === 0 ? 1 : -1;
  for (let at = start, depth = 0; kind >= 0 && at >= 0 && at < text.length; at += direction) {
    depth += Number(text[at] === BRACKETS[kind]) - Number(text[at] === BRACKETS[kind + direction]);
    if (depth === 0) return at;
  }
  return undefined;
};

export const MOTIONS: Readonly<Record<string, Motion>> = {
  h: { reach: ({ text, cursor, count }) => step(text, cursor, -count, lineStart(text, cursor)) },
  l: { reach: ({ text, cursor, count }) => step(text, cursor, count, lineEnd(text, cursor)) },
  0: { reach: ({ text, cursor }) => lineStart(text, cursor) },
  '^': { reach: ({ text, cursor }) => indentEnd(text, cursor) },
  $: { reach: ({ text, cursor, count }) => lineEnd(text, lineAt(text, cursor, count - 1)) },
  '|': { reach: ({ text, cursor, count }) => atColumn(text, cursor, count - 1) },
  '%': { takes: 'last', reach: toPartner },
  w: nextWord(small),
  W: nextWord(big),
  b: previousWord(small),
  B: previousWord(big),
  e: endOfWord(small),
  E: endOfWord(big),
  f: search(1, false),
  F: search(-1, false),
  t: search(1, true),
  T: search(-1, true),
  j: byLines(1),
  k: byLines(-1),
  g: toLine(0),
  G: toLine(Infinity),
  /** An operator's own key, as in `dd`. */
  line: { takes: 'lines', reach: ({ text, cursor, count }) => lineAt(text, cursor, count - 1) },
};

export interface Range {
  from: number;
  to: number;
  isLines: boolean;
}

/** Returns the range that `operator` works on. For whole lines it ends before the last newline. */
export function rangeOf(operator: string, name: string, move: Move): Range | undefined {
  const { text } = move;
  const cursor = startOfCharacter(text, move.cursor);
  const byWord = name === 'w' || name === 'W';
  // `cw` leaves the blanks after the word.
  const changesWord = byWord && operator === 'c' && big(firstAt(text, cursor)) !== 'blank';
  const motion = changesWord ? pastWord(name === 'w' ? small : big) : MOTIONS[name];
  const reached = motion?.reach({ ...move, cursor });
  if (reached === undefined) return undefined;
  const [from, to] = [Math.min(cursor, reached), Math.max(cursor, reached)];
  if (motion?.takes === 'lines')
    return { from: lineStart(text, from), to: lineEnd(text, to), isLines: true };
  if (motion?.takes === 'last')
    return { from, to: step(text, to, 1, lineEnd(text, to)), isLines: false };
  // A word motion that only reaches the front of a later line leaves that line alone.
  const spills = /^[wb]$/i.test(name) && lineStart(text, to) > from && to <= indentEnd(text, to);
  return { from, to: spills ? lineStart(text, to) - 1 : to, isLines: false };
}
