// The editing commands of emacs mode and of vi's insert mode, with GNU readline's names and results.
// Each works by whole characters, and within the cursor's line of a text of several lines.
import type { EditableText, Text } from '../engine';
import { erasedFrom, hasJoinedCharacters, skip, startOfCharacter, step } from './characters';
import { lineEnd, lineStart } from './lines';

/** A command returns false if it can do nothing, which rings the bell. */
type EditingCommand = (
  target: EditableText,
  argument: { count: number; counted: boolean },
) => void | false;

/** Returns the index that a command moves to. A negative count reverses the direction. */
type Reach = (text: string, cursor: number, count: number) => number;

export const isWordCharacter = (first: string): boolean => /[\p{L}\p{N}]/u.test(first);

const overWords =
  (belongs: (first: string) => boolean): Reach =>
  (text, cursor, count) => {
    const direction = count < 0 ? -1 : 1;
    let index = cursor;
    for (let left = Math.min(Math.abs(count), text.length); left > 0; left--) {
      index = skip(text, index, direction, (first) => !belongs(first));
      index = skip(text, index, direction, belongs);
    }
    return index;
  };

const byWords = overWords(isWordCharacter);
const byBlanks = overWords((first) => !/[ \t\n]/.test(first));

/** Moves to one end of the line, or over the newline if the cursor is already there. */
const restOfLine: Reach = (text, cursor, count) => {
  const end = (count < 0 ? lineStart : lineEnd)(text, cursor);
  return end === cursor ? step(text, cursor, count < 0 ? -1 : 1) : end;
};

const reversed =
  (reach: Reach): Reach =>
  (text, cursor, count) =>
    reach(text, cursor, -count);

export function removeText(target: EditableText, from: number, to: number, kills: boolean): void {
  const [start, end] = [Math.min(from, to), Math.max(from, to)];
  if (kills) target.addKill(target.state().text.slice(start, end), to < from);
  target.replace(start, end, '');
}

const move =
  (reach: Reach): EditingCommand =>
  (target, { count }) =>
    target.setCursor(reach(target.state().text, target.state().cursor, count));

/** Makes a command that moves by characters. Only these ring at an end of the text. */
const moveOrRing =
  (reach: Reach): EditingCommand =>
  (target, { count }) => {
    const { text, cursor } = target.state();
    const to = reach(text, cursor, count);
    return (to !== cursor || count === 0) && target.setCursor(to);
  };

const kill =
  (reach: Reach): EditingCommand =>
  (target, { count }) => {
    const { text, cursor } = target.state();
    removeText(target, cursor, reach(text, cursor, count), true);
  };

/** Makes a command that deletes. With a typed count, the text goes to the kill ring. */
const erase =
  (reach: Reach): EditingCommand =>
  (target, { count, counted }) => {
    const { text, cursor } = target.state();
    const to = reach(text, cursor, count);
    return to !== cursor && removeText(target, cursor, to, counted);
  };

const changeCase =
  (change: (words: string) => string): EditingCommand =>
  (target, { count }) => {
    const { text, cursor } = target.state();
    const reached = byWords(text, cursor, count);
    const [start, end] = [Math.min(cursor, reached), Math.max(cursor, reached)];
    target.asOneChange(() => target.replace(start, end, change(text.slice(start, end))));
  };

const transposeCharacters: EditingCommand = (target, { count }) => {
  const { text, cursor } = target.state();
  const [first, last] = [lineStart(text, cursor), lineEnd(text, cursor)];
  const middle = cursor === last ? step(text, cursor, -1, first) : cursor;
  const start = step(text, middle, -1, first);
  const end = step(text, middle, Math.max(count, 1), last);
  if (start === middle) return false;
  return target.asOneChange(() => {
    target.replace(start, middle, '');
    target.replace(end - middle + start, end - middle + start, text.slice(start, middle));
  });
};

const transposeWords: EditingCommand = (target, { count }) => {
  const { text, cursor } = target.state();
  const end = byWords(text, cursor, count);
  const second = byWords(text, end, -1);
  const start = byWords(text, second, -count);
  const gap = byWords(text, start, 1);
  if (start === second || second < gap) return false;
  const swapped = text.slice(second, end) + text.slice(gap, second) + text.slice(start, gap);
  return target.asOneChange(() => target.replace(start, end, swapped));
};

/** Each typed code point is its own undo step, so this repeats until a whole character is gone. */
const undo: EditingCommand = (target, { count }) => {
  for (let left = count; left > 0; left--) {
    const { text } = target.state();
    const isHalfUndone = ({ text: now, cursor }: Text): boolean =>
      now.length < text.length && startOfCharacter(text, cursor) !== cursor;
    if (!target.undo()) return false;
    while (isHalfUndone(target.state()) && target.undo());
  }
  return undefined;
};

export const EDITING_COMMANDS: Readonly<Record<string, EditingCommand>> = {
  'backward-char': moveOrRing(reversed(step)),
  'backward-delete-char': erase((text, cursor, count) =>
    count === 1 ? erasedFrom(text, cursor) : step(text, cursor, -count),
  ),
  'backward-kill-line': kill(reversed(restOfLine)),
  'backward-kill-word': kill(reversed(byWords)),
  'backward-word': move(reversed(byWords)),
  'beginning-of-line': move(lineStart),
  'capitalize-word': changeCase((words) =>
    words.toLowerCase().replace(/(?<![\p{L}\p{N}\p{M}])\p{L}/gu, (first) => first.toUpperCase()),
  ),
  'delete-char': erase(step),
  'downcase-word': changeCase((words) => words.toLowerCase()),
  'end-of-line': move(lineEnd),
  'forward-char': moveOrRing(step),
  'forward-word': move(byWords),
  'kill-line': kill(restOfLine),
  'kill-whole-line': (target) => {
    const { text, cursor } = target.state();
    const [start, end] = [lineStart(text, cursor), lineEnd(text, cursor)];
    removeText(target, start, start === end ? step(text, end, 1) : end, true);
  },
  'kill-word': kill(byWords),
  'transpose-chars': transposeCharacters,
  'transpose-words': transposeWords,
  undo,
  'unix-line-discard': kill((text, cursor) => restOfLine(text, cursor, -1)),
  'unix-word-rubout': kill((text, cursor, count) => byBlanks(text, cursor, -Math.max(count, 1))),
  'upcase-word': changeCase((words) => words.toUpperCase()),
};

/**
 * Returns whether the text is one line with no joined characters, which a library edits correctly.
 */
export function isSimpleText(text: string): boolean {
  return !text.includes('\n') && !hasJoinedCharacters(text);
}
