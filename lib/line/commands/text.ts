import { ORIGINAL } from '../../native/addon';
import type { Command, Line } from '../line';
import type { NextCommand, Task } from '../task';
import { emacsCommand } from '../text/emacs';
import { runVi, viKeyFor } from '../text/vi';

/** For a command of the package's own, which has no original and so falls back by name. */
export function textCommandOrOwn(line: Line, action: string): NextCommand | Task {
  const result = /\n|[^\0-\u02ff]/.test(line.state.text) ? textCommand(line, action) : ORIGINAL;
  return result === ORIGINAL ? action : result;
}

/** On a single line the key stays unbound, unless the program reads texts of several lines. */
const openLine =
  (action: string): Command =>
  (line) =>
    line.state.text.includes('\n') || line.settings.isComplete
      ? textCommand(line, action)
      : line.ring();

export const VI_LINE_COMMANDS: Record<string, Command> = {
  'vi-open-line-below': openLine('o'),
  'vi-open-line-above': openLine('O'),
  'vi-first-line': (line) =>
    line.state.text.includes('\n') ? textCommand(line, 'g') : line.ring(),
  'vi-join-lines': (line) => {
    if (line.state.text.includes('\n')) return textCommand(line, 'J');
    return line.engine.backend === 'editline' ? 'history-search-forward' : line.ring();
  },
};

/** Does what a command of lib/native/text-commands.ts should, or answers `ORIGINAL`. */
export function textCommand(line: Line, action: string): NextCommand | Task {
  const request = line.engine.command();
  const viKey = viKeyFor(line, action);
  if (viKey) return runVi(line, viKey, request);
  const command = emacsCommand(action, line.state.text);
  return command ? command(line, request.count) : ORIGINAL;
}
