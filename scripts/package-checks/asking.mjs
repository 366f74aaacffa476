// A program that asks one question, and a user who answers it.
import assert from 'node:assert/strict';
import { ctrl, ENTER, launch } from '../../test/support/terminal.mjs';

export const ASK = `
const rl = readline.createInterface({ input: process.stdin, output: process.stdout });
rl.question('ask> ', (line) => {
  console.log((rl.backend || 'node') + ' gave ' + line + '.');
  rl.close();
});`;

/** Ctrl-T swaps two characters in every engine, and does nothing in Node's readline. */
export async function answer(term, backend, hasEngine = backend !== 'node') {
  await term.prompts('ask>');
  term.type('ba', ctrl('t'), ENTER);
  await term.shows(`${backend} gave ${hasEngine ? 'ab' : 'ba'}.`);
}

export async function assertAsks(args, expected, options) {
  const term = await launch(args, options);
  await answer(term, expected);
  assert.deepEqual(await term.exited(), { code: 0, signal: 0 });
  return term;
}
