import assert from 'node:assert/strict';

/** The built-in engine is fuzzed only when asked for, so that a missing library does not pass unseen. */
export function assertBackend(backend) {
  assert.equal(backend === 'node', process.env.READLINE_NATIVE_BACKEND === 'node');
}
