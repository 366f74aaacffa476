import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import {
  ctrl,
  DOWN,
  ENTER,
  launch,
  onBothLibraries,
  RIGHT,
  ROOT,
  UP,
} from '../support/terminal.mjs';
import { evaluate, REGISTER, run } from './helpers.mjs';

const own = ({ start, data }) => start(data);

const WAYS = {
  'the command': (options) =>
    launch([join(ROOT, 'dist/command.js')], { ...options, ready: /^>$/m }),
  'node under register': (options) => launch(REGISTER, { ...options, ready: /^>$/m }),
  '/repl': (options) => run(own, { ...options, entry: '/repl' }),
};

for (const [way, start] of Object.entries(WAYS)) {
  onBothLibraries(way, (backend) => {
    test('previews the completion and the result', async () => {
      const term = await start({ backend });
      await evaluate(term, 'const measure = { width: 3 }', 'undefined');
      term.type('meas');
      await term.shows(/^> measure\n\{ width: 3 \}$/m);
      const [column, row] = term.cursor;
      assert.deepEqual([column, term.cell(6, row).colour, term.cell(0, row + 1).colour], [6, 8, 8]);
      term.type(RIGHT, '.w');
      await term.shows(/^> measure.width\n3$/m);
      term.type(ENTER);
      await term.shows(/^> measure.width\n3\n>$/m);
      assert.equal(term.cell(0, row + 1).colour, 3);
      // Only the library has this key.
      await evaluate(term, `1 + 23${ctrl('t')}${ctrl('x')}${ctrl('x')}1`, '43');
    });

    test('a preview has no side effect, and gives up on a loop', async () => {
      const term = await start({ backend });
      await evaluate(term, 'let n = 0', 'undefined');
      for (const code of ['++n', 'for (;;);']) {
        term.type(code);
        await term.until(code, () => term.rows.at(-1) === `> ${code}`);
        term.type(ctrl('u'));
      }
      await evaluate(term, 'n', '0');
    });

    test('Up goes by the text that is typed, unless the init file binds it', async () => {
      const term = await start({ backend });
      for (const text of ['11', '21', '12', '22']) await evaluate(term, text, text);
      await evaluate(term, `1${UP}${UP}`, '11');
      await evaluate(term, `2${UP}${UP}${DOWN}${DOWN}3`, '23');
      await evaluate(term, UP + UP + UP, '22');
      const bound = await start({ backend, inputrc: '"\\e[A": previous-history', editrc: null });
      await evaluate(bound, '5', '5');
      await evaluate(bound, `1${UP}`, '5');
    });
  });
}

onBothLibraries('/repl', (backend) => {
  test('preview: false turns previews off, and with no colours a result is a comment', async () => {
    const off = await run(own, { backend, entry: '/repl', data: { preview: false } });
    off.type('Math.P');
    await off.is(['> Math.P']);
    off.type(ENTER);
    await off.is(['> Math.P', 'undefined', '>']);
    const plain = await run(own, {
      backend,
      entry: '/repl',
      data: { useColors: false },
      columns: 20,
    });
    plain.type('"ab".repeat(20)');
    await plain.is(['> "ab".repeat(20)', "// 'abababababab..."], [17, 0]);
  });
});
