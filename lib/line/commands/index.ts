import type { Library } from '../../native/library';
import { completionCommands } from '../completion/commands';
import type { Command } from '../line';
import { DISPLAY_COMMANDS } from './display';
import { editInEditor } from './external-editor';
import { LINE_COMMANDS } from './lines';
import { VI_LINE_COMMANDS } from './text';

/** The commands that the package adds to the library, or stands in front of. */
export function builtInCommands(library: Library): ReadonlyMap<string, Command> {
  return new Map(
    Object.entries({
      ...LINE_COMMANDS,
      ...VI_LINE_COMMANDS,
      ...DISPLAY_COMMANDS,
      ...completionCommands(library),
      'edit-in-editor': editInEditor,
    }),
  );
}
