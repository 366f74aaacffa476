import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { PassThrough } from 'node:stream';
import { test } from 'node:test';
import { ROOT } from '../support/terminal.mjs';
import { piped } from './helpers.mjs';

const require = createRequire(import.meta.url);
const PAIRS = {
  'node:readline': 'readline-native',
  'node:readline/promises': 'readline-native/promises',
  'node:repl': 'readline-native/repl',
};

function failure(call) {
  try {
    call().close();
  } catch ({ name, code, message }) {
    return { name, code, message };
  }
}

for (const [theirs, ours] of Object.entries(PAIRS)) {
  test(`${ours} has the exports of ${theirs}, by require and by import`, async () => {
    const [node, required, imported] = [require(theirs), require(ours), await import(ours)];
    const shape = (value) =>
      typeof value === 'function' && /^[A-Z]/.test(value.name) ? value.name : typeof value;
    for (const name of Object.keys(node)) {
      assert.equal(shape(required[name]), shape(node[name]), name);
      assert.equal(imported[name], required[name], name);
    }
    const extra = Object.keys(required).filter((name) => required[name] && !(name in node));
    assert.deepEqual(extra, []);
    assert.equal(imported.default, required);
  });
}

test('the promises property is the promises entry', () => {
  assert.equal(require('readline-native').promises, require('readline-native/promises'));
});

for (const [theirs, ours] of Object.entries(PAIRS).slice(0, 2)) {
  test(`${ours} refuses what ${theirs} refuses`, () => {
    const bad = [
      { completer: 1 },
      { history: 'a' },
      { historySize: -1 },
      { historySize: 'a' },
      { tabSize: 0 },
      { escapeCodeTimeout: NaN },
      { escapeCodeTimeout: 'a' },
      { signal: {} },
    ];
    for (const options of bad) {
      const [expected, actual] = [theirs, ours].map((name) =>
        failure(() => require(name).createInterface({ input: new PassThrough(), ...options })),
      );
      assert.match(expected.code, /^ERR_/);
      assert.deepEqual(actual, expected);
    }
  });

  test(`${ours} checks its own options, and makes an Interface of Node's`, () => {
    const create = (options) =>
      require(ours).createInterface({ input: new PassThrough(), ...options });
    assert.throws(() => create({ printAbove: 'yes' }), { code: 'ERR_INVALID_ARG_TYPE' });
    assert.throws(() => create({ name: 'a\0' }), { code: 'ERR_INVALID_ARG_VALUE' });
    const rl = create();
    assert.ok(rl instanceof require(theirs).Interface);
    assert.equal(Object.assign(rl, { editor: 'mine' }).editor, 'mine');
  });
}

test('loading an entry writes nothing', () => {
  const entries = [...Object.values(PAIRS), 'readline-native/register'];
  const source = entries.map((entry) => `require('${entry}');`).join('');
  const { status, stdout, stderr } = piped(['--pending-deprecation', '-e', source]);
  assert.deepEqual([status, stdout, stderr], [0, '', '']);
});

test('the types are assignable to those of @types/node', () => {
  const tsc = [require.resolve('typescript/bin/tsc'), '-p', 'test/node/types'];
  // The compiler is no part of what a sanitizer is there to check.
  const env = { ...process.env, LD_PRELOAD: '' };
  const { status, stdout } = spawnSync(process.execPath, tsc, { cwd: ROOT, env, encoding: 'utf8' });
  assert.deepEqual([stdout, status], ['', 0]);
});
