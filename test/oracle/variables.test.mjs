// Every variable of inputrc, against the real library.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { noPython } from '../python/helpers.mjs';
import { ctrl, DOWN, ENTER, ESC, LEFT, meta, TAB, UP } from '../support/keys.mjs';
import { askLibrary, compare, version } from './helpers.mjs';

const LIST_VARIABLES = `
library.rl_variable_dumper(1)
ctypes.CDLL(None).fflush(None)`;

/** For a variable that is no switch: a value that shows, and any other setting that it needs. */
const VALUES = {
  'active-region-end-color': '"\\e[0m"\nset enable-active-region on',
  'active-region-start-color':
    '"\\e[31m"\nset active-region-end-color "\\e[0m"\nset enable-active-region on',
  'bell-style': 'none',
  'comment-begin': '//',
  'completion-display-width': '20',
  'completion-map-case': 'on\nset completion-ignore-case on',
  'completion-prefix-display-length': '4',
  'completion-query-items': '3',
  'editing-mode': 'vi',
  'emacs-mode-string': '\\1\\e[1m\\2E\\1\\e[0m\\2\nset show-mode-in-prompt on',
  'history-size': '2',
  'isearch-terminators': '"o"',
  keymap: 'emacs-ctlx\n"\\C-x": backward-word\nset keymap emacs',
  'keyseq-timeout': '500000',
  'vi-cmd-mode-string': ':\nset editing-mode vi\nset show-mode-in-prompt on',
  'vi-ins-mode-string': '+\nset editing-mode vi\nset show-mode-in-prompt on',
};
/** Text is always UTF-8 here, as docs/keys.md says; these would have the library take it apart. */
const FOR_ASCII = ['byte-oriented', 'convert-meta', 'input-meta', 'meta-flag', 'output-meta'];

const MENU = ctrl('o');
const line = (...keys) => [...keys, ENTER];
const STEPS = [
  ...line(TAB, TAB, 'n'),
  ...line('no', TAB, TAB, ' my-', TAB, TAB, 'n'),
  ...line('lo', TAB, TAB, TAB, 'n', ' li', TAB, ' s', TAB, TAB),
  ...line('~/', TAB, 'n', ' notes.txt', LEFT.repeat(6), TAB),
  ...line('l', MENU, 'n'),
  ...line('l', MENU, MENU, MENU),
  ...line('f(a', ')', ' [b', ']', ctrl('v'), ctrl('a'), ...'x'.repeat(45), ctrl('a')),
  ...line(UP, LEFT.repeat(8), UP, 'X', UP, DOWN, DOWN, DOWN),
  ...line(UP, UP, UP),
  ...line(ctrl('r'), 'c', 'o', ctrl('e'), `${ctrl('x').repeat(2)}é`, LEFT),
  ...line('text', `${ESC}0`, 'i', meta('#')),
];

const variables = noPython ? [] : [...askLibrary(LIST_VARIABLES).matchAll(/^set (\S+) ?(.*)$/gm)];

test('the library lists its variables', { skip: noPython }, () => assert.ok(variables.length > 35));

const names = new Map([
  ...Object.keys(VALUES)
    .filter((name) => version >= 8.2 || !name.startsWith('active-region'))
    .map((name) => [name]),
  ...variables.map(([, name, value]) => [name, value]),
]);
for (const [name, usual] of noPython ? [] : names) {
  const value = VALUES[name] ?? { on: 'off', off: 'on' }[usual];
  test(`set ${name} ${value?.split('\n')[0]}`, async () => {
    assert.ok(value, 'VALUES needs a value for it');
    const steps = FOR_ASCII.includes(name) ? STEPS.slice(0, STEPS.indexOf(UP)) : STEPS;
    const options = {
      inputrc: `set ${name} ${value}\n"\\C-o": menu-complete`,
      files: true,
      env: { LS_COLORS: 'di=35:ex=1;33:ln=36:so=31:*.txt=32' },
    };
    await compare(steps, { ...options, rows: 8 });
    // input() does not wait for the answer to a question.
    if (name !== 'completion-query-items') await compare(steps, { ...options, blocking: false });
  });
}
