import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { HistoryFile } from 'readline-native/history';
import {
  ctrl,
  ENTER,
  ESC,
  launch,
  LEFT,
  onBothLibraries,
  paste,
  RIGHT,
  ROOT,
  scratch,
  TAB,
  UP,
} from '../support/terminal.mjs';
import { evaluate, piped } from './helpers.mjs';

const COMMAND = join(ROOT, 'dist/command.js');
const OWN_FILE = '.readline_native_history';
const LOOP = 'fs.writeSync(1, "run" + "ning\\n"); while (true) {}';

const start = (options) => launch([COMMAND], { ...options, ready: /^>$/m });
const entries = (home) => new HistoryFile(join(home, OWN_FILE)).load();

async function interruptLoop(term) {
  await term.prompts();
  const before = term.rows.length;
  const since = () => term.rows.slice(before).join('\n');
  term.type(LOOP, ENTER);
  await term.until('the loop', () => since().includes('running'));
  term.type(ctrl('c'));
  await term.until('the error', () => since().includes('was interrupted'));
  await evaluate(term, '1 + 1', '2');
}

/** Runs the command as an npm script, from an interactive shell. */
async function underNpm(backend, script) {
  const cwd = scratch({ 'package.json': JSON.stringify({ scripts: { start: script } }) });
  const env = { PS1: '$ ', NODE: process.execPath, npm_config_update_notifier: 'false' };
  const term = await launch(['--norc', '--noediting'], { backend, command: 'bash', cwd, env });
  term.type('npm start --silent', ENTER);
  await term.shows('.help');
  return term;
}

onBothLibraries('the command', (backend) => {
  test('is a Node REPL', async () => {
    const term = await start({ backend });
    await evaluate(term, '6 * 7', '42');
    assert.equal(term.cell(0, 2).colour, 3);
    await evaluate(term, '_ + 1', '43');
    await evaluate(term, 'await new Promise((done) => setTimeout(done, 5, 7))', '7');
    await evaluate(term, 'require("readline-native/editor").LineEditor.name', "'LineEditor'");
    await evaluate(term, `process.env.EXPECTED_BACK${TAB}`, `'${backend}'`);
    await evaluate(term, '{ a: 1, b: 2 }', '{ a: 1, b: 2 }');
    await evaluate(term, 'nothing', 'Uncaught ReferenceError: nothing is not defined');
    await evaluate(term, '1 +* 2', /SyntaxError/);
    await evaluate(term, '.help', /Ctrl\+D to exit/);
    term.type('.editor\r[1,\r2]', ctrl('d'));
    await term.shows(/\[ 1, 2 \]\n>$/);
    term.type('.exit', ENTER);
    assert.deepEqual([(await term.exited()).code, term.bracketedPaste], [0, false]);
  });

  test('colours the line, hints from history, and prints above it', async () => {
    const term = await start({ backend });
    await evaluate(term, 'void process.on("SIGUSR2", () => console.log("tick"))', 'undefined');
    await evaluate(term, 'typeof "text"', "'string'");
    term.type('typeof "');
    await term.until('a hint', () => term.rows[5] === '> typeof "text"' && term.cursor[0] === 10);
    assert.deepEqual(
      [2, 9, 10].map((x) => term.cell(x, 5).colour),
      [5, 2, 8],
    );
    term.poke();
    await term.shows(/tick\n> typeof "text"$/);
    term.type(RIGHT, ENTER);
    await term.shows(/"text"\n'string'\n>$/);
  });

  test('honours NO_COLOR', async () => {
    const term = await start({ backend, env: { NO_COLOR: '1' } });
    await evaluate(term, 'typeof 1', "'number'");
    term.type('typ');
    await term.shows(/> typ$/);
    assert.doesNotMatch(term.output, /\x1b\[[\d;]*[1-9][\d;]*m/);
  });

  test('edits a function as one text, and recalls it whole', async () => {
    const term = await start({ backend });
    await evaluate(term, 'function f() {\r  return 1\r}', 'undefined');
    await evaluate(term, `${UP}${LEFT}${LEFT}0`, 'undefined');
    await evaluate(term, paste('const x = f()\rx\r  .toFixed(1)'), "'10.0'");
    await evaluate(term, '[\r.break\r3', '3');
    assert.deepEqual(entries(term.home).slice(0, 3), [
      'function f() {\n  return 1\n}',
      'function f() {\n  return 10\n}',
      'const x = f()\nx\n  .toFixed(1)',
    ]);
  });

  test('indents, and marks the matching bracket', async () => {
    const term = await start({ backend });
    term.type('if (1) {', ENTER, '[', ENTER, '`a', ENTER, 'b`', ENTER, ']');
    await term.shows(/^> if \(1\) \{\n\.{3} {3}\[\n\.{3} {5}`a\n\.{3} b`\n\.{3} {3}\]$/m);
    const isMarked = (x, y) =>
      term.emulator.buffer.active.getLine(y).getCell(x).isUnderline() !== 0;
    assert.deepEqual([isMarked(6, 2), isMarked(9, 1)], [true, false]);
    term.type(ENTER, '}', ENTER);
    await term.shows(/^\.{3} \}\n\[ 'a\\nb' \]\n>$/m);
    assert.equal(isMarked(9, 1), false);
  });

  test('gives the values for a paste that node gives', async () => {
    const text = [
      'let n = 1',
      '{ a: n }',
      '[n, 2].length',
      'nothing',
      '',
      'function f(',
      ') {',
      '}',
      '`',
      '${n}`',
      'await 7',
    ].join('\r');
    const values = (term) =>
      term.rows.slice(1).filter((row) => !/^(?:>|\.\.\.|\||Type )/.test(row));
    const [ours, node] = [await start({ backend }), await launch([], { ready: /^>$/m })];
    ours.type(paste(text), ENTER);
    node.type(text, ENTER);
    for (const term of [ours, node]) await term.shows(/^7\n>$/m);
    assert.deepEqual(values(ours), values(node));
    assert.equal(values(ours).length, 7);
    await evaluate(ours, paste('[n]\r  // why\r  .concat(2)\r  .length'), '2');
    await evaluate(ours, paste('if (!n) {\r}\relse 3'), '3');
  });

  test('completes file names and packages', async () => {
    const cwd = scratch({
      "notes/it's.txt": 'text',
      'setup.js': '"loaded"',
      'node_modules/left-pad/index.js': 'module.exports = 1',
      'node_modules/left-pad/package.json':
        '{ "exports": { ".": "./index.js", "./extra": "./index.js" } }',
      'node_modules/@scope/thing/index.js': 'module.exports = 2',
    });
    const term = await start({ backend, cwd });
    await evaluate(term, `fs.readFileSync('not${TAB}i${TAB}', 'utf8')`, "'text'");
    await evaluate(term, `require('left-${TAB}')`, '1');
    await evaluate(term, `require('left-pad/${TAB}') + 2`, '3');
    await evaluate(term, `require("@sc${TAB}t${TAB}")`, '2');
    await evaluate(term, `typeof import('node:query${TAB}').then`, "'function'");
    await term.shows("'node:querystring'");
    await evaluate(term, `.load set${TAB}`, "'loaded'");
  });

  test('has repl.repl, replDefaults and uncaughtException', async () => {
    const term = await start({ backend });
    await evaluate(term, 'repl.repl.backend', `'${backend}'`);
    await evaluate(term, 'util.inspect.replDefaults.depth = 0', '0');
    await evaluate(term, '[[1]]', '[ [Array] ]');
    await evaluate(
      term,
      'void process.on("uncaughtException", (e) => console.log("got", e))',
      'undefined',
    );
    await evaluate(term, 'throw "it"', 'got it');
  });

  test("takes Node's arguments, code or a script, and then prompts", async () => {
    const cwd = scratch({
      'first.cjs': 'globalThis.first = 1',
      'second.mjs': 'globalThis.second = 2',
      'lib/main.js': 'const fromScript = require("./part") + process.argv[2]',
      'lib/part.js': 'module.exports = "part "',
      'module.mjs': 'export const answer = await 42; console.log("ran")',
    });
    const run = (args, ready = /^>$/m) => launch([COMMAND, ...args], { backend, cwd, ready });
    const options = ['-r', './first.cjs', '--import=./second.mjs', '--experimental-vm-modules'];
    const term = await run([...options, '-e', 'const third = 3']);
    await evaluate(
      term,
      '[first, second, third, typeof vm.SourceTextModule]',
      "[ 1, 2, 3, 'function' ]",
    );
    await interruptLoop(term);
    term.type('process.exit(4)', ENTER);
    assert.equal((await term.exited()).code, 4);
    await evaluate(await run(['lib/main', '--mine']), 'fromScript', "'part --mine'");
    await evaluate(
      await run(['module.mjs'], 'ran'),
      'await new Promise(setImmediate), answer',
      '42',
    );
  });

  test('has vi mode', async () => {
    const term = await start({ backend, vi: true });
    await evaluate(term, `[1, 2,,${ESC}x\rA3]`, '[ 1, 2, 3 ]');
  });

  test('saves an entry before it runs, and finds it in the next run', async () => {
    const home = scratch();
    const killed = await start({ backend, home });
    killed.type('process.env.AGAIN ?? process.kill(process.pid, 9)', ENTER);
    assert.equal((await killed.exited()).signal, 9);
    const term = await start({ backend, home, env: { AGAIN: 'found' } });
    await evaluate(term, `${ctrl('r')}kill`, "'found'");
  });

  test('keeps the entries of two that take turns', async () => {
    const home = scratch();
    const both = [await start({ backend, home }), await start({ backend, home })];
    for (const number of [0, 1, 2, 3]) await evaluate(both[number % 2], `${number}`, `${number}`);
    for (const term of both) await (term.type(ctrl('d')), term.exited());
    assert.deepEqual(entries(home), ['0', '1', '2', '3']);
  });

  test('keeps a draft that Ctrl-C drops, for Up or Ctrl-Y', async () => {
    const term = await start({ backend });
    term.type('[1,', ENTER, '2');
    await term.shows('...   2');
    term.type(ctrl('c'));
    await evaluate(term, `${UP}]`, '[ 1, 2 ]');
    term.type('6 * 7');
    await term.shows('> 6 * 7');
    term.type(ctrl('c'));
    await evaluate(term, ctrl('y'), '42');
  });

  for (const [kind, send] of [
    ['a marked', (text) => paste(text) + ENTER],
    ['an unmarked', (text) => text.replaceAll('\n', ENTER) + ENTER],
  ]) {
    test(`drops the rest of ${kind} paste when Ctrl-C stops a loop in it`, async () => {
      const term = await start({ backend });
      term.type(send(`${LOOP}\nglobalThis.ran = true`));
      await term.shows('running');
      term.type(ctrl('c'));
      await term.shows('was interrupted');
      await evaluate(term, 'typeof ran', "'undefined'");
    });
  }

  test('survives Ctrl-C in a loop', async () => {
    const term = await start({ backend });
    await interruptLoop(term);
    await interruptLoop(term);
  });

  test('survives Ctrl-C and Ctrl-Z under npm, which passes signals on', async () => {
    const term = await underNpm(backend, `exec "$NODE" ${COMMAND}`);
    await interruptLoop(term);
    await interruptLoop(term);
    term.type('12', ctrl('z'));
    await term.shows(/^> 12$[^]*Stopped.*\n\$$/m);
    term.type('fg; echo status $?', ENTER);
    await term.prompts('> 12');
    term.type('3', ENTER, 'process.exit(3)', ENTER);
    await term.shows(/^123$[^]*status 3/m);
  });
});

for (const backend of ['readline', 'editline', 'node']) {
  test(`the command begins its history from Node's, on ${backend}`, async () => {
    const home = scratch({ '.node_repl_history': '"new"\n"old"' });
    const term = await start({ backend, home });
    await evaluate(term, UP + UP, "'old'");
    assert.deepEqual(entries(home), ['"old"', '"new"', '"old"']);
    assert.equal(readFileSync(join(home, '.node_repl_history'), 'utf8'), '"new"\n"old"');
  });

  test(`the command honours NODE_REPL_HISTORY and its size, on ${backend}`, async () => {
    const file = join(scratch(), 'named');
    const term = await start({
      backend,
      env: { NODE_REPL_HISTORY: file, NODE_REPL_HISTORY_SIZE: '2' },
    });
    for (const text of ['1', '2', '3']) await evaluate(term, text, text);
    assert.equal(readFileSync(file, 'utf8').trim(), '3\n2');

    const none = await start({ backend, env: { NODE_REPL_HISTORY: '' } });
    await evaluate(none, '1', '1');
    assert.deepEqual(
      [term, none].map(({ home }) => existsSync(join(home, OWN_FILE))),
      [false, false],
    );
  });

  test(`the command warns once of a file that it cannot write, on ${backend}`, async () => {
    const term = await launch([COMMAND], {
      backend,
      env: { NODE_REPL_HISTORY: scratch() },
      ready: 'EISDIR',
    });
    for (const text of ['1', '2']) await evaluate(term, text, text);
    assert.equal(term.rows.filter((row) => row.startsWith('History is not being saved')).length, 1);
  });
}

test('the command saves a statement with no library, and honours NODE_REPL_MODE', async () => {
  const term = await start({ backend: 'node', env: { NODE_REPL_MODE: 'strict' } });
  await term.prompts();
  term.type('[1,', ENTER);
  await term.prompts('...');
  term.type('2].length', ENTER);
  await term.shows(/^2$/m);
  await evaluate(term, 'undeclared = 1', /ReferenceError/);
  assert.equal(entries(term.home).join('\n'), '[1,\n  2].length\nundeclared = 1');
});

test('the command evaluates piped input, and keeps no history of it', () => {
  const home = scratch();
  const { stdout, status } = piped([COMMAND], '1 + 1\n[\n3]\n', { home });
  assert.match(stdout, /^> 2\n> (?:\.\.\.|\|) \[ 3 \]\n> $/);
  assert.deepEqual([status, entries(home)], [0, []]);
});

test('the command has --help and --version, and names an argument at fault', () => {
  const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  assert.match(piped([COMMAND, '--help']).stdout, /^Usage: readline-native/);
  assert.equal(piped([COMMAND, '--version']).stdout, `${version}\n`);
  const refused = piped([COMMAND, '--nope']);
  assert.deepEqual(
    [refused.status, refused.stderr],
    [2, 'readline-native: unknown argument --nope; try --help\n'],
  );
  for (const args of [['-r'], ['missing.js'], ['--watch'], ['--experimental-nothing'], ['-e']]) {
    const { status, stderr } = piped([COMMAND, '--no-warnings', ...args]);
    assert.deepEqual([status, stderr.includes(args[0])], [2, true], stderr);
  }
  const wrong = piped([COMMAND], '', { backend: 'emacs' });
  assert.equal(wrong.status, 1);
  assert.match(wrong.stderr, /^readline-native: READLINE_NATIVE_BACKEND must be one of/);
});

test('--doctor names what is in use, or the cause and the cure', () => {
  const doctor = (options) => piped([COMMAND, '--doctor'], '', options).stdout;
  assert.match(
    doctor({ backend: 'readline' }),
    /backend: +readline\nlibrary: +GNU readline \d.*\ninit file: .*\.inputrc\n/,
  );
  assert.match(doctor({ backend: 'editline' }), /backend: +editline\n.*\ninit file: .*\.editrc\n/);
  assert.match(doctor(), /history file: .*\.readline_native_history\n/);
  const missing = doctor({ env: { READLINE_NATIVE_LIBRARY: '/nonexistent' } });
  assert.match(missing, /backend: +node\n.*\ncause: .*\/nonexistent.*\ncure: .*apt install/);
});
