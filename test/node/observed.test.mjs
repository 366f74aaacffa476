// Whatever a program can observe on streams that are no terminal is what Node would give it.
import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { test } from 'node:test';
import fc from 'fast-check';
import * as keys from '../support/keys.mjs';
import { environmentFor, onBothLibraries } from '../support/terminal.mjs';

const { ctrl, ENTER, TAB, UP, DOWN } = keys;
const SEED = Number(process.env.TEST_SEED ?? 20_261_220);
const RUNS = Number(process.env.TEST_RUNS ?? 300);

/** Those that mean the same to Node and to both libraries. */
const typedKey = fc.oneof(
  { weight: 2, arbitrary: fc.constantFrom(...'aab p', '漢', '😀') },
  fc.constantFrom(
    ...[keys.BACKSPACE, keys.DELETE, keys.LEFT, keys.LEFT, keys.RIGHT, keys.HOME, keys.END],
    ...[...'abcdefklu'].map(ctrl),
    ...[ENTER, '\r\n', TAB, TAB, '\x1b[15~'],
  ),
);
const writtenKey = fc.oneof(
  fc
    .constantFrom('left', 'right', 'backspace', 'delete', 'home', 'return')
    .map((name) => ({ name })),
  fc.constantFrom(...'auwky').map((name) => ({ name, ctrl: true })),
  fc.constantFrom({ name: 'b', meta: true }, { sequence: '\x1f' }, { sequence: '\x1e' }),
);
const step = fc.oneof(
  { weight: 12, arbitrary: fc.record({ type: typedKey }) },
  // Node 20 puts keys that come together at the end of the line, wherever the cursor is.
  fc.record({
    type: fc.constantFrom('pasted words here', 'a\rb', 'a\tb').map((text) => keys.END + text),
  }),
  fc.record({ write: fc.constantFrom('x', 'ap', 'some more words', 'one\ntwo') }),
  { weight: 2, arbitrary: fc.record({ key: writtenKey }) },
  fc.record({ emit: writtenKey }),
  fc.record({ prompt: fc.boolean() }),
  fc.record({ question: fc.constantFrom('name? ', 'two\nrows: ') }),
  fc.constantFrom(
    ...[{ setPrompt: '\x1b[1m$\x1b[0m ' }, { assign: 'other' }, { clearLine: 0 }, { resize: 12 }],
    ...[{ pause: 0 }, { resume: 0 }, { resume: 0 }],
  ),
);
const script = fc.record({
  entry: fc.constantFrom('', '/promises'),
  columns: fc.constantFrom(undefined, 10, 80),
  listens: fc.boolean(),
  prompts: fc.boolean(),
  steps: fc
    .tuple(fc.array(step, { maxLength: 40, size: 'max' }), fc.constantFrom('', 'z', 'z\n'))
    .map(([steps, last]) => [...steps, { end: keys.END + last }]),
});

const typed = (...all) => all.map((type) => ({ type }));
/** A script, and something that must be seen in it. */
const CASES = {
  'a question': [[{ question: '? ' }, ...typed('Bob', ENTER)], '["answer","Bob"'],
  'the line while its newline is written': [typed('ab', ENTER), '["wrote","\\r\\n","ab",2]'],
  'the end of input behind a Tab': [[{ end: 'a\tb\nc\n' }], '["line","c"'],
  'undo given to write': [
    [{ write: 'a' }, { write: 'b' }, { key: { sequence: '\x1f' } }],
    '[],"a",1]',
  ],
  'a made-up Enter': [[{ type: 'a' }, { emit: { name: 'return', sequence: '' } }], '["line","a"'],
  'a list of matches': [typed('a', TAB, TAB), 'apple  apply'],
  'Up and Down': [typed('a\r', 'b\r', UP, UP, DOWN, ENTER), '["line","b"'],
};

onBothLibraries('on streams in memory', (backend) => {
  function start(t) {
    const env = environmentFor({ backend });
    const child = fork(new URL('observe.cjs', import.meta.url), { env, execArgv: [] });
    t.after(() => child.kill());
    const ended = once(child, 'exit').then(() => [[{}, 'the program ended']]);
    return async (played) => {
      child.send(played, () => {});
      const [[node, ours]] = await Promise.race([once(child, 'message'), ended]);
      assert.deepEqual(ours, { ...node, backend });
      return node.seen.join('\n');
    };
  }

  for (const [title, [steps, expected]] of Object.entries(CASES)) {
    test(`${title} is as in Node`, async (t) => {
      const compare = start(t);
      for (const entry of ['', '/promises']) {
        const seen = await compare({ entry, columns: 80, steps });
        assert.ok(seen.includes(expected), `${expected} in\n${seen}`);
      }
    });
  }

  test('random programs and keys see what they see in Node', async (t) => {
    const compare = start(t);
    const same = async (played) => void (await compare(played));
    await fc.assert(fc.asyncProperty(script, same), { seed: SEED, numRuns: RUNS });
  });
});
