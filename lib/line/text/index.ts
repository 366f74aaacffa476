// Loaded only for a text of several lines, or one with characters beyond Latin.
import { ORIGINAL } from '../../native/addon';
import type { Line } from '../line';
import type { Fallback, Task } from '../task';
import { emacsCommand } from './emacs';
import { runVi, viKeyFor } from './vi';

/** Does what a command of lib/native/text-commands.ts should, or answers `ORIGINAL`. */
export function runTextCommand(line: Line, action: string): Fallback | Task {
  const request = line.library.command();
  const viKey = viKeyFor(line, action);
  if (viKey) return runVi(line, viKey, request);
  const command = emacsCommand(action, line.state.text);
  return command ? command(line, request.count) : ORIGINAL;
}
