// Programs that know nothing of the package.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import {
  argumentsFor,
  BACKSPACE,
  ctrl,
  DOWN,
  ENTER,
  ESC,
  launch,
  onBothLibraries,
  ROOT,
  scratch,
  UP,
} from '../support/terminal.mjs';
import { evaluate, piped, REGISTER } from './helpers.mjs';

const PROGRAM = `
  import { createRequire } from 'node:module';
  import readline, { createInterface } from 'readline';
  import { Interface } from 'node:readline/promises';
  const require = createRequire(import.meta.url);
  const streams = { input: process.stdin, output: process.stdout };
  const makers = [createInterface, readline.promises.createInterface, (options) => new Interface(options)];
  for (const prefix of ['', 'node:']) {
    for (const load of [require, (name) => import(name)]) {
      makers.push((await load(prefix + 'readline')).createInterface);
      makers.push((await load(prefix + 'readline/promises')).createInterface);
      makers.push((await load(prefix + 'repl')).start);
    }
  }
  const backends = [];
  for (const make of makers) {
    const rl = make(streams);
    backends.push(rl.backend);
    await new Promise((closed) => rl.on('close', closed).close());
  }
  console.log('\\n' + backends.length, ...new Set(backends), 'done');`;

onBothLibraries('register', (backend) => {
  for (const flags of [
    REGISTER,
    ['--import', 'readline-native/register'],
    ['-r', 'node:repl', ...REGISTER],
  ]) {
    test(`covers every way to load the modules, with ${flags.join(' ')}`, async () => {
      const file = join(scratch({ 'program.mjs': PROGRAM }), 'program.mjs');
      const term = await launch([...flags, file], { backend, ready: 'done' });
      assert.equal(term.rows.at(-1), `15 ${backend} done`);
      assert.equal((await term.exited()).code, 0);
    });
  }

  test("serves node's own REPL, with its history file", async () => {
    const term = await launch(REGISTER, { backend, vi: true });
    await evaluate(term, 'repl.repl.backend', `'${backend}'`);
    await evaluate(term, `1 + 23${ESC}x`, '3');
    term.type(ctrl('d'));
    assert.equal((await term.exited()).code, 0);
    const saved = readFileSync(join(term.home, '.node_repl_history'), 'utf8');
    assert.equal(saved.trim(), '1 + 2\nrepl.repl.backend');
  });

  test('runs @inquirer/prompts', async () => {
    const program = async () => {
      const { confirm, input, password, select } = await import('@inquirer/prompts');
      const readline = require('node:readline');
      const probe = readline.createInterface(process.stdin, process.stdout);
      report(probe.backend);
      probe.close();
      report(await input({ message: 'Name', validate: (text) => text !== 'bad' }));
      report(await input({ message: 'Town', default: 'Oslo' }));
      report(await password({ message: 'Word', mask: true }));
      report(await select({ message: 'Pick', choices: ['red', 'green', 'blue'] }));
      report(await confirm({ message: 'Sure' }));
      await input({ message: 'Last' }).catch((error) => report(error.name));
    };
    const term = await launch([...REGISTER, ...argumentsFor(program)], { backend, vi: true });
    await term.gives(backend);
    const answer = async (question, keys, expected) => {
      await term.shows(question);
      term.type(keys);
      await term.gives(expected);
    };
    term.type('bad', ENTER);
    await answer('valid value', `${BACKSPACE.repeat(3)}one two${ESC}bD${ENTER}`, 'one ');
    await answer('Town', ENTER, 'Oslo');
    await term.shows('Word');
    term.type('QZx', BACKSPACE, 'Q');
    await answer('Word ***', ENTER, 'QZQ');
    await answer('blue', DOWN + DOWN + UP + ENTER, 'green');
    await answer('Sure', `n${ENTER}`, false);
    await answer('Last', ctrl('c'), 'ExitPromptError');
    await term.exited();
    const answers = ['Name one', 'Town Oslo', 'Word ***', 'Pick green', 'Sure No'];
    assert.deepEqual(
      term.rows.slice(0, 5).map((row) => row.slice(2)),
      answers,
    );
    assert.doesNotMatch(term.output.replace(/\x1b\]777;.*?\x07/g, ''), /[QZ]/);
  });

  test('runs the coffee REPL', async () => {
    const coffee = join(ROOT, 'node_modules/coffeescript/bin/coffee');
    const term = await launch([...REGISTER, coffee], { backend });
    const enter = (keys, result) => evaluate(term, keys, result, 'coffee>');
    await enter('square = (x) -> x * x', '[Function: square]');
    await enter('square 12', '144');
    await enter('square 2', '4');
    term.type(ctrl('r'), 'e 1');
    await term.shows("(reverse-i-search)`e 1'");
    term.type(ENTER);
    await term.shows(/144\ncoffee>$/);
    term.type(ctrl('v'));
    await term.prompts('------>');
    term.type('if true', ENTER, '  square 5', ENTER, ctrl('v'));
    await term.shows(/25\ncoffee>$/);
    await enter('1 + 1', '2');
    term.type(ctrl('d'));
    assert.equal((await term.exited()).code, 0);
  });
});

test('register loads the package only once a program reaches for an Interface', () => {
  const program = `
    const loaded = () => Object.keys(require.cache).some((file) => file.endsWith('load.js'));
    const readline = require('node:readline');
    const { createInterface } = readline;
    const stub = (readline.promises.createInterface = () => {});
    const before = loaded();
    const rl = createInterface(process.stdin);
    console.log(before, loaded(), rl.backend, rl instanceof readline.Interface, readline.promises.createInterface === stub);
    rl.close();`;
  const cwd = scratch({ 'main.cjs': program });
  assert.equal(
    piped([...REGISTER, join(cwd, 'main.cjs')], '').stdout,
    'false true node true true\n',
  );
});
