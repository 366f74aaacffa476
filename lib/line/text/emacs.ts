// The commands of emacs mode and of vi's insert mode, by line and by character.
import { ORIGINAL } from '../../native/addon';
import type { Command, Line } from '../line';
import { erasedFrom, hasJoinedCharacters, skip, step } from './characters';
import { lineEnd, lineStart } from './lines';

/** Where a command leads from the cursor. */
type Reach = (text: string, cursor: number, count: number) => number;

/** Only libedit's word commands come here, and these are its words. */
const isWord = (first: string): boolean => /[\p{L}\p{N}*?_\-.[\]~=]/u.test(first);
const isBlank = (first: string): boolean => /\s/.test(first);

const words =
  (direction: 1 | -1, belongs: (first: string) => boolean): Reach =>
  (text, cursor, count) => {
    let index = cursor;
    for (let left = Math.min(Math.max(count, 1), text.length); left > 0; left--) {
      index = skip(text, index, direction, (first) => !belongs(first));
      index = skip(text, index, direction, belongs);
    }
    return index;
  };

/** To one end of the line; from there, over the newline. */
const restOfLine: Reach = (text, cursor, count) => {
  const end = (count < 0 ? lineStart : lineEnd)(text, cursor);
  return end === cursor ? step(text, cursor, count < 0 ? -1 : 1) : end;
};

const reversed =
  (reach: Reach): Reach =>
  (text, cursor, count) =>
    reach(text, cursor, -count);

function remove(line: Line, from: number, to: number, kills: boolean): void {
  const [start, end] = [Math.min(from, to), Math.max(from, to)];
  if (kills) line.engine.addKill(line.state.text.slice(start, end), to < from);
  line.replace(start, end, '');
}

const move =
  (reach: Reach): Command =>
  (line, count) =>
    line.moveTo(reach(line.state.text, line.state.cursor, count));

const kill =
  (reach: Reach): Command =>
  (line, count) =>
    remove(line, line.state.cursor, reach(line.state.text, line.state.cursor, count), true);

/** With a count it kills, and at the end of the text the library's command has other meanings. */
const erase =
  (reach: Reach): Command =>
  (line, count) => {
    const { text, cursor } = line.state;
    const to = reach(text, cursor, count);
    return to === cursor ? ORIGINAL : remove(line, cursor, to, count !== 1);
  };

const transpose: Command = (line, count) => {
  const { text, cursor } = line.state;
  const middle = cursor === text.length ? step(text, cursor, -1) : cursor;
  const [start, end] = [step(text, middle, -1), step(text, middle, Math.max(count, 1))];
  if (start === middle) return line.ring();
  const swapped = text.slice(middle, end) + text.slice(start, middle);
  line.engine.asOneChange(() => line.replace(start, end, swapped));
};

const BY_LINE: Record<string, Command> = {
  'beginning-of-line': move(lineStart),
  'end-of-line': move(lineEnd),
  'kill-line': kill(restOfLine),
  'backward-kill-line': kill(reversed(restOfLine)),
  'kill-whole-line': (line) => {
    const { text, cursor } = line.state;
    const [start, end] = [lineStart(text, cursor), lineEnd(text, cursor)];
    remove(line, start, start === end ? step(text, end, 1) : end, true);
  },
  'unix-word-rubout': kill(words(-1, (first) => !isBlank(first))),
};

const BY_CHARACTER: Record<string, Command> = {
  'forward-char': move(step),
  'backward-char': move(reversed(step)),
  'delete-char': erase(step),
  'backward-delete-char': erase((text, cursor, count) =>
    count === 1 ? erasedFrom(text, cursor) : step(text, cursor, -count),
  ),
  'transpose-chars': transpose,
  'forward-word': move(words(1, isWord)),
  'backward-word': move(words(-1, isWord)),
  'kill-word': kill(words(1, isWord)),
  'backward-kill-word': kill(words(-1, isWord)),
};

/** The command for `action`, unless the library's own is right for this text. */
export function emacsCommand(action: string, text: string): Command | undefined {
  const byLine = BY_LINE[action];
  if (byLine) return text.includes('\n') ? byLine : undefined;
  return hasJoinedCharacters(text) ? BY_CHARACTER[action] : undefined;
}
