import assert from 'node:assert/strict';
import { test } from 'node:test';
import { argumentsFor, launch, onEveryEngine } from '../support/terminal.mjs';

const STAGES = [
  'before',
  'during',
  'search',
  'question',
  'pendingCompleter',
  'prompt',
  'continuationPrompt',
  'rightPrompt',
  'highlight',
  'hint',
  'isComplete',
  'completer',
  'bound',
  'bell',
  'heartbeat',
  'onEndOfInput',
  'closed',
];

/** For each method, what it gives where it does not simply work. */
const IDLE = Object.fromEntries(
  ['insert', 'setText', 'setCursor', 'setMark', 'delete', 'restore'].map((name) => [
    name,
    'ERR_NOT_READING',
  ]),
);
const BUSY = { read: 'ERR_BUSY', reopen: 'ERR_BUSY', readSync: 'ERR_BUSY', iterate: 'ERR_BUSY' };
const WORKS_CLOSED = ['close', 'dispose', 'look'];

onEveryEngine('every method', (backend) => {
  test('gives a coded error or works, at each stage and inside each callback', async () => {
    const term = await launch(['test/faults/try-methods.cjs', ...STAGES], {
      backend,
      ready: false,
    });
    for (const stage of STAGES) {
      const { results, ...state } = await term.next();
      assert.deepEqual(state, { stage, backend, restored: true });
      for (const [method, result] of Object.entries(results)) {
        let expected = BUSY[method];
        // Streams in memory have no descriptor to block on.
        if (stage === 'before' || stage === 'onEndOfInput')
          expected = { ...IDLE, readSync: 'ERR_UNSUPPORTED' }[method];
        if (stage === 'prompt') expected ??= IDLE[method];
        if (stage === 'closed')
          expected = WORKS_CLOSED.includes(method) ? undefined : 'ERR_USE_AFTER_CLOSE';
        assert.equal(result, expected ?? 'ok', `${method} at ${stage}`);
      }
    }
  });

  test('a child that exits at any stage leaves the terminal as it was', async () => {
    const exitAt = async (stage) => {
      const program = [process.execPath, 'test/faults/exit-at.cjs', stage];
      const term = await launch(['-c', '"$@"; echo "ended $?"; exec cat', 'sh', ...program], {
        backend,
        command: 'sh',
        ready: 'ended',
      });
      await term.shows(/ended \d+/);
      assert.match(term.text, /ended 7$/, stage);
      assert.deepEqual([term.raw, term.bracketedPaste, term.title], [false, false, ''], stage);
    };
    for (let from = 0; from < STAGES.length; from += 4)
      await Promise.all(STAGES.slice(from, from + 4).map(exitAt));
  });

  test('a wrong argument is refused by name, with a code', async () => {
    const program = async () => {
      const { chain, fileNames, LineEditor, runLoop, words } = require('readline-native/editor');
      const editor = makeEditor();
      const reading = editor.read('> ', { initial: 'kept' });
      for (const call of [
        () => new LineEditor(null),
        () => new LineEditor({ histroy: {} }),
        () => new LineEditor({ history: { maxEntries: -1 } }),
        () => new LineEditor({ input: 0 }),
        () => new LineEditor({ name: 'a\0' }),
        () => editor.read(5),
        () => editor.read('a\0'),
        () => editor.read('', { mask: '**' }),
        () => editor.read('', { signal: {} }),
        () => editor.insert('a\0b'),
        () => editor.print(),
        () => editor.bind('', 'yank'),
        () => editor.bind('\\C-', 'yank'),
        () => editor.bind('\\C-c', 'yank'),
        () => editor.bind('a', 7),
        () => (editor.line.cursor = NaN),
        () => editor.line.restore({}),
        () => editor.history.set('abc'),
        () => editor.history.remove(3),
        () => editor.keys.set('completion-ignore-case', 'maybe'),
        () => editor.keys.parse('"unfinished'),
        () => editor.keys.define('two words', () => {}),
        () => chain(1),
        () => words('abc'),
        () => fileNames({ quote: 1 }),
        () => runLoop({}),
      ]) {
        await attempt(async () => `${call} gave ${await call()}`);
      }
      report('done');
      report(await reading);
    };
    const term = await launch(program, { backend });
    for (let result; (result = await term.next()) !== 'done';) {
      assert.match(result.error ?? result, /^ERR_INVALID_ARG_(TYPE|VALUE)$/);
    }
    term.type('!\r');
    await term.gives('kept!');
  });

  test('a Worker reads on Node, and cannot reach the library', async () => {
    const inWorker = async () => {
      const input = new (require('node:stream').PassThrough)();
      const editor = new (require('readline-native/editor').LineEditor)({
        input,
        output: input.constructor(),
        terminal: true,
      });
      input.write('b\x01a\r');
      const functions = Object.keys(require('node-gyp-build')('.'));
      require('node:worker_threads').parentPort.postMessage([
        editor.backend,
        await editor.read('> '),
        functions,
      ]);
    };
    const program = async (source) => {
      const reading = makeEditor().read('> ');
      new (require('node:worker_threads').Worker)(source, { eval: true, execArgv: [] }).on(
        'message',
        report,
      );
      report(await reading);
    };
    const term = await launch(program, { backend, data: argumentsFor(inWorker).at(-1) });
    await term.gives(['node', 'ab', []]);
    assert.equal(await term.enter('main'), 'main');
  });

  test('the addon survives any call in any order', async () => {
    const program = () => {
      makeEditor().close();
      const addon = require('node-gyp-build')('.');
      const values = [
        undefined,
        null,
        -1,
        0,
        3,
        2 ** 31,
        NaN,
        true,
        '',
        'a\0',
        'yank',
        '\x12a',
        '\r',
        '\n',
        {},
        Buffer.from('a\nb\0'),
      ];
      const names = Object.keys(addon).filter((name) => !/Terminal$|waitForInput|write/.test(name));
      let seed = 1;
      const pick = (list) => list[(seed = (seed * 48_271) % 2_147_483_647) % list.length];
      const codes = new Set();
      for (let round = 0; round < 100_000; round++) {
        try {
          if (round % 50 === 0) addon.start('> ', 100, false);
          addon[pick(names)](pick(values), pick(values), pick(values));
        } catch (error) {
          codes.add(error.code?.slice(0, 4));
        }
      }
      report([...codes]);
    };
    await (await launch(program, { backend, ready: false })).gives(['ERR_']);
  });
});
