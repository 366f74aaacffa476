import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { environmentFor, launch, LIBRARIES, PASTE_START, ROOT } from '../support/terminal.mjs';

export const REGISTER = ['-r', 'readline-native/register'];

/** Node's arguments to run a function, which gets what subject.cjs makes. */
export function withSubject(program, { entry, own, progress, data } = {}) {
  const subject = JSON.stringify(join(ROOT, 'test/node/subject.cjs'));
  const settings = JSON.stringify({ entry, own, progress, data });
  const source = `(${program})(require(${subject})(${settings}))`;
  return ['-r', join(ROOT, 'test/support/prelude.cjs'), '-e', source];
}

export const run = (program, options) => launch(withSubject(program, options), options);

/** Runs Node on pipes. */
export function piped(args, input, options) {
  const env = environmentFor(options);
  return spawnSync(process.execPath, args, { cwd: ROOT, env, input, encoding: 'utf8' });
}

/** Types each step once the one before has been used. A function is run with the terminal. */
async function transcript(program, steps, options) {
  const term = await run(program, { ...options, progress: true });
  const events = [];
  let sent = 0;
  for (const step of steps) {
    if (typeof step === 'function') {
      await step(term);
      continue;
    }
    term.type(step);
    sent += Buffer.byteLength(step);
    const isDone = ({ used }) => used === sent;
    await term.until(`${JSON.stringify(step)} to be used`, () => term.reports.some(isDone));
    const reports = term.reports.splice(0, term.reports.findIndex(isDone) + 1);
    events.push(...reports.filter(Array.isArray), ['at', ...reports.at(-1).at]);
  }
  if (!options.exits) return { events, rows: term.rows, cursor: term.cursor };
  const status = await term.exited();
  return {
    events: [...events, ...term.reports],
    rows: term.rows,
    status,
    pasteMode: term.bracketedPaste,
  };
}

/**
 * Asserts that a program sees the same from Node's module as from the package on each library, and
 * that the screen ends the same unless `drawsAlike` is false. `includes` are events that must occur.
 */
export async function compare(program, steps, { includes, drawsAlike = true, ...options }) {
  const [expected, ...actual] = await Promise.all([
    transcript(program, steps, { ...options, own: true }),
    ...LIBRARIES.map((backend) => transcript(program, steps, { ...options, backend })),
  ]);
  const seen = expected.events.map((event) => JSON.stringify(event));
  for (const event of includes) {
    assert.ok(seen.includes(JSON.stringify(event)), `${JSON.stringify(event)} in ${seen}`);
  }
  const blind = drawsAlike ? {} : { rows: undefined, cursor: undefined };
  for (const [index, backend] of LIBRARIES.entries()) {
    assert.deepEqual({ backend, ...actual[index], ...blind }, { backend, ...expected, ...blind });
  }
}

/** Enters a line at a REPL's prompt, and waits for `result` on the row above the next prompt. */
export async function evaluate(term, keys, result, prompt = '>') {
  await term.prompts(prompt);
  const [, start] = term.cursor;
  if (keys.includes(PASTE_START)) term.type(keys, '\r');
  else await term.typeCompleting(keys, '\r');
  await term.until(`the result ${result}`, () => {
    const [, row] = term.cursor;
    const above = term.rows[row - 1] ?? '';
    const matches = result instanceof RegExp ? result.test(above) : above === result;
    return row > start + 1 && matches && term.rows[row] === prompt;
  });
}
