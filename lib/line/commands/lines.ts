import { clip, textWidth } from '../../terminal/text';
import type { Command, Edit } from '../edit';
import { isComplete } from '../../editor/prompts';

/** Where the last move by line ended, and the column it was aiming for. */
const aims = new WeakMap<Edit, { cursor: number; column: number }>();

/** Moves up to `distance` lines down, or up if negative. Returns whether there was a line to go to. */
function moveByLines(edit: Edit, distance: number): boolean {
  const { text, cursor } = edit.state;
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
  const aim = aims.get(edit);
  const column = aim?.cursor === cursor ? aim.column : textWidth(text.slice(origin, cursor));
  const end = text.indexOf('\n', start);
  edit.moveTo(start + clip(text.slice(start, end < 0 ? undefined : end), column).length);
  aims.set(edit, { cursor: edit.state.cursor, column });
  return true;
}

/** A key that moves within a text of several lines, and through history from its first or last. */
function byLineOr(fallback: string, distance: (edit: Edit, count: number) => number): Command {
  return (edit, count) => (moveByLines(edit, distance(edit, count)) ? undefined : fallback);
}

const page = (edit: Edit): number => edit.view.size.rows - 1;

function acceptLine(edit: Edit): string | undefined {
  const { text, cursor } = edit.state;
  if (edit.settings.mask === undefined) {
    if (edit.settings.continueOnBackslash && text.endsWith('\\')) {
      return void edit.replace(text.length - 1, text.length, '\n');
    }
    const complete = isComplete(edit.settings, text);
    if (edit.outcome) return undefined;
    // In vi's command mode the cursor rests on the last character, not after it.
    const atEnd = cursor >= text.length - 1 && edit.library.inViCommandMode();
    if (!complete)
      return void (atEnd ? edit.replace(text.length, text.length, '\n') : edit.insert('\n'));
  }
  edit.drawForEnter();
  return 'accept-line';
}

export const LINE_COMMANDS: Record<string, Command> = {
  'accept-line': acceptLine,
  'insert-newline': (edit) => edit.insert('\n'),
  'page-up': byLineOr('previous-history', (edit) => -page(edit)),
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
