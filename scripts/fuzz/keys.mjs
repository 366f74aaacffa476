// Key sequences as a terminal sends them: the scripts of the property tests, from any seed.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import play from '../../test/faults/play.cjs';
import { DISTURBED_KEYS } from '../../test/faults/random-keys.mjs';
import { assertBackend } from './backend.mjs';

export async function fuzzOnce(random) {
  const [steps] = fc.sample(DISTURBED_KEYS, { seed: Math.floor(random() * 2 ** 31), numRuns: 1 });
  const mode = random() < 0.5 ? 'vi' : 'emacs';
  const { backend, restored, lines } = await play({ mode, dressed: random() < 0.5, steps });
  assertBackend(backend);
  assert.equal(restored, true);
  assert.equal(lines.at(-1), 'alive');
}
