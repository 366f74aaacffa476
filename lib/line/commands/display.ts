import { CLEAR_SCREEN, CLEAR_SCROLLBACK } from '../../terminal/output/ansi';
import type { Command } from '../line';
import { textCommandOrOwn } from './text';

function acceptHintOr(fallback: string): Command {
  return (line) => {
    const hint = line.settings.hint ? line.scenes.hintFor(line.state) : '';
    if (line.outcome) return undefined;
    return hint === '' ? textCommandOrOwn(line, fallback) : line.insert(hint);
  };
}

/** The library's own versions know nothing of what the package draws. */
export const DISPLAY_COMMANDS: Record<string, Command> = {
  'clear-screen': (line, count) =>
    count === 1 ? line.view.clearScreen(CLEAR_SCREEN) : line.erase(),
  'clear-display': ({ view }) => view.clearScreen(CLEAR_SCREEN + CLEAR_SCROLLBACK),
  'redraw-current-line': (line) => line.erase(),
  'forward-char': acceptHintOr('forward-char'),
  'end-of-line': acceptHintOr('end-of-line'),
};
