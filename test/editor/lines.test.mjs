import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  ctrl,
  END,
  ENTER,
  ESC,
  HOME,
  launch,
  meta,
  onBothLibraries,
  paste,
  TAB,
  UP,
} from '../support/terminal.mjs';

const reading = () => echo(makeEditor({ history: { auto: false } }));
const TEXT = 'one two\n  three four\nfive six';

/** Each starts from TEXT, with the cursor before `four`. */
const EMACS = [
  ['Ctrl-A and Ctrl-E', [ctrl('a'), '<', ctrl('e'), '>'], 'one two\n<  three four>\nfive six'],
  ['Home and End', [HOME, HOME, '<', END, END, '>'], 'one two\n<  three four>\nfive six'],
  ['Ctrl-K', [ctrl('k')], 'one two\n  three \nfive six'],
  ['Ctrl-K at the end joins', [END, ctrl('k')], 'one two\n  three fourfive six'],
  ['Ctrl-U', [ctrl('u')], 'one two\nfour\nfive six'],
  ['Ctrl-U at the start joins', [HOME, ctrl('u')], 'one two  three four\nfive six'],
  ['a kill is yanked', [ctrl('k'), UP, HOME, ctrl('y')], 'fourone two\n  three \nfive six'],
  ['Ctrl-W stops at a newline', [ctrl('n'), END, ctrl('w'), ctrl('w')], 'one two\n  three four\n'],
  ["the user's key for kill-whole-line", [ctrl('x'), 'k'], 'one two\n\nfive six'],
  ["the user's macro", [ctrl('x'), 'm'], 'one two\n(  three four)\nfive six'],
  ['kills in a row are one', [ctrl('k'), ctrl('k'), ctrl('u'), ctrl('y')], TEXT],
  ['undo', [ctrl('u'), ctrl('k'), ctrl('_')], 'one two\nfour\nfive six'],
  ['yank-pop', [ctrl('k'), HOME, ctrl('k'), ctrl('y'), meta('y')], 'one two\nfour\nfive six'],
];

/** Each starts from TEXT, in command mode, on the `f` of `four`. */
const VI = [
  ['0i<', 'one two\n<  three four\nfive six'],
  ['^i<', 'one two\n  <three four\nfive six'],
  ['$i<', 'one two\n  three fou<r\nfive six'],
  ['A>', 'one two\n  three four>\nfive six'],
  ['I<', 'one two\n  <three four\nfive six'],
  ['D', 'one two\n  three \nfive six'],
  ['CX', 'one two\n  three X\nfive six'],
  ['SX', 'one two\nX\nfive six'],
  ['oX', 'one two\n  three four\nX\nfive six'],
  ['OX', 'one two\nX\n  three four\nfive six'],
  ['J', 'one two\n  three four five six'],
  ['k3J', 'one two three four five six'],
  ['dd', 'one two\nfive six'],
  ['2dd', 'one two'],
  ['kd2d', 'five six'],
  ['ddp', 'one two\nfive six\n  three four'],
  ['ddkP', '  three four\none two\nfive six'],
  ['2ddp', TEXT],
  ['2ccX', 'one two\nX'],
  ['yy2p', 'one two\n  three four\n  three four\n  three four\nfive six'],
  ['k2yyGp', `${TEXT}\none two\n  three four`],
  ['d0', 'one two\nfour\nfive six'],
  ['d^', 'one two\n  four\nfive six'],
  ['d$', 'one two\n  three \nfive six'],
  ['y$0P', 'one two\nfour  three four\nfive six'],
  ['dw', 'one two\n  three \nfive six'],
  ['dj', 'one two'],
  ['dk', 'five six'],
  ['dgg', 'five six'],
  ['dG', 'one two'],
  ['ggx', 'ne two\n  three four\nfive six'],
  ['Gx', 'one two\n  three four\nive six'],
  ['2Gx', 'one two\n  hree four\nfive six'],
  ['9lx', 'one two\n  three fou\nfive six'],
  ['10hx', 'one two\n three four\nfive six'],
  ['9x', 'one two\n  three \nfive six'],
  ['0dfe;x', 'one two\n four\nfive six'],
  ['kdd.', 'five six'],
  ['ggA;\x1bj.j.', 'one two;\n  three four;\nfive six;'],
  ['oX\x1b.', 'one two\n  three four\nX\nX\nfive six'],
  ['ccX\x1bj.', 'one two\nX\nX'],
  ['ddu', TEXT],
  ['3ddu', TEXT],
  ['Ju', TEXT],
  ['yypu', TEXT],
  ['ccsome new words\x1bu', TEXT],
  ['Gonew\x1bu', TEXT],
  ['GA and more\x1bu', TEXT],
  ['dduj.', 'one two\n  three four'],
  ['Go\x1bdd', TEXT],
  ['A(x)\x1bF(d%', TEXT],
  ['d\x1bx', 'one two\n  three our\nfive six'],
];

onBothLibraries('a text of several lines', (backend) => {
  test("emacs's keys act on the cursor's line", async () => {
    const inputrc = '"\\C-xk": kill-whole-line\n"\\C-xm": "\\C-a(\\C-e)"';
    const term = await launch(reading, { backend, inputrc, editrc: null });
    for (const [name, keys, text] of EMACS) {
      assert.equal(await term.enter(paste(TEXT), UP, ...keys), text, name);
    }
  });

  test("vi's keys act on the cursor's line", async () => {
    const term = await launch(reading, { backend, vi: true });
    for (const [keys, text] of VI) {
      assert.equal(await term.enter(paste(TEXT), ESC, 'k0ff', keys), text, keys);
    }
  });

  test("vi's commands follow the keys that they are bound to", async () => {
    const inputrc = 'set keymap vi-command\n"q": vi-delete-to\n"L": end-of-line\n"Z": "ddp"';
    const term = await launch(reading, { backend, vi: true, inputrc, editrc: null });
    assert.equal(await term.enter(paste(TEXT), ESC, 'kqq'), 'one two\nfive six');
    assert.equal(await term.enter(paste(TEXT), ESC, 'gglqL'), 'o\n  three four\nfive six');
    assert.equal(await term.enter(paste(TEXT), ESC, 'ggZ'), '  three four\none two\nfive six');
  });

  test('on a single line, o, O and g do nothing', async () => {
    const term = await launch(reading, { backend, vi: true });
    assert.equal(await term.enter('abc', ESC, 'ogx'), 'ab');
  });

  test('the key that ends a search acts on the line that was found', async () => {
    const program = (entry) => {
      const editor = makeEditor({ history: { auto: false } });
      editor.history.set([entry]);
      echo(editor);
    };
    const term = await launch(program, { backend, data: TEXT });
    const keys = [ctrl('r'), 'one', ctrl('k')];
    assert.equal(await term.enter(...keys), '\n  three four\nfive six');
  });
});

const indenting = () => {
  const depth = (text) => text.split('{').length - text.split('}').length;
  const indent = (before, line) => 2 * (depth(before) - Number(line.startsWith('}')));
  echo(makeEditor({ indent, isComplete: (text) => depth(text) <= 0 }));
};

onBothLibraries('indent', (backend) => {
  test('a new line is indented, and a closing bracket steps back', async () => {
    const term = await launch(indenting, { backend });
    term.type('a {', ENTER);
    await term.is(['> a {', '...'], [6, 1]);
    term.type('}');
    await term.is(['> a {', '... }'], [5, 1]);
    term.type(ENTER);
    await term.gives('a {\n}');
    assert.equal(await term.enter('a {\rb {\r\rc\r}\r}'), 'a {\n  b {\n\n    c\n  }\n}');
  });

  test('a paste is never indented, with markers or without', async () => {
    const term = await launch(indenting, { backend });
    assert.equal(await term.enter('a {\r', paste('} {\nb\n}')), 'a {\n  } {\nb\n}');
    assert.equal(await term.enter('a {\r\tb {\rc\r\t}\r}'), 'a {\n\tb {\nc\n\t}\n}');
    const inputrc = 'set enable-bracketed-paste off';
    const plain = await launch(indenting, { backend, inputrc, editrc: null });
    assert.equal(await plain.enter('a {\rb\r}'), 'a {\nb\n}');
  });

  test('lines that are sent one at a time keep their own indentation', async () => {
    const term = await launch(indenting, { backend });
    const lines = ['a {', '   b {', '\tc', '', 'd', ' }', '}'];
    for (const line of lines) {
      const [, row] = term.cursor;
      term.type(line, ENTER);
      await term.until('the next row', () => term.cursor[1] > row);
    }
    await term.gives(lines.join('\n'));
  });

  test('null leaves the blanks of a line alone', async () => {
    const term = await launch(() => echo(makeEditor({ indent: () => null })), { backend });
    assert.equal(await term.enter('a  b', ctrl('b').repeat(3), ctrl('x'), ENTER), 'a\n  b');
  });

  test('a dumb terminal gives each line a row, and shows again a text that has changed', async () => {
    const term = await launch(indenting, { backend, env: { TERM: 'dumb' } });
    term.type('a {', ENTER, 'b', ENTER);
    await term.is(['> a {', '...   b', '...'], [6, 2]);
    term.type('}', UP, END, 'c');
    await term.is(['> a {', '...   b', '...   bc'], [8, 2]);
    term.type(ENTER);
    await term.gives('a {\n  bc\n}');
    await term.is(['> a {', '...   b', '> a {', '...   bc', '... }', '>']);
    assert.doesNotMatch(term.output, /\x1b\[/);
  });

  test('Tab in the leading blanks indents', async () => {
    const term = await launch(indenting, { backend });
    term.type('a {', ENTER);
    await term.is(['> a {', '...'], [6, 1]);
    term.type(TAB);
    await term.is(['> a {', '...'], [8, 1]);
    term.type('b}', ENTER);
    await term.gives('a {\n    b}');
  });

  test("vi's o, O and cc indent", async () => {
    const term = await launch(indenting, { backend, vi: true });
    assert.equal(await term.enter('a {', ESC, 'o}', ESC, 'Ox', ESC, 'ccc'), 'a {\n  c\n}');
  });

  test('a wrong result ends the read with a coded error', async () => {
    const term = await launch(() => echo(makeEditor({ indent: () => 'x' })), { backend });
    term.type('a', ctrl('x'), ENTER);
    await term.gives({ error: 'ERR_INVALID_RETURN_VALUE' });
  });
});
