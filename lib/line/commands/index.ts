import type { Engine } from '../../engine/engine';
import { runTabCommand, TAB_COMMANDS } from '../completion/commands';
import { IMITATIONS } from '../completion/imitation';
import type { Menu } from '../completion/menu';
import type { Command, Line } from '../line';
import type { NextCommand, Task } from '../task';
import { DISPLAY_COMMANDS } from './display';
import { editInEditor } from './external-editor';
import { LINE_COMMANDS } from './lines';
import { VI_LINE_COMMANDS } from './text';

const COMMANDS: Readonly<Record<string, Command>> = {
  ...LINE_COMMANDS,
  ...VI_LINE_COMMANDS,
  ...DISPLAY_COMMANDS,
  'edit-in-editor': editInEditor,
};

/** Returns the names of the commands that the package adds to an engine, or wraps. */
export function builtInNames({ completion }: Engine): string[] {
  return [...Object.keys({ ...COMMANDS, ...(!completion && IMITATIONS) }), ...TAB_COMMANDS];
}

export function runBuiltInCommand(
  line: Line,
  menu: Menu,
  name: string,
  count: number,
): NextCommand | Task {
  if (TAB_COMMANDS.includes(name)) return runTabCommand(line, menu, name, count);
  return (COMMANDS[name] ?? IMITATIONS[name])?.(line, count);
}
