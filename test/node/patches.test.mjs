// Programs that replace, wrap, mock or freeze parts of Node's modules get plain Node's answers.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { runPiped } from '../python/helpers.mjs';
import { argumentsFor, ENTER, launch, onBothLibraries, ROOT } from '../support/terminal.mjs';
import { compare, piped, REGISTER, run } from './helpers.mjs';

const PATCH = JSON.stringify(join(ROOT, 'test/node/patch.cjs'));

onBothLibraries('patched members', (backend) => {
  for (const kind of ['callbacks', 'promises', 'repl']) {
    test(`every method of ${kind}, changed in turn, gives Node's answers`, async () => {
      const source = `require(${PATCH})('${kind}').then((all) => console.log(JSON.stringify(all)))`;
      const { stdout } = await runPiped(process.execPath, ['-e', source], { backend });
      const results = JSON.parse(stdout);
      assert.ok(results.length > 200, `${results.length} cases`);
      assert.ok(results.some(({ title }) => title.startsWith('Symbol(_addHistory) replaced')));
      for (const { title, node, ours } of results) {
        assert.equal(ours.startedOn, backend, title);
        assert.deepEqual(ours.answers, node.answers, title);
      }
    });
  }

  test('an Interface says that Node edits once a method is replaced', async () => {
    const term = await run(
      ({ loop }) => {
        onPoke(() => {
          rl._deleteLeft = () => rl.write('!');
          report(rl.backend);
        });
        const rl = loop({}, ['line']);
      },
      { backend },
    );
    term.type('ab');
    await term.shows('> ab');
    term.poke();
    await term.gives('node');
    term.type('\x7f', ENTER);
    await term.gives(['line', 'ab!']);
    assert.equal(term.bracketedPaste, false);
  });

  test('frozen modules and prototypes still edit with the library', async () => {
    const program = () => {
      const readline = Object.freeze(require('node:readline'));
      Object.freeze(readline.Interface.prototype);
      const rl = readline.createInterface(process.stdin, process.stdout);
      rl.question('> ', (answer) => report([answer, rl.backend]));
    };
    const term = await launch([...REGISTER, ...argumentsFor(program)], { backend });
    assert.deepEqual(await term.enter('b\x01a'), ['ab', backend]);
  });
});

test('a REPL whose _addHistory is replaced runs no half of a statement', () => {
  const program = ({ start, log }) => {
    const server = start({ preview: false, useColors: false });
    const addHistory = server._addHistory;
    server._addHistory = function (...args) {
      return addHistory.apply(this, args);
    };
    server.context.run = log;
  };
  return compare(program, ['if (false)\rrun(1)\r', 'run(2)\r', '\x04'], {
    entry: '/repl',
    exits: true,
    drawsAlike: false,
    includes: [[2]],
  });
});

for (const [title, program] of Object.entries({
  'mock.method replaces and restores each export': () => {
    const { mock } = require('node:test');
    for (const module of [require('node:readline'), require('node:readline/promises')]) {
      for (const name of ['Interface', 'createInterface']) {
        const original = module[name];
        const mocked = mock.method(module, name, () => 'mocked');
        const answer = module[name]();
        mocked.mock.restore();
        const { writable, enumerable } = Object.getOwnPropertyDescriptor(module, name);
        console.log(answer, module[name] === original, writable, enumerable);
      }
    }
  },
  'functions have the names and lengths of Node': () => {
    const readline = require('node:readline');
    const { REPLServer, start } = require('node:repl');
    for (const { Interface, createInterface } of [readline, readline.promises]) {
      const { prompt, pause, write, constructor } = Interface.prototype;
      for (const each of [Interface, createInterface, prompt, pause, write, REPLServer, start])
        console.log(each.name, each.length, constructor === Interface);
    }
  },
  'a stack trace names Interface': () => {
    for (const name of ['node:readline', 'node:readline/promises']) {
      const rl = require(name).createInterface(process.stdin);
      rl.on('line', () => console.log(...new Set(new Error().stack.match(/Interface\w*/g))));
    }
  },
})) {
  test(`under register, ${title}`, () => {
    const args = ['-e', `(${program})()`];
    const [ours, node] = [piped([...REGISTER, ...args], 'a\n'), piped(args, 'a\n')];
    assert.notEqual(node.stdout, '');
    assert.deepEqual([ours.stdout, ours.stderr], [node.stdout, node.stderr]);
  });
}
