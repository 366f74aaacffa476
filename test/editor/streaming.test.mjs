// Output that comes in pieces while a line is being edited.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { COLUMNS, PIECES, ROWS, rowsAbove, withoutPrompt } from '../faults/random-output.mjs';
import {
  BACKSPACE,
  ctrl,
  ENTER,
  launch,
  LIBRARIES,
  onBothLibraries,
} from '../support/terminal.mjs';

const SEED = Number(process.env.TEST_SEED ?? 20_261_220);
const RUNS = Number(process.env.TEST_RUNS ?? 2);

/** Each sets up one of the package's faces, and returns the way to show its prompt. */
const FACES = {
  LineEditor: () => {
    const editor = makeEditor();
    return () => attempt(() => editor.read('> '));
  },
  'the Python module': () => {
    const readline = require('readline-native/python');
    require('node:assert').equal(readline.backend, process.env.EXPECTED_BACKEND);
    return () => attempt(() => readline.input('> '));
  },
  'a drop-in': (overheard) => {
    const { stdin: input, stdout: output } = process;
    const rl = require('readline-native').createInterface({ input, output, printAbove: true });
    require('node:assert').equal(rl.backend, process.env.EXPECTED_BACKEND);
    if (overheard) input.on('keypress', () => {});
    return () => rl.on('line', report).prompt();
  },
};
FACES['a drop-in that Node draws'] = `() => (${FACES['a drop-in']})(true)`;

/** Writes `before`, prompts, and then writes one of `pieces` at each poke. */
const writing = (face) => `({ before = '', pieces }) => {
  const prompt = (${face})();
  const write = (piece) => process.stdout.write(Buffer.from(piece));
  onPoke(...pieces.map((piece) => () => write(piece)));
  write(before);
  prompt();
}`;

async function start(face, options) {
  const term = await launch(writing(face), {
    columns: COLUMNS,
    rows: ROWS,
    ...options,
    ready: '>',
  });
  term.type('ab');
  await term.shows('> ab');
  return term;
}

for (const backend of [...LIBRARIES, 'node']) {
  describe(`streaming on ${backend}`, () => {
    for (const [index, [name, face]] of Object.entries(FACES).entries()) {
      test(`above the prompt of ${name} stands what would with no prompt`, async () => {
        const same = async (pieces) => {
          const data = { pieces };
          const term = await launch(writing(face), { backend, data, columns: COLUMNS, rows: ROWS });
          const plain = withoutPrompt();
          for (const [step, piece] of pieces.entries()) {
            const sent = term.output.length;
            term.poke();
            await plain.write(piece);
            // Half a character is kept back, and shows nothing.
            if (!/^\ufffd+$/.test(Buffer.from(piece)))
              await term.until('output', () => term.output.length > sent);
            term.type(step % 2 ? BACKSPACE : 'k');
            const line = step % 2 ? '>' : '> k';
            const expected = plain.rows();
            await term.until(JSON.stringify([...expected, line]), () =>
              isDeepStrictEqual(rowsAbove(term.emulator, line), expected),
            );
          }
          term.close();
        };
        const seed = SEED + index + backend.length * 10;
        await fc.assert(fc.asyncProperty(PIECES, same), {
          seed,
          numRuns: RUNS,
          endOnFailure: true,
        });
      });

      test(`${name} goes on with a row from before the read, and after a resize`, async () => {
        const pieces = ['hi 漢字漢字漢字漢字漢字 there', '!', 'x'.repeat(6), 'y'];
        const env = { TERM_PROGRAM: 'vscode' };
        const term = await start(face, { backend, env, data: { before: 'bot: ', pieces } });
        await term.is(['bot:', '> ab']);
        const next = async (...rows) => (term.poke(), term.is([...rows, '> ab'], [4, rows.length]));
        await next('bot: hi 漢字漢字漢字', '漢字漢字 there');
        const sent = term.output.length;
        term.resize(15);
        await term.until('a redraw', () => term.output.includes('ab', sent));
        await next('bot: hi 漢字漢', '字漢字漢字漢字', 'there!');
        await next('bot: hi 漢字漢', '字漢字漢字漢字', 'there!xxxxxx');
        await next('bot: hi 漢字漢', '字漢字漢字漢字', 'there!xxxxxxy');
        term.type(ENTER);
        await term.gives('ab');
      });
    }

    test('editor.write adds no newline, and a colour outlasts the prompt', async () => {
      const program = async () => {
        const editor = makeEditor();
        onPoke(
          () => editor.write('\x1b[31mre'),
          () => editor.write('d'),
        );
        await editor.read('> ');
        editor.write('still');
        await attempt(() => editor.write(1));
      };
      const term = await launch(program, { backend });
      for (const row of ['re', 'red']) {
        term.poke();
        await term.is([row, '>']);
      }
      term.type(ENTER);
      await term.gives({ error: 'ERR_INVALID_ARG_TYPE' });
      await term.is(['red', '>', 'still']);
      assert.deepEqual(
        [term.cell(2, 0), term.cell(0, 1), term.cell(0, 2)].map(({ colour }) => colour),
        [1, -1, 1],
      );
    });

    test('a burst of writes over many turns draws the prompt a bounded number of times', async () => {
      const program = async () => {
        makeEditor().read('PROMPT ');
        const start = Date.now();
        for (let count = 0; count < 5000; count++) {
          process.stdout.write('x');
          await new Promise(setImmediate);
        }
        report(Date.now() - start);
      };
      const term = await launch(program, { backend, columns: 100, ready: false });
      const milliseconds = await term.next();
      await term.is([...Array(50).fill('x'.repeat(100)), 'PROMPT']);
      assert.ok(term.output.split('PROMPT').length <= 4 + milliseconds / 20);
    });

    test('with no prompt, an unfinished row is the prompt until more output comes', async () => {
      const program = async () => {
        const editor = makeEditor();
        onPoke(() => process.stdout.write('late'));
        process.stdout.write('Name: ');
        await attempt(() => editor.read());
      };
      const term = await launch(program, { backend });
      await term.until('a read', () => term.output.split('Name').length > 2);
      term.type('ob', ctrl('a'), 'B');
      await term.is(['Name: Bob']);
      term.poke();
      await term.is(['Name: late', 'Bob']);
    });

    test('output from before the package was loaded is not erased', async () => {
      for (const before of ['early', 'early\n']) {
        const program = (text) => (process.stdout.write(text), makeEditor().read('> '));
        const term = await launch(program, { backend, data: before, ready: '>' });
        term.type('b', ctrl('a'), 'a');
        await term.is(['early', '> ab']);
      }
    });
  });
}

onBothLibraries('streaming on a terminal that joins emoji', (backend) => {
  test('nothing shows twice where the line wraps', async () => {
    const program = (pieces) => {
      const editor = makeEditor();
      onPoke(...pieces.map((piece) => () => editor.write(piece)));
      echo(editor);
    };
    const data = ['👍🏽 abcdefghijklmnopqrstu', 'vw'];
    const term = await launch(program, { backend, columns: 20, data });
    // A skin tone then takes no room, as an accent does not.
    const widths = term.emulator._core.unicodeService._activeProvider;
    const charProperties = (code, before) =>
      widths.charProperties(code === 0x1f3fd ? 0x301 : code, before);
    term.emulator.unicode.register({
      version: 'joined',
      charProperties,
      wcwidth: (code) => widths.wcwidth(code),
    });
    term.emulator.unicode.activeVersion = 'joined';
    for (const rest of ['rstu', 'rstuvw']) {
      term.poke();
      await term.is(['👍🏽 abcdefghijklmnopq', rest, '>']);
    }
  });
});
