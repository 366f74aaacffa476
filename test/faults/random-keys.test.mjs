import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { launch, onEveryEngine } from '../support/terminal.mjs';
import { CHUNKED_KEYS, DISTURBED_KEYS } from './random-keys.mjs';

const SEED = 20_261_220;

onEveryEngine('random keys', (backend) => {
  for (const mode of backend === 'node' ? ['emacs'] : ['emacs', 'vi']) {
    for (const dressed of [false, true]) {
      const title = `${mode} mode${dressed ? ', with every feature on' : ''}`;

      /** The program plays each script that it is sent on streams of its own, and reports the lines. */
      const start = async () => {
        const term = await launch(['test/faults/play-scripts.cjs'], { backend, ready: false });
        await term.gives('ready');
        return async (steps) => {
          term.type(`${JSON.stringify({ mode, dressed, steps })}\n`);
          const result = await term.next();
          assert.equal(result.backend, backend);
          assert.equal(result.restored, true);
          return result.lines;
        };
      };

      test(`chunking never changes the lines in ${title}`, async () => {
        const play = await start();
        const same = async ({ whole, pieces }) =>
          assert.deepEqual(await play(pieces), await play(whole));
        await fc.assert(fc.asyncProperty(CHUNKED_KEYS, same), { seed: SEED, numRuns: 60 });
      });

      test(`resizes, prints, edits, aborts and closes break nothing in ${title}`, async () => {
        const play = await start();
        const survives = async (steps) => assert.equal((await play(steps)).at(-1), 'alive');
        await fc.assert(fc.asyncProperty(DISTURBED_KEYS, survives), { seed: SEED, numRuns: 100 });
      });
    }
  }
});
