// Seeded random keys, against the real library.
import { test } from 'node:test';
import fc from 'fast-check';
import { noPython } from '../python/helpers.mjs';
import * as keys from '../support/keys.mjs';
import { compare, version } from './helpers.mjs';

const { ctrl, ESC, meta, TAB } = keys;
const SEED = Number(process.env.TEST_SEED ?? 20_261_220);
const RUNS = Number(process.env.TEST_RUNS ?? 12);

const text = fc.constantFrom(...'aalbe (")', 'al', 'word ', 'é', '漢');
const common = [keys.ENTER, keys.BACKSPACE, keys.UP, keys.DOWN, keys.LEFT, keys.RIGHT, TAB, TAB];
const motion = fc.constantFrom(...'hlwWbBeE0^$%;,', 'fa', 'Fe', 't ', 'Ta', '2w', '3h');

const KEYS = {
  emacs: fc.oneof(
    text,
    text,
    fc.constantFrom(...common, ...[...'abdefghklnprstuwy_'].map(ctrl)),
    fc.constantFrom(...[...'bcdflrtuy.<>-\\?* \x7f', '2a', '3\x02', '2\x1bb'].map(meta)),
    fc.constantFrom(...[...'e\x15\x18'].map((key) => ctrl('x') + key), '\x18(ab\x02\x18)'),
  ),
  vi: fc.oneof(
    text,
    fc.constantFrom(...common, ctrl('w'), ctrl('u')),
    fc.tuple(fc.constantFrom(ESC, ESC, `${ESC}2`), motion).map((each) => each.join('')),
    fc
      .constantFrom(...'aAiIxXpPu.~jkDCsSnN*=_', 'rz', 'dd', 'cc', 'yy', '/e\r')
      .map((key) => ESC + key),
    fc.tuple(fc.constantFrom(...'dcy'), motion).map((each) => ESC + each.join('')),
  ),
};

for (const [mode, key] of Object.entries(KEYS)) {
  test(`random keys in ${mode} mode`, { skip: noPython }, async () => {
    // In command mode ESC is not bound, and would take the key after it.
    const inputrc = `set keymap vi-command\n"\\e": redraw-current-line\nset editing-mode ${mode}`;
    // Before 8.1 the library draws wide characters wrongly on a line that wraps. The package does not.
    const columns = version < 8.1 ? 400 : 40;
    const same = async (steps) =>
      void (await compare([...steps, ctrl('g'), keys.ENTER], { inputrc, columns, mayCrash: true }));
    const steps = fc.array(key, { minLength: 60, maxLength: 80 });
    await fc.assert(fc.asyncProperty(steps, same), {
      seed: SEED,
      numRuns: RUNS,
      endOnFailure: true,
    });
  });
}
