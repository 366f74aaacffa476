import type { Library } from '../../native/library';
import { completionCommands } from '../completion/commands';
import type { Command } from '../line';
import { DISPLAY_COMMANDS } from './display';
import { editInEditor } from './external-editor';
import { LINE_COMMANDS } from './lines';
import { VI_LINE_COMMANDS } from './text';

export { offerMatches, showListed } from '../completion/offer';
export { textCommand } from './text';

let commands: Record<string, Command> | undefined;

/** One of those in names.ts. */
export function builtInCommand(library: Library, name: string): Command | undefined {
  commands ??= {
    ...LINE_COMMANDS,
    ...VI_LINE_COMMANDS,
    ...DISPLAY_COMMANDS,
    ...completionCommands(library),
    'edit-in-editor': editInEditor,
  };
  return commands[name];
}
