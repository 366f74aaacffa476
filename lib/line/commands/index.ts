import type { Engine } from '../../engine/engine';
import { completionCommands } from '../completion/commands';
import type { Command } from '../line';
import { DISPLAY_COMMANDS } from './display';
import { editInEditor } from './external-editor';
import { LINE_COMMANDS } from './lines';
import { VI_LINE_COMMANDS } from './text';

let commands: Record<string, Command> | undefined;

/** One of those in names.ts. */
export function builtInCommand(engine: Engine, name: string): Command | undefined {
  commands ??= {
    ...LINE_COMMANDS,
    ...VI_LINE_COMMANDS,
    ...DISPLAY_COMMANDS,
    ...completionCommands(engine),
    'edit-in-editor': editInEditor,
  };
  return commands[name];
}

/** On libedit these are the package's too. */
const IMITATED = [
  'delete-char-or-list',
  'insert-completions',
  'menu-complete-backward',
  'possible-completions',
  'vi-complete',
];

const BUILT_IN = `
  accept-line clear-display clear-screen complete edit-in-editor end-of-line forward-char
  history-search-backward history-search-forward history-substring-search-backward
  history-substring-search-forward insert-newline menu-complete next-history
  next-history-by-prefix old-menu-complete page-down page-up previous-history
  previous-history-by-prefix redraw-current-line vi-first-line vi-join-lines vi-open-line-above
  vi-open-line-below`;

/** The commands that the package adds to the library, or stands in front of. */
export function builtInNames(engine: Engine): string[] {
  return [...BUILT_IN.trim().split(/\s+/), ...(engine.completion ? [] : IMITATED)];
}
