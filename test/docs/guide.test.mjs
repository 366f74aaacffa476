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
  DOWN,
  ENTER,
  environmentFor,
  ESC,
  launch,
  LEFT,
  onBothLibraries,
  paste,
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

const run = (code, backend, args = []) =>
  launch(['app.mjs', ...args], { backend, cwd: project(code) });

/** Connects to the sample's socket. `receives` waits for text that comes after the last match. */
function client(path) {
  const socket = connect(path).setEncoding('utf8');
  const chunks = socket[Symbol.asyncIterator]();
  let unread = '';
  async function receives(text) {
    while (!unread.includes(text)) {
      const { value, done } = await chunks.next();
      assert.ok(!done, `The socket ended before ${text}`);
      unread += value;
    }
    unread = unread.slice(unread.indexOf(text) + text.length);
  }
  return { socket, receives };
}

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
  'Show a completion menu': async (code, backend) => {
    const term = await run(code, backend);
    term.type('/');
    await term.shows(/^> \/\n *\/help +list commands\n *\/quit +leave$/);
    term.type(DOWN, DOWN, ENTER);
    await term.is(['> /quit']);
    term.type(ENTER);
    assert.equal((await term.exited()).code, 0);
    assert.deepEqual(term.rows, ['> /quit', '/quit']);
  },
  'Show a status row': async (code, backend) => {
    const term = await run(code, backend);
    await term.is(['> Ask anything', '0 characters'], [2, 0]);
    term.type('why');
    await term.is(['> why', '3 characters'], [5, 0]);
    term.type(ENTER);
    assert.equal((await term.exited()).code, 0);
    assert.deepEqual(term.rows, ['> why', 'why']);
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
  'Stream a reply, and stop it with ESC': async (code, backend) => {
    const term = await run(code, backend);
    term.type('why', ENTER, 'next', LEFT);
    await term.is(['you> why', 'You asked: why', 'you> next'], [8, 2]);
    term.type(ctrl('e'), ' word'.repeat(100), ENTER);
    await term.shows('You asked: next');
    term.type(ESC);
    await term.shows(/\[stopped\]\nyou>$/);
  },
  'Ask for confirmation during a stream': async (code, backend) => {
    const term = await run(code, backend);
    term.type('tidy', ENTER, 'next', LEFT);
    const before = ['you> tidy', 'Planning: tidy'];
    await term.is([...before, 'Go ahead?']);
    term.type('y', ENTER);
    await term.is([...before, 'Go ahead? y', 'Done', 'you> next'], [8, 4]);
    term.type(ENTER);
    await term.shows(/Planning: next\nGo ahead\?$/);
    term.type(ctrl('c'));
    await term.shows(/Skipped\nyou>$/);
  },
  'Collapse a long paste': async (code, backend) => {
    const term = await run(code, backend);
    term.type(paste('see '), paste('a\rb\rc\rd\re'), ENTER);
    assert.equal((await term.exited()).code, 0);
    assert.deepEqual(term.rows, ['> see [paste 1: 5 lines]', 'see a', 'b', 'c', 'd', 'e']);
  },
  'Support screen readers': async (code, backend) => {
    await (await run(code, backend)).is(['>', 'Tab completes']);
    const dumb = await launch(['app.mjs'], { backend, cwd: project(code), env: { TERM: 'dumb' } });
    dumb.type('s');
    await dumb.is(['> s']);
    const term = await run(code, backend, ['--plain']);
    term.type('s');
    await term.is(['> s']);
    const { length } = term.output;
    term.type('t');
    await term.is(['> st']);
    assert.equal(term.output.slice(length), 't');
    term.type(TAB);
    await term.shows(/^start +stop\n> st$/m);
  },
  'Ask a question while stdin is piped': async (code, backend) => {
    const term = await inShell(`printf 'a\\nb\\n' | "$NODE" app.mjs`, code, { backend });
    term.type('y', ENTER);
    assert.equal((await term.exited()).code, 0);
    assert.deepEqual(term.rows, ['Keep these 2 names? y', 'a b']);
  },
  'Serve a socket or an SSH session': async (code, backend) => {
    const cwd = project(code);
    await launch(['app.mjs'], { backend, cwd, inputrc: '"\\C-t": "mine"', editrc: null });
    // Only the first client has the library, and so the inputrc.
    const clients = [];
    for (const [keys, reply] of [
      [ctrl('t'), 'MINE'],
      ['second', 'SECOND'],
    ]) {
      const { socket, receives } = client(join(cwd, 'app.sock'));
      clients.push(socket);
      await receives('100 columns');
      socket.write(`${ESC}OQ`);
      await receives('40 columns');
      socket.write(keys + ENTER);
      await receives(reply);
    }
    for (const socket of clients) socket.destroy();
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
