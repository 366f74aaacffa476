// The commands that work by line and by whole character, where an engine's own would not.
import { EDITING_COMMANDS, isSimpleText } from '../../engine/text/emacs';
import { ORIGINAL } from '../../native/addon';
import type { Command, Line } from '../line';
import type { NextCommand } from '../task';
import { runVi, viKeyFor } from '../vi/parser';

function engineIsEnough(action: string, text: string): boolean {
  // GNU readline 7.0 corrupts a character past Latin-1 when it changes the case of a word.
  const changesCase = /^(?:capitalize|downcase|upcase)-word$/.test(action);
  return isSimpleText(text) && !(changesCase && /[^\0-\xff]/.test(text));
}

/** Runs a command of engine/text/emacs.ts, or returns `ORIGINAL` to let the engine run its own. */
export function runTextCommand(line: Line, action: string): NextCommand {
  const request = line.engine.command();
  const viKey = viKeyFor(line, action);
  if (viKey) return runVi(line, viKey, request);
  const command = EDITING_COMMANDS[action];
  // libedit and the built-in engine run `EDITING_COMMANDS` themselves.
  if (!command || !line.engine.capabilities.inputrc || engineIsEnough(action, line.state.text))
    return ORIGINAL;
  // At the end of the text, the library's command may have another meaning, such as to list matches.
  if (command(line.engine, request) === false)
    return action === 'delete-char' ? ORIGINAL : line.ring();
  return undefined;
}

/**
 * Runs the text command if the text needs it, and otherwise returns the engine's command by name.
 */
export function textCommandOrOwn(line: Line, action: string): NextCommand {
  const result = engineIsEnough(action, line.state.text) ? ORIGINAL : runTextCommand(line, action);
  return result === ORIGINAL ? action : result;
}

/** Makes a command that rings the bell on a single line, unless `alsoIf` returns true. */
const withSeveralLines =
  (action: string, alsoIf?: (line: Line) => unknown): Command =>
  (line) =>
    line.state.text.includes('\n') || alsoIf?.(line) ? runTextCommand(line, action) : line.ring();

export const VI_LINE_COMMANDS: Record<string, Command> = {
  'vi-open-line-below': withSeveralLines('o', (line) => line.settings.isComplete),
  'vi-open-line-above': withSeveralLines('O', (line) => line.settings.isComplete),
  'vi-first-line': withSeveralLines('g'),
  'vi-join-lines': withSeveralLines('J'),
};
