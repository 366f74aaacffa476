// The test script itself: a skipped test must not pass unseen.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { test } from 'node:test';
import { ROOT, scratch } from '../support/terminal.mjs';

function runTests(source) {
  const folder = scratch({ 'some.mjs': `import { describe, test } from 'node:test';\n${source}` });
  // With this variable, the runner would take itself for a test of the outer run.
  const env = { ...process.env, NODE_TEST_CONTEXT: undefined };
  const args = ['scripts/test.mjs', join(folder, 'some.mjs')];
  return spawnSync(process.execPath, args, { cwd: ROOT, env, encoding: 'utf8' });
}

test('a skip that is not on the list fails the run, and is named', () => {
  const { status, stderr } = runTests(`
    test('oracle', { skip: 'needs python3 on GNU readline' }, () => {});
    describe('suite', { skip: true }, () => {});
    describe('outer', () => test('inner', (t) => t.skip('late')));
    test('unfinished', { todo: true }, () => { throw new Error(); });`);
  assert.equal(status, 1);
  assert.deepEqual(stderr.match(/(?<=^ {2}).*/gm), [
    'oracle: needs python3 on GNU readline',
    'suite: no reason given',
    'inner: late',
    'unfinished: no reason given',
  ]);
});

test('a skip that is on the list passes', () => {
  const { status, stdout, stderr } = runTests(`
    test('listed', { skip: 'needs Python 3.13' }, () => {});
    test('runs', { skip: false }, () => {});`);
  assert.equal(status, 0, stderr);
  assert.match(stdout, /skipped 1/);
});
