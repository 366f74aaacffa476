// Runs each sample of the guide as its reader would.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { test } from 'node:test';
import { evaluate } from '../node/helpers.mjs';
import {
  ctrl,
  ENTER,
  environmentFor,
  ESC,
  launch,
  LEFT,
  onBothLibraries,
  ROOT,
  scratch,
  TAB,
  UP,
} from '../support/terminal.mjs';
import { codeBlocksOf } from './markdown.mjs';

const PAGE = 'docs/guide.md';
const lines = readFileSync(join(ROOT, PAGE), 'utf8').split('\n');
const headingAbove = (line) =>
  lines
    .slice(0, line)
    .findLast((each) => each.startsWith('## '))
    .slice(3);
const SAMPLES = new Map(codeBlocksOf(PAGE).map(({ line, code }) => [headingAbove(line), code]));

/** A folder in which the package is installed. */
function project(source) {
  const cwd = scratch({ 'app.mjs': source });
  mkdirSync(join(cwd, 'node_modules/.bin'), { recursive: true });
  symlinkSync(ROOT, join(cwd, 'node_modules/readline-native'));
  symlinkSync(join(ROOT, 'dist/command.js'), join(cwd, 'node_modules/.bin/readline-native'));
  symlinkSync(join(ROOT, 'node_modules/.bin/esbuild'), join(cwd, 'node_modules/.bin/esbuild'));
  return cwd;
}

const run = (code, backend) => launch(['app.mjs'], { backend, cwd: project(code) });

function inShell(script, source, options) {
  const cwd = project(source);
  const env = {
    PATH: `${join(cwd, 'node_modules/.bin')}:${process.env.PATH}`,
    NODE: process.execPath,
  };
  return launch(['--norc', '-c', script], { command: 'bash', cwd, env, ...options });
}

const ASKS = `import { createInterface } from 'node:readline';
createInterface(process.stdin, process.stdout).question('> ', console.log);`;

const USES = {
  'Use vi mode and search history by prefix': async (inputrc, backend) => {
    const options = { backend, inputrc, editrc: null, ready: /^>$/m };
    const term = await launch([join(ROOT, 'dist/command.js')], options);
    for (const text of ['123', '456']) await evaluate(term, text, text);
    await evaluate(term, `1${UP}${ESC}$x`, '12');
  },
  'Turn it on for every Node program': async (command, backend) => {
    const options = { backend, inputrc: '"\\C-t": "mine"', editrc: null };
    const term = await inShell(`${command}. ~/.bashrc; "$NODE" app.mjs`, ASKS, options);
    term.type(ctrl('t'));
    await term.is(['> mine']);
  },
  'Write a shell with multi-line statements, completion and history': async (code, backend) => {
    const term = await run(code, backend);
    term.type('sel', TAB, '1', ENTER, 'fr', TAB, 't;', ENTER);
    await term.is(['sql> select 1', '...   from t;', 'Running: select 1 from t;', 'sql>']);
    term.type(ctrl('d'));
    assert.equal((await term.exited()).code, 0);
    assert.match(
      readFileSync(join(term.home, '.sql_demo_history'), 'utf8'),
      /select 1\\n {2}from t;/,
    );
  },
  'Ask for a password': async (code, backend) => {
    const term = await run(code, backend);
    term.type('secret', ENTER);
    assert.equal((await term.exited()).code, 0);
    assert.deepEqual(term.rows, ['Password: ******', '6 characters']);
  },
  'Handle Ctrl-C': async (code, backend) => {
    const term = await run(code, backend);
    term.type('A', ctrl('c'));
    assert.deepEqual([(await term.exited()).code, term.rows.at(-1)], [130, 'Cancelled']);
  },
  'Stream output while the user types': async (code, backend) => {
    const term = await run(code, backend);
    term.type('why', ENTER, 'next', LEFT);
    await term.is(['you> why', 'You asked: why', 'you> next'], [8, 2]);
  },
  'Ask a question while stdin is piped': async (code, backend) => {
    const term = await inShell(`printf 'a\\nb\\n' | "$NODE" app.mjs`, code, { backend });
    term.type('y', ENTER);
    assert.equal((await term.exited()).code, 0);
    assert.deepEqual(term.rows, ['Keep these 2 names? y', 'a b']);
  },
  'Run a REPL on a socket': async (code, backend) => {
    const cwd = project(code);
    await launch(['app.mjs'], { backend, cwd, inputrc: '"\\C-t": "6 * 7"', editrc: null });
    const socket = connect(join(cwd, 'repl.sock'));
    let output = '';
    socket.on('data', (data) => (output += data)).write(`${ctrl('t')}\r.exit\r`);
    await once(socket, 'end');
    assert.match(output, /42\n/);
  },
  'Bundle a program': async (command, backend) => {
    const source = `import { LineEditor } from 'readline-native/editor'; console.log(new LineEditor().backend);`;
    const term = await inShell(`${command}"$NODE" out.mjs`, source, { backend });
    assert.equal((await term.exited()).code, 0);
    assert.match(term.rows.at(-1), new RegExp(`${backend}$`));
  },
  'Test a program that uses it': (code, backend) => {
    const options = { cwd: project(code), env: environmentFor({ backend }), encoding: 'utf8' };
    assert.match(execFileSync(process.execPath, ['app.mjs'], options), /pass 1\n/);
  },
};

test('every sample of the guide is run', () => {
  assert.deepEqual([...SAMPLES.keys()], Object.keys(USES));
});

onBothLibraries('the guide', (backend) => {
  for (const [heading, use] of Object.entries(USES))
    test(heading, () => use(SAMPLES.get(heading), backend));
});
