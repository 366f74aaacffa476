import type { Line } from '../line/line';
import type { Hooks } from '../line/settings';
import { eraseFrom } from '../terminal/output/ansi';
import { textWidth, withoutEscapes } from '../terminal/text';
import { functionOrNull } from './arguments';
import { theCore } from './core';

/** A function called with the matches' common prefix, the matches and the width of the longest. */
export type DisplayHook = (substitution: string, matches: string[], longest: number) => unknown;

let hook: DisplayHook | null = null;

/** Sets a function that shows the matches instead of the usual list, or removes it. */
export function set_completion_display_matches_hook(callback?: DisplayHook | null): void {
  hook = functionOrNull(callback, 'hook');
}

const lastRow = (text: string): string =>
  text.slice(Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r')) + 1);

/**
 * Runs `work`, which prints from the end of the line as in Python. A Python hook must reprint the
 * prompt and the line. Here the package redraws them, so any copy that the hook printed is erased.
 */
function withScreen(line: Line, work: () => void): void {
  const { view } = line;
  const { screen, above } = line.terminal;
  const { text } = line.state;
  const shown = lastRow(withoutEscapes(view.line.prompt) + text);
  view.leave(text, 'plain');
  const open = withoutEscapes(lastRow(shown + above.record(work)));
  if (open.trimEnd() === withoutEscapes(shown).trimEnd() && !screen.dumb) {
    screen.write(eraseFrom(Math.floor(Math.max(textWidth(open) - 1, 0) / view.line.size.columns)));
  } else if (open !== '') screen.write('\r\n');
  line.changed();
}

/** @internal */
export function matchDisplay(): Hooks['showMatches'] {
  const callback = hook;
  const { edit } = theCore();
  return callback && edit ? (...list) => withScreen(edit, () => callback(...list)) : undefined;
}
