import { accessSync, constants } from 'node:fs';
import type { Engine } from '../engine/engine';
import { checkText } from '../support/check';
import { absolutePath } from '../support/home';
import { warnOnce } from '../support/warn';
import { type FileName, pathOf } from './arguments';
import { theCore } from './core';

/** Either library's way to make Tab complete. */
const TAB_COMPLETES = /^\s*(?:(?:tab|"\\t"|"\\C-i")\s*:\s*complete|bind\s+\^I\s+rl_complete)\s*$/i;

let lastFile: string | undefined;
let changes = 0;

/** `apply` gives the library's complaints, which in Python too go to stderr and stop nothing. */
function change(apply: (engine: Engine) => string): void {
  // None replaces an earlier one: what a line means depends on `set keymap` and `$if` before it.
  theCore().keymap.change(String(changes++), (engine) => warnOnce(apply(engine)));
}

/** Runs one line of inputrc, such as `tab: complete`; on libedit, of editrc too. */
export function parse_and_bind(line: string): void {
  checkText(line, 'line');
  const bindsTab = TAB_COMPLETES.test(line);
  change((engine) => engine.parse(bindsTab ? 'tab: complete' : line));
}

/** Reads an init file: by default the last one read, which at first is the user's own. */
export function read_init_file(filename?: FileName): void {
  const named = pathOf(filename);
  const path = named === undefined ? (lastFile ?? theCore().keymap.initFile) : absolutePath(named);
  // The change itself is put off while another editor reads, and then could not throw.
  if (path !== undefined) accessSync(path, constants.R_OK);
  if (path === undefined) return;
  change((engine) => engine.readInitFile(path));
  lastFile = path;
}
