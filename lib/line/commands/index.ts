import type { Command } from '../edit';
import { COMPLETION_COMMANDS } from './complete';
import { DISPLAY_COMMANDS } from './display';
import { editInEditor } from './external-editor';
import { LINE_COMMANDS } from './lines';

/** The commands that the package adds to the library, or stands in front of. */
export const BUILT_IN_COMMANDS: ReadonlyMap<string, Command> = new Map(
  Object.entries({
    ...LINE_COMMANDS,
    ...DISPLAY_COMMANDS,
    ...COMPLETION_COMMANDS,
    'edit-in-editor': editInEditor,
  }),
);
