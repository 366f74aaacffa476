import { skip } from '../../engine/text/characters';
import { isWordCharacter } from '../../engine/text/emacs';
import { CLEAR_SCREEN, CLEAR_SCROLLBACK } from '../../terminal/output/ansi';
import type { Command } from '../line';
import { textCommandOrOwn } from './text';

/** Accepts the part of a hint that `partOf` returns. With no hint, the key moves the cursor as usual. */
function acceptHintOr(command: string, partOf = (hint: string): string => hint): Command {
  return (line) => {
    const hint = line.settings.hint ? line.scenes.hintFor(line.state) : '';
    if (line.outcome) return undefined;
    return hint === '' ? textCommandOrOwn(line, command) : line.insert(partOf(hint));
  };
}

function firstWordOf(hint: string): string {
  const start = skip(hint, 0, 1, (first) => !isWordCharacter(first));
  return hint.slice(0, skip(hint, start, 1, isWordCharacter));
}

/** These commands wrap the engine's own, which know nothing of what the package draws. */
export const DISPLAY_COMMANDS: Record<string, Command> = {
  'clear-screen': (line, count) =>
    count === 1 ? line.view.clearScreen(CLEAR_SCREEN) : line.erase(),
  'clear-display': ({ view }) => view.clearScreen(CLEAR_SCREEN + CLEAR_SCROLLBACK),
  'redraw-current-line': (line) => line.erase(),
  'forward-char': acceptHintOr('forward-char'),
  'forward-word': acceptHintOr('forward-word', firstWordOf),
  'end-of-line': acceptHintOr('end-of-line'),
};
