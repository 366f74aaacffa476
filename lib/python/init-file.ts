import { accessSync, constants } from 'node:fs';
import type { Engine } from '../engine/engine';
import { requireLibrary } from '../engine/select';
import { checkText } from '../support/check';
import { messageOf } from '../support/errors';
import { absolutePath } from '../support/home';
import { warnOnce } from '../support/warn';
import { type FileName, pathOf } from './arguments';
import { theCore } from './core';

/** Either library's way to make Tab complete, which on `node:readline` it does already. */
const TAB_COMPLETES = /^\s*(?:(?:tab|"\\t"|"\\C-i")\s*:\s*complete|bind\s+\^I\s+rl_complete)\s*$/i;

let lastFile: string | undefined;
let changes = 0;

/** A program can run without its key bindings, so a missing library only warns. */
function hasLibrary(call: string, warns = true): boolean {
  try {
    requireLibrary(call);
    return true;
  } catch (error) {
    if (warns) warnOnce(messageOf(error));
    return false;
  }
}

/** `apply` gives the library's complaints, which in Python too go to stderr and stop nothing. */
function change(call: string, apply: (engine: Engine) => string): void {
  // None replaces an earlier one: what a line means depends on `set keymap` and `$if` before it.
  theCore().keymap.change(call, String(changes++), (engine) => warnOnce(apply(engine)));
}

/** Runs one line of inputrc, such as `tab: complete`; on libedit, of editrc too. */
export function parse_and_bind(line: string): void {
  checkText(line, 'line');
  const bindsTab = TAB_COMPLETES.test(line);
  if (!hasLibrary('parse_and_bind', !bindsTab)) return;
  change('parse_and_bind', (engine) => engine.parse(bindsTab ? 'tab: complete' : line));
}

/** Reads an init file: by default the last one read, which at first is the user's own. */
export function read_init_file(filename?: FileName): void {
  const named = pathOf(filename);
  const path = named === undefined ? (lastFile ?? theCore().keymap.initFile) : absolutePath(named);
  // The change itself is put off while another editor reads, and then could not throw.
  if (path !== undefined) accessSync(path, constants.R_OK);
  if (!hasLibrary('read_init_file') || path === undefined) return;
  change('read_init_file', (engine) => engine.readInitFile(path));
  lastFile = path;
}
