import { clip, textWidth } from '../../terminal/text';
import type { Command, Line } from '../line';
import { isComplete } from '../settings';

/** Where the last move by line ended, and the column it was aiming for. */
const aims = new WeakMap<Line, { cursor: number; column: number }>();

/** Moves up to `distance` lines down, or up if negative. Returns whether there was a line to go to. */
function moveByLines(line: Line, distance: number): boolean {
  const { text, cursor } = line.state;
  const lineStart = (index: number): number =>
    index === 0 ? 0 : text.lastIndexOf('\n', index - 1) + 1;
  const origin = lineStart(cursor);
  let start = origin;
  for (let left = Math.abs(distance); left > 0; left--) {
    const next =
      distance < 0 ? (start > 0 ? lineStart(start - 1) : -1) : text.indexOf('\n', start) + 1 || -1;
    if (next < 0) break;
    start = next;
  }
  if (start === origin) return false;
  const aim = aims.get(line);
  const column = aim?.cursor === cursor ? aim.column : textWidth(text.slice(origin, cursor));
  const end = text.indexOf('\n', start);
  line.moveTo(start + clip(text.slice(start, end < 0 ? undefined : end), column).length);
  aims.set(line, { cursor: line.state.cursor, column });
  return true;
}

/** A key that moves within a text of several lines, and through history from its first or last. */
function byLineOr(fallback: string, distance: (line: Line, count: number) => number): Command {
  return (line, count) => (moveByLines(line, distance(line, count)) ? undefined : fallback);
}

const page = (line: Line): number => line.view.size.rows - 1;

function acceptLine(line: Line): string | undefined {
  const { text, cursor } = line.state;
  if (line.settings.mask === undefined) {
    if (line.settings.continueOnBackslash && text.endsWith('\\')) {
      return void line.replace(text.length - 1, text.length, '\n');
    }
    const complete = isComplete(line.settings, text);
    if (line.outcome) return undefined;
    // In vi's command mode the cursor rests on the last character, not after it.
    const atEnd = cursor >= text.length - 1 && line.library.inViCommandMode();
    if (!complete)
      return void (atEnd ? line.replace(text.length, text.length, '\n') : line.insert('\n'));
  }
  line.drawForEnter();
  return 'accept-line';
}

export const LINE_COMMANDS: Record<string, Command> = {
  'accept-line': acceptLine,
  'insert-newline': (line) => line.insert('\n'),
  'page-up': byLineOr('previous-history', (line) => -page(line)),
  'page-down': byLineOr('next-history', page),
};

for (const name of [
  'previous-history',
  'history-search-backward',
  'history-substring-search-backward',
]) {
  LINE_COMMANDS[name] = byLineOr(name, (_, count) => -count);
}
for (const name of ['next-history', 'history-search-forward', 'history-substring-search-forward']) {
  LINE_COMMANDS[name] = byLineOr(name, (_, count) => count);
}
