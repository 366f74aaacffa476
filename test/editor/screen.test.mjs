// The screen loses nothing and doubles nothing.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { isDeepStrictEqual, stripVTControlCharacters } from 'node:util';
import fc from 'fast-check';
import {
  BACKSPACE,
  ctrl,
  DOWN,
  END,
  ENTER,
  HOME,
  launch,
  LEFT,
  LIBRARIES,
  meta,
  paste,
  RIGHT,
  TAB,
  UP,
} from '../support/terminal.mjs';

const SEED = Number(process.env.TEST_SEED ?? 20_261_224);
const RUNS = Number(process.env.TEST_RUNS ?? 4);
const ENGINES = [...LIBRARIES, 'node'];
/** The emulator is xterm.js, which the package knows by this name. */
const VS_CODE = { TERM_PROGRAM: 'vscode' };
const F12 = '\x1b[24~';

/** Resizes the window, and waits until the program has drawn `text` again. */
function resize(term, columns, text) {
  const sent = term.output.length;
  term.resize(columns);
  return term.until('a redraw', () => term.output.includes(text, sent));
}

for (const backend of ENGINES) {
  describe(`the screen on ${backend}`, () => {
    test('output stands once above a draft that is taller than the window', async () => {
      const lines = Array.from({ length: 30 }, (_, at) => `line ${at}`);
      const program = (initial) => {
        const editor = makeEditor();
        onPoke(...['a ', 'b ', 'c\n', 'd '].map((piece) => () => editor.write(piece)));
        attempt(() => editor.read('> ', { initial }));
      };
      const term = await launch(program, { backend, data: lines.join('\n'), ready: 'line 29' });
      const draft = lines.map((line, at) => (at === 0 ? '> ' : '... ') + line);
      for (const output of [['a'], ['a b'], ['a b c'], ['a b c', 'd']]) {
        term.poke();
        await term.until(`${output} above the end of the draft`, () =>
          [23, 24].some((height) =>
            isDeepStrictEqual(term.rows, [...output, ...draft.slice(-height)]),
          ),
        );
      }
      term.type(ENTER);
      await term.gives(lines.join('\n'));
      await term.is(['a b c', 'd', ...draft]);
    });

    test("the REPL's result stays when a window with a wrapped line is widened", async () => {
      const term = await launch(['dist/command.js'], { backend, columns: 40, env: VS_CODE });
      const text = `'${'word '.repeat(8)}end'`;
      await term.prompts();
      term.type('6 * 7', ENTER);
      await term.shows(/^42\n>$/m);
      term.type(text, meta('b'), ENTER);
      await term.shows(/end'\n[^]*end'\n>$/);
      await resize(term, 70, '> ');
      term.type('zz');
      await term.shows(`> 6 * 7\n42\n> ${text}\n${text}\n> zz`);
    });

    for (const [name, env] of [
      ['VS Code', VS_CODE],
      ['an unknown terminal', {}],
    ]) {
      test(`widening ${name} keeps the output above a wrapped line`, async () => {
        const long = 'x'.repeat(50);
        const program = (initial) => {
          console.log('one\ntwo\nthree');
          makeEditor().read('> ', { initial });
        };
        const data = `${long}\nend`;
        const term = await launch(program, { backend, env, data, columns: 20, ready: 'end' });
        await resize(term, 60, 'end');
        term.type('!');
        await term.is(['one', 'two', 'three', `> ${long}`, '... end!'], [8, 4]);
      });

      test(`widening ${name} keeps the output when a line below the cursor is wrapped`, async () => {
        const long = 'x'.repeat(50);
        const program = (initial) => {
          console.log('one\ntwo\nthree');
          makeEditor().read('> ', { initial, cursor: 'start' });
        };
        const data = `top\n${long}`;
        const term = await launch(program, { backend, env, data, columns: 20, ready: 'top' });
        await resize(term, 60, 'top');
        term.type('!');
        await term.is(['one', 'two', 'three', '> !top', `... ${long}`], [3, 3]);
      });
    }

    test('unfinished output is not overwritten by a guess at how the terminal rewraps', async () => {
      const program = () => {
        const editor = makeEditor();
        editor.read('> ');
        editor.write('x'.repeat(35));
        onPoke(() => editor.write('more'));
      };
      const term = await launch(program, { backend, columns: 20 });
      const output = ['x'.repeat(20), 'x'.repeat(15)];
      await term.is([...output, '>']);
      // With this, the emulator leaves its rows as they are.
      term.emulator.options.windowsPty = { backend: 'winpty', buildNumber: 1 };
      await resize(term, 30, '> ');
      term.poke();
      await term.is([...output, 'more', '>']);
    });

    test('a character that extends a coloured word is the only one written', async () => {
      const program = () =>
        echo(makeEditor({ highlight: (text) => text.replace(/\d+/g, '\x1b[33m$&\x1b[39m') }));
      const term = await launch(program, { backend });
      term.type('add 12');
      await term.is(['> add 12'], [8, 0]);
      const sent = term.output.length;
      term.type('7');
      await term.is(['> add 127'], [9, 0]);
      assert.equal(stripVTControlCharacters(term.output.slice(sent)), '7');
      assert.equal(term.cell(8, 0).colour, 3);
    });

    test('Ctrl-T at the end of an inner line swaps its last two characters', async () => {
      const term = await launch(() => echo(makeEditor()), { backend });
      term.type(paste('abc\ndef'), UP, END, ctrl('t'));
      await term.is(['> acb', '... def'], [5, 0]);
    });

    test('undo takes a joined emoji back whole', async () => {
      const term = await launch(() => echo(makeEditor()), { backend });
      term.type('👩‍💻');
      await term.shows('💻');
      term.type(ctrl('_'));
      await term.is(['>'], [2, 0]);
      assert.equal(await term.enter(), '');
    });
  });
}

// Output is made of these characters and nothing else is, so it can be picked out of any screen.
const OUTPUT = /[A-Zあ-ん]/g;
const MENU_ROW = /^([› ] w[a-z]| {2}\d+ (of|mat))/;
const outputIn = (text) => text.match(OUTPUT)?.join('') ?? '';
const widthOf = (text) =>
  [...text.replaceAll('\u0301', '')].reduce((sum, each) => sum + (each > '\u3000' ? 2 : 1), 0);
const restOf = (text) => text.replace(OUTPUT, '').replace(/\s/g, '');

const typing = fc.constantFrom(...'ab w漢😀', 'e\u0301', ' w', 'word ', '漢字'.repeat(4));
const moving = fc.constantFrom(LEFT, RIGHT, UP, DOWN, HOME, END, meta('b'));
const erasing = fc.constantFrom(BACKSPACE, BACKSPACE, ctrl('w'), ctrl('k'), ctrl('u'));
const pasting = fc.constantFrom('\n', 'x'.repeat(45), 'one\n二\n\nfour\nfive\nsix\n').map(paste);
const completing = fc.constantFrom(`a${TAB}`, ` w${TAB}`, ` wa${TAB}`, ctrl('g'), ENTER);
const piece = fc.constantFrom(
  'A',
  'BC ',
  'DEFGHIJKLMNOPQ',
  'あいうえおかき',
  '\n',
  'RS\nT',
  'UV\n',
);
const size = fc.tuple(fc.integer({ min: 12, max: 30 }), fc.integer({ min: 4, max: 12 }));
const step = fc.oneof(
  { weight: 4, arbitrary: fc.record({ typed: typing }) },
  { weight: 8, arbitrary: fc.record({ key: fc.oneof(moving, erasing, pasting, completing) }) },
  { weight: 3, arbitrary: fc.record({ piece }) },
  { weight: 2, arbitrary: fc.record({ size }) },
  fc.record({ status: fc.constantFrom('', '[ready]', '[one]\n[二]') }),
);
const session = fc.record({
  size,
  whileTyping: fc.boolean(),
  steps: fc.array(step, { minLength: 60, maxLength: 60 }),
});

/** Takes the next step that is not a key at each poke, and reports the line after every step. */
const playing = ({ steps, whileTyping }) => {
  const names = [...'abcdefghijkl'].flatMap((letter) => [`w${letter}x`, `w${letter}y`]);
  const list = names.map((value) => ({ value, description: `the 説明 of ${value}` }));
  const state = { status: '', accepted: [] };
  const complete = require('readline-native/editor').words(list);
  let cost = 0;
  const editor = makeEditor({
    completer(request) {
      const started = performance.now();
      process.nextTick(() => (cost = performance.now() - started));
      return complete(request);
    },
    completion: { style: 'menu', whileTyping, fallback: false },
    status: () => state.status,
    history: { auto: false },
  });
  const send = () =>
    report({ ...state, accepted: state.accepted.splice(0), ...editor.line.save() });
  // The menu is drawn by a timer, which waits at most as long as the completer last took.
  const tell = () => setImmediate(() => setTimeout(send, cost + 1));
  const perform = ({ piece, status }) => {
    state.status = status ?? state.status;
    if (piece) editor.write(piece);
    else editor.screen.redraw();
    tell();
  };
  onPoke(
    ...steps
      .filter((step) => 'piece' in step || 'status' in step)
      .map((step) => () => perform(step)),
  );
  editor.bind({ name: 'f12' }, tell);
  process.stdout.on('resize', tell);
  (async () => {
    for await (const line of editor.lines('> ')) state.accepted.push(line);
  })();
};

/** The rows that a text takes, and the cursor's column and row among them. */
function layOut(text, cursor, columns) {
  const rows = [];
  let [index, place] = [0];
  for (const line of text.split('\n')) {
    rows.push(rows.length === 0 ? '> ' : '... ');
    let column = rows.at(-1).length;
    // The end of a line takes a cell, for the cursor to stand in.
    for (const character of [...(line.match(/.\u0301*/gu) ?? []), ' ']) {
      const width = widthOf(character);
      if (column + width > columns) [column, rows[rows.length]] = [0, ''];
      if (index === cursor) place = [column, rows.length - 1];
      rows[rows.length - 1] += character;
      [column, index] = [column + width, index + character.length];
    }
  }
  return { rows: rows.map((row) => row.trimEnd()), place };
}

/** Returns each reading of the rows above the draft under which the rest shows `line` rightly. */
function rowsAboveDraft(term, line) {
  const { cols: columns, rows: height } = term.emulator;
  const { rows: draft, place } = layOut(line.text, line.cursor, columns);
  const [rows, [x, y]] = [term.rows, term.cursor];
  const status = line.status ? line.status.split('\n') : [];
  if (x !== place[0] || !status.reverse().every((row) => rows.pop() === row)) return [];
  let below = status.length;
  for (
    ;
    rows.length > y + 1 &&
    MENU_ROW.test(rows.at(-1)) &&
    rows.at(-1) !== draft[rows.length - 1 - y + place[1]];
    below++
  )
    rows.pop();
  const readings = [];
  for (let top = 0; top <= place[1]; top++) {
    const start = y - place[1] + top;
    // An unfinished row of output may keep a row of the window for itself.
    const fits = [height, height - 1].some((room) => {
      const shown = draft.slice(top, top + room - below);
      return (
        shown.length === Math.min(draft.length, room - below) &&
        rows.length <= start + shown.length &&
        shown.every((row, at) => row === (rows[start + at] ?? ''))
      );
    });
    if (fits && start >= term.emulator.buffer.active.baseY)
      readings.push(rows.slice(0, start).join('\n'));
  }
  return readings;
}

async function play(backend, env, { size, whileTyping, steps }) {
  const [columns, rows] = size;
  const data = { steps, whileTyping };
  const term = await launch(playing, { backend, env, columns, rows, data });
  /** What must stand above the draft: the output, and the lines that were entered or left stale. */
  let output = '';
  // A stale row just above a scrolled draft can look like a part of it, so each reading is kept.
  let rests = [''];
  for (const [at, step] of steps.entries()) {
    const { emulator } = term;
    const before = { rows: term.rows, cursor: term.cursor, size: [emulator.cols, emulator.rows] };
    let mayLeaveRows = false;
    if (step.size) {
      if (step.size[0] === emulator.cols && step.size[1] === emulator.rows) continue;
      term.resize(...step.size);
      // No program can erase the rows that the terminal has pushed into its scrollback.
      const scrollback = term.rows.slice(0, emulator.buffer.active.baseY).join('');
      // xterm.js moves the cursor by an amount that cannot be told when it rewraps rows below it.
      const below = before.rows.slice(before.cursor[1] + 1);
      const movesCursor =
        step.size[0] < before.size[0]
          ? below.some((row) => widthOf(row) >= step.size[0] - 1)
          : step.size[1] < before.size[1] &&
            below.some((row) => widthOf(row) >= before.size[0] - 2);
      mayLeaveRows =
        env !== VS_CODE ||
        movesCursor ||
        rests.some((rest) => restOf(scrollback).length > rest.length);
    } else if (step.typed) {
      // A character that comes alone is drawn by a shorter way.
      const sent = term.output.length;
      term.type(step.typed);
      await term.until('an echo', () => term.output.length > sent);
      term.type(F12);
    } else if (step.key) term.type(step.key, F12);
    else term.poke();

    const line = await term.next();
    output += outputIn(step.piece ?? '');
    for (const text of line.accepted)
      rests = rests.map((rest) => rest + restOf(`> ${text.replaceAll('\n', '...')}`));
    const isRight = (above) =>
      outputIn(above) === output &&
      rests.some((rest) =>
        mayLeaveRows ? restOf(above).startsWith(rest) : restOf(above) === rest,
      );
    const find = () => rowsAboveDraft(term, line).filter(isRight);
    const expected = JSON.stringify({ at, step, line, output, rests, before });
    await term.until(expected, () => find().length > 0);
    rests = find().map(restOf);
  }
  term.close();
}

describe('random keys, menus, status rows, output and resizes', () => {
  for (const [index, backend] of ENGINES.entries()) {
    for (const [name, env] of [
      ['a known terminal', VS_CODE],
      ['an unknown terminal', {}],
    ]) {
      test(`${backend} on ${name} shows the line, and all output once`, () =>
        fc.assert(
          fc.asyncProperty(session, (steps) => play(backend, env, steps)),
          { seed: SEED + index, numRuns: RUNS, endOnFailure: true, includeErrorInReport: true },
        ));
    }
  }
});
