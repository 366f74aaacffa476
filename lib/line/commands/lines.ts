import { PrefixSearch } from '../../engine/history-search';
import { atColumn, lineAt, lineEnd, lineStart, restingPlace } from '../../engine/text/lines';
import { textWidth } from '../../terminal/text';
import { breakLine } from '../indentation';
import type { Command, Line } from '../line';
import { isComplete } from '../settings';

/** Moves up to `distance` lines down, or up if negative. Returns whether there was a line to go to. */
function moveByLines(line: Line, distance: number): boolean {
  const { text, cursor } = line.state;
  const origin = lineStart(text, cursor);
  const start = lineAt(text, cursor, distance);
  if (start === origin) return false;
  const { aim } = line.memory;
  const column = aim?.cursor === cursor ? aim.column : textWidth(text.slice(origin, cursor));
  const reached = atColumn(text, start, column);
  line.moveTo(line.engine.inViCommandMode() ? restingPlace(text, reached) : reached);
  line.memory.aim = { cursor: line.state.cursor, column };
  return true;
}

function browse(line: Line, command: string): string {
  line.memory.isBrowsing = true;
  return command;
}

/** Makes a command that moves between lines, and runs `command` from the first or last line. */
function byLineOr(command: string, distance: (line: Line, count: number) => number): Command {
  return (line, count) =>
    moveByLines(line, distance(line, count)) ? undefined : browse(line, command);
}

/** Runs a search to its end. A REPL's history is short enough for one turn of the event loop. */
function runToEnd<Result>(search: Generator<void, Result, void>): Result {
  for (let step = search.next(); ; step = search.next()) if (step.done) return step.value;
}

/** Makes Node's Up or Down, which searches history for any typed text before the cursor. */
function byPrefixOr(command: string, direction: 1 | -1): Command {
  return (line, count) => {
    if (moveByLines(line, direction * count)) return undefined;
    const { text, cursor } = line.state;
    const { history } = line.engine;
    const search = (line.memory.prefixSearch ??= new PrefixSearch());
    const isRecalled = (): boolean =>
      runToEnd(history.find(text, 0, 'older', (entry) => entry === text)) !== undefined;
    const isTyped = cursor > 0 && !(line.memory.isBrowsing && isRecalled());
    if (!isTyped && !search.hasShown(text)) return browse(line, command);
    const found = runToEnd(
      search.step(direction < 0 ? 'backward' : 'forward', history, line.state),
    );
    if (found === undefined) return undefined;
    return line.replace(0, text.length, found);
  };
}

const page = (line: Line): number => line.view.line.size.rows - 1;

function insertNewline(line: Line): void {
  line.engine.asOneChange(() => breakLine(line));
}

/** Inserts the completion that Enter accepts, unless it would leave the text unfinished. */
function acceptCompletion(line: Line): void {
  const { settings, state, lastPaste } = line;
  // A pasted word is already whole.
  if (lastPaste !== '' && state.text.endsWith(lastPaste)) return;
  const rest = settings.beforeEnter?.(state);
  if (rest && isComplete(settings, state.text + rest)) line.insert(rest);
}

function acceptLine(line: Line): string | undefined {
  const { text, cursor } = line.state;
  if (line.settings.mask === undefined) {
    if (line.settings.continueOnBackslash && text.endsWith('\\')) {
      return void line.replace(text.length - 1, text.length, '\n');
    }
    const complete = isComplete(line.settings, text);
    if (line.outcome) return undefined;
    if (!complete) {
      const end = lineEnd(text, cursor);
      // In vi's command mode the cursor rests on the last character, not after it.
      if (line.engine.inViCommandMode() && cursor >= restingPlace(text, end)) line.moveTo(end);
      return void insertNewline(line);
    }
  }
  acceptCompletion(line);
  line.drawForEnter();
  return 'accept-line';
}

export const LINE_COMMANDS: Record<string, Command> = {
  'accept-line': acceptLine,
  'insert-newline': insertNewline,
  'previous-history-by-prefix': byPrefixOr('previous-history', -1),
  'next-history-by-prefix': byPrefixOr('next-history', 1),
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
