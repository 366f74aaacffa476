import { accessSync, constants } from 'node:fs';
import type { Engine } from '../engine/engine';
import { checkText } from '../support/check';
import { absolutePath } from '../support/home';
import { warnOnce } from '../support/warn';
import { type FileName, pathOf } from './arguments';
import { theCore } from './core';

/** Matches the inputrc and editrc lines that bind Tab to completion. */
const TAB_COMPLETES = /^\s*(?:(?:tab|"\\t"|"\\C-i")\s*:\s*complete|bind\s+\^I\s+rl_complete)\s*$/i;

let lastFile: string | undefined;

/** Applies a change to the keymap. As in Python, its errors are only warnings on stderr. */
function change(apply: (engine: Engine) => string): void {
  theCore().keymap.change(undefined, (engine) => warnOnce(apply(engine)));
}

/** Applies one line of inputrc, such as `tab: complete`. On libedit, editrc syntax works too. */
export function parse_and_bind(line: string): void {
  checkText(line, 'line');
  const bindsTab = TAB_COMPLETES.test(line);
  change((engine) => engine.parse(bindsTab ? 'tab: complete' : line));
}

/** Reads an init file. The default is the last file read, which at first is the user's own. */
export function read_init_file(filename?: FileName): void {
  const named = pathOf(filename);
  const path = named === undefined ? (lastFile ?? theCore().keymap.initFile) : absolutePath(named);
  // Access is checked now, since the change is deferred while another editor reads.
  if (path !== undefined) accessSync(path, constants.R_OK);
  if (path === undefined) return;
  change((engine) => engine.readInitFile(path));
  lastFile = path;
}
