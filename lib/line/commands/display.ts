import { CLEAR_SCREEN, CLEAR_SCROLLBACK } from '../../terminal/ansi';
import type { Command } from '../edit';

function clearing(sequence: string): Command {
  return ({ view, engine: { screen } }) => {
    view.erase();
    if (!screen.dumb) screen.write(sequence);
  };
}

function acceptHintOr(fallback: string): Command {
  return (edit) => {
    const hint = edit.settings.hint ? edit.scenes.hintFor(edit.state) : '';
    if (hint === '' || edit.outcome) return fallback;
    return edit.insert(hint);
  };
}

/** The library's own versions know nothing of what the package draws. */
export const DISPLAY_COMMANDS: Record<string, Command> = {
  'clear-screen': clearing(CLEAR_SCREEN),
  'clear-display': clearing(CLEAR_SCREEN + CLEAR_SCROLLBACK),
  'redraw-current-line': clearing(''),
  'forward-char': acceptHintOr('forward-char'),
  'end-of-line': acceptHintOr('end-of-line'),
};
