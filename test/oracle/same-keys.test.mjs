// GNU readline is the oracle for libedit and the built-in engine: the same keys must give the same line.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { isDeepStrictEqual, promisify } from 'node:util';
import fc from 'fast-check';
import * as key from '../support/keys.mjs';
import { environmentFor, ROOT, scratch } from '../support/terminal.mjs';

const { ctrl, meta, ESC, LEFT, UP } = key;
const HISTORY = [
  'echo a[0] one',
  'cat a/b.txt',
  '日本語 text',
  'git commit -m "two words"',
  'echo last',
];
const TEXTS = [
  '',
  'cat a/b.txt (x-y) Two  words',
  'añb 漢字 e\u0301x 👍🏽 z',
  'one two\n  three(4)\nfive',
];
const CURSOR_KEYS = [key.LEFT, key.RIGHT, key.UP, key.DOWN, key.HOME, key.END, key.DELETE];
const WORD_KEYS = ['\x1b[1;5C', '\x1b[1;5D', '\x1b[3;5~'];

const EMACS = [
  ...[...'abdefhknptuwy_@'].map(ctrl),
  ...[...'bcdflrtuy.<>\x7f\b'].map(meta),
  ...[...CURSOR_KEYS, ...WORD_KEYS, key.BACKSPACE],
  ...[ctrl('v') + ctrl('a'), ctrl('x') + ctrl('u'), ctrl('x') + key.BACKSPACE],
  ...[meta('3') + 'x', meta('2') + ctrl('b'), meta('2') + meta('d'), meta('-') + meta('f')],
];
const SEARCHES = [
  ...['a[0]', '日本語', 'o', 'words'].map((text) => ctrl('r') + text + ctrl('j')),
  `${ctrl('r')}echo${ctrl('r')}${ctrl('e')}`,
  `${ctrl('r')}zz${ctrl('g')}`,
  `${ctrl('r')}cx${key.BACKSPACE}${ctrl('g')}`,
  `${ctrl('r')}t${ctrl('r')}${ctrl('r')}${ctrl('s')}${ctrl('s')}${LEFT}`,
  `${meta('p')}cat\r`,
];
const MOTIONS = [...'hlwbeWBE0^$%', 'fa', 'Ft', 'tx', 'Ta', '2w', '2h', '5|', ' '];
const VI = [
  ...MOTIONS,
  ...[...'xXDjk~+-uU', '3x', 'rZ', 'dd', 'xp', 'xP', 'ywP', 'x.', 'fa;', 'fa;,', 'xu', 'ciw'],
  ...MOTIONS.map((motion) => `d${motion}`),
  ...['i', 'a', 'I', 'A', 's', 'S', 'C', 'cc', 'cw', 'cb'].map((change) => [`${change}XY`, ESC]),
  ...['/cat\r', '/echo\rn', '/zz\r', '#', `RXY${ESC}h`, ...CURSOR_KEYS],
];

async function resultsOn(backend, scripts) {
  const file = join(scratch({ 'scripts.json': JSON.stringify(scripts) }), 'scripts.json');
  // Versions of GNU readline differ among themselves, so the oracle is always the system's.
  const env = backend === 'readline' ? { READLINE_NATIVE_LIBRARY: undefined } : {};
  const options = { cwd: ROOT, env: environmentFor({ backend, env }), maxBuffer: Infinity };
  const program = join(ROOT, 'test/oracle/type-scripts.cjs');
  return JSON.parse((await promisify(execFile)(process.execPath, [program, file], options)).stdout);
}

async function assertSame(backend, given) {
  const scripts = given.map((script) => ({
    history: HISTORY,
    ...script,
    keys: script.keys.flat(),
  }));
  const [expected, actual] = await Promise.all(
    ['readline', backend].map((each) => resultsOn(each, scripts)),
  );
  const differences = scripts
    .map(({ initial, keys }, index) =>
      JSON.stringify([initial, keys, expected[index], actual[index]]),
    )
    .filter((_, index) => !isDeepStrictEqual(expected[index], actual[index]));
  assert.equal(actual.length, scripts.length);
  assert.ok(
    differences.length === 0,
    `${differences.length} differ:\n${differences.slice(0, 40).join('\n')}`,
  );
}

/** Each key, with the cursor at the end, in the middle and at the start of each text. */
const everywhere = (keys, mode, lead, moves) =>
  keys.flatMap((each) =>
    TEXTS.flatMap((initial) =>
      moves.map((move) => ({ mode, initial, escapeTimeout: 0, keys: [...lead, move, each] })),
    ),
  );

const randomKeys = (keys) =>
  fc.sample(fc.array(fc.constantFrom(...keys), { minLength: 4, maxLength: 14 }), {
    seed: 22,
    numRuns: 400,
  });

for (const backend of ['editline', 'node']) {
  describe(`the same keys on ${backend}`, () => {
    test('every emacs key', () =>
      assertSame(
        backend,
        everywhere([...EMACS, ...SEARCHES], 'emacs', [], ['', LEFT.repeat(9), ctrl('a')]),
      ));

    test('random emacs keys', () => {
      const keys = [...EMACS, 'ab', ' ', 'x.y', 'Word ', '/', 'é'];
      return assertSame(
        backend,
        randomKeys(keys).map((each) => ({ initial: TEXTS[1], keys: each })),
      );
    });

    test('sequences that are split at any byte', () => {
      const splits = ['\x1b[1;5D', key.paste('p q'), UP, meta('b')].flatMap((keys) =>
        Array.from({ length: keys.length - 1 }, (_, at) => [
          keys.slice(0, at + 1),
          at === 0 ? 200 : 20,
          keys.slice(at + 1),
        ]),
      );
      const modes = backend === 'node' ? ['emacs'] : ['emacs', 'vi'];
      return assertSame(
        backend,
        modes.flatMap((mode) => splits.map((keys) => ({ mode, keys: ['one two', ...keys] }))),
      );
    });
  });
}

describe('the same keys on editline, in vi mode', () => {
  test('every key of command mode', () =>
    assertSame('editline', everywhere(VI, 'vi', [ESC], ['', '9h', '0'])));

  test('every key of insert mode', () => {
    const keys = [
      ...[...'htuy'].map(ctrl),
      ...CURSOR_KEYS,
      key.BACKSPACE,
      `${ctrl('r')}cat${ctrl('j')}`,
    ];
    return assertSame('editline', everywhere(keys, 'vi', [], ['', LEFT.repeat(9)]));
  });

  test('random keys', () => {
    const script = (keys) => ({
      mode: 'vi',
      initial: TEXTS[1],
      escapeTimeout: 0,
      keys: [ESC, ...keys],
    });
    // GNU readline drops the draft at a failed search, and its % is erratic between brackets.
    // An `r` on an empty line leaves it an undo step that does nothing, so a letter is typed first.
    const keys = VI.filter((each) => !['/zz\r', '%', 'd%'].includes(each)).map((each) =>
      each === 'rZ' ? ['iq', ESC, each] : each,
    );
    return assertSame('editline', randomKeys(keys).map(script));
  });
});
