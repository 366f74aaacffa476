// The sanitizers see only the addon. Valgrind sees the libraries too.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { test } from 'node:test';
import {
  ctrl,
  DOWN,
  ENTER,
  environmentFor,
  ESC,
  HOME,
  LEFT,
  meta,
  onBothLibraries,
  paste,
  ROOT,
  TAB,
  UP,
} from '../support/terminal.mjs';

const LONG = 'long words '.repeat(800);
const keys = (...each) => ({ bytes: [...Buffer.from(each.join(''))] });

const SCRIPTS = [
  {
    mode: 'emacs',
    steps: [
      keys(LONG, LEFT, 'x', ENTER),
      keys(paste(LONG), HOME, ctrl('k'), ctrl('y'), ctrl('y'), UP, DOWN, ' al', TAB, TAB, ENTER),
      keys(LONG, 'w', TAB, TAB, 'y', ' ', 'q', meta('*'), '\x1b[Z', ENTER),
      keys(ctrl('r'), 'xxx', ctrl('r'), 'long', ctrl('c'), UP, ctrl('w'), UP, UP, ENTER),
      { mask: true },
      keys(ENTER, LONG, ctrl('u'), '漢'.repeat(2000), ENTER),
    ],
  },
  {
    mode: 'vi',
    dressed: true,
    steps: [
      keys(paste(LONG), ESC, '0d$PPu'),
      { setText: 'short' },
      keys('A al', TAB, ENTER, ESC, '$C', ctrl('p'), 'edit', ESC, ENTER),
      keys(ESC, '/long', ENTER, '9999x', ESC, 'kkd'),
      { insert: LONG },
      { close: true },
    ],
  },
];

const PROGRAM = `(async () => {
  for (const script of JSON.parse(require('node:fs').readFileSync(0))) {
    const { backend, lines } = await require('./test/faults/play.cjs')(script);
    console.log(backend, lines.some((line) => line?.length > 8000) || script.mode === 'vi', lines.at(-1));
  }
})()`;

onBothLibraries('under valgrind', (backend) => {
  test('long lines and completion touch no memory that they should not', () => {
    // V8 scans its own stack conservatively, which valgrind takes for uninitialised reads.
    const flags = ['-q', '--error-exitcode=99', '--undef-value-errors=no'];
    const { status, stdout, stderr } = spawnSync(
      'valgrind',
      [...flags, process.execPath, '--jitless', '--no-expose-wasm', '-e', PROGRAM],
      {
        cwd: ROOT,
        env: environmentFor({ backend }),
        input: JSON.stringify(SCRIPTS),
        encoding: 'utf8',
      },
    );
    assert.equal(status, 0, stderr ?? 'valgrind is missing: sudo apt install valgrind');
    assert.equal(stdout, `${backend} true alive\n`.repeat(SCRIPTS.length));
  });
});
