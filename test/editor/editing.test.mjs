import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  BACKSPACE,
  ctrl,
  DELETE,
  DOWN,
  END,
  ENTER,
  ESC,
  HOME,
  INSERT,
  launch,
  LEFT,
  meta,
  onBothLibraries,
  PAGE_DOWN,
  PAGE_UP,
  paste,
  RIGHT,
  TAB,
  UP,
} from '../support/terminal.mjs';

const withHistory = () => {
  const editor = makeEditor({ history: { auto: false } });
  editor.history.set(['first', 'danger zone', 'ends in a space ', 'third']);
  echo(editor);
};

const EMACS = [
  ['plain text', ['hello'], 'hello'],
  ['Backspace and Ctrl-H', ['abcd', BACKSPACE, ctrl('h')], 'ab'],
  ['Ctrl-A and Ctrl-E', ['b', ctrl('a'), 'a', ctrl('e'), 'c'], 'abc'],
  ['Home and End', ['b', HOME, 'a', END, 'c', '\x1b[1~', '<', '\x1b[4~', '>'], '<abc>'],
  ['arrows, Ctrl-B and Ctrl-F', ['ad', LEFT, ctrl('b'), ctrl('f'), 'bc', RIGHT, 'e'], 'abcde'],
  ['Delete and Ctrl-D', ['abc', HOME, DELETE, ctrl('d')], 'c'],
  ['Ctrl-K', ['keep drop', meta('b'), ctrl('k')], 'keep '],
  ['Ctrl-U and Ctrl-Y', ['one two', meta('b'), ctrl('u'), END, ctrl('y')], 'twoone '],
  ['Ctrl-W', ['one two', ctrl('w')], 'one '],
  ['Ctrl-T', ['ab', ctrl('t')], 'ba'],
  ['Ctrl-V', ['a', ctrl('v'), ctrl('a'), ctrl('v'), TAB], 'a\x01\t'],
  ['Insert', ['abcd', HOME, INSERT, 'XY', INSERT, '-'], 'XY-cd'],
  ['a numeric argument', [meta('4'), 'x', meta('2'), ctrl('b'), '-'], 'xx-xx'],
  ['Ctrl-Left', ['one two', '\x1b[1;5D', '!'], 'one !two'],
  ['the mark', ['a', '\0', 'bc', ctrl('x'), ctrl('x'), '-'], 'a-bc'],
  ['Up and Down', [UP, UP, UP, DOWN], 'ends in a space '],
  ['Ctrl-P and Ctrl-N', ['draft', ctrl('p'), ctrl('n')], 'draft'],
  ['Page Up and Page Down', [PAGE_UP, PAGE_UP, PAGE_DOWN], 'third'],
  ['Ctrl-R', [ctrl('r'), 'dan'], 'danger zone'],
  ['a paste into a search', [ctrl('r'), paste('fir')], 'first'],
  ['Ctrl-G in a search', ['mine', ctrl('r'), 'dan', ctrl('g')], 'mine'],
  ['an arrow after a search', [ctrl('r'), 'zone', END, '!'], 'danger zone!'],
  ['keys that mean nothing', ['a', '\x1b[15~', '\x1b[1;2P', '\x1b[24;5~', 'b'], 'ab'],
  ['Japanese text', ['日本語です', BACKSPACE, LEFT, BACKSPACE], '日本で'],
  ['a paste', ['<>', LEFT, paste('a\tb\rc\x1b[31m')], '<a\tb\nc\x1b[31m>'],
  ['a long run of text', ['<>', LEFT, 'é0'.repeat(2000), '!'], `<${'é0'.repeat(2000)}!>`],
  ['history behind a long line', ['x'.repeat(3000), UP, DOWN], 'x'.repeat(3000)],
  ['bytes that are not UTF-8', ['a', Buffer.from([0xff, 0xe6]), 'b'], 'a\ufffd\ufffdb'],
  ['undo', ['one two', ctrl('w'), ctrl('w'), ctrl('_'), ctrl('_')], 'one two'],
  ['the kill ring', ['a', ctrl('u'), 'b', ctrl('u'), ctrl('y'), meta('y')], 'a'],
  ['the last argument', [meta('.')], 'third'],
];

const GNU_ONLY = [
  ['a keyboard macro', [ctrl('x'), '(', 'ab', ctrl('x'), ')', ctrl('x'), 'e'], 'abab'],
];

const VI = [
  ['a word deleted', ['hello world', ESC, 'bdw'], 'hello '],
  ['a word changed', ['one two', ESC, '0cwsix'], 'six two'],
  [
    'motions up to a character of unknown width',
    ['ab\u{10ffff}', ESC, '0w0e0%0iX'],
    'Xab\u{10ffff}',
  ],
  ['a recalled line, edited', [ctrl('p'), 'x', ESC, 'j', 'kk'], 'ends in a space '],
  ['a count before a motion', ['a b c d', ESC, '0d2w'], 'c d'],
  ['an operator in place of a motion', ['ab', ESC, 'y4dA!'], 'ab!'],
  ['a change to the end', ['one two', ESC, 'bd$', '$C!'], 'one!'],
  ['a count', ['abcdef', ESC, '03x'], 'def'],
  ['a search for a character', ['a,b,c', ESC, '0f,rX'], 'aXb,c'],
  ['a repeat', ['a b c d', ESC, '0dw.'], 'c d'],
  ['undo', ['text', ESC, 'ddu'], 'text'],
  ['history', [ESC, 'kkj'], 'third'],
  ['a search of history', [ESC, '/dan', ENTER], 'danger zone'],
  ['arrows while inserting', ['ac', LEFT, 'b', RIGHT, 'd', HOME, '<', END, '>'], '<abcd>'],
  ['Up while inserting', [UP, '!'], 'third!'],
  ['Ctrl-R', [ctrl('r'), 'fix', BACKSPACE, 'r'], 'first'],
  ['a paste', ['a', paste('dd'), 'b'], 'addb'],
];

onBothLibraries('editing', (backend) => {
  for (const [mode, rows] of Object.entries({
    emacs: backend === 'readline' ? [...EMACS, ...GNU_ONLY] : EMACS,
    vi: VI,
  })) {
    test(`${mode} keys`, async () => {
      const term = await launch(withHistory, { backend, vi: mode === 'vi' });
      for (const [name, keys, line] of rows) assert.equal(await term.enter(...keys), line, name);
    });
  }

  test("vi's repeat does not repeat itself", async () => {
    const term = await launch(withHistory, { backend, vi: true });
    assert.equal(await term.enter('1.5', ESC, '.'), '1.1.55');
  });

  test('Ctrl-O runs through history', async () => {
    const term = await launch(() => echo(makeEditor()), { backend });
    for (const line of ['one', 'two', 'three']) await term.enter(line);
    await term.prompts();
    term.type(UP, UP, UP, ctrl('o'));
    await term.is(['> one', '> two', '> three', '> one', '> two']);
    term.type(ctrl('o'));
    await term.shows(/> two\n> three$/);
    await term.gives('one', 'two');
  });

  test('Ctrl-L clears the screen and keeps the line', async () => {
    const term = await launch(() => echo(makeEditor()), { backend });
    await term.enter('old');
    await term.prompts();
    term.type('new', LEFT, ctrl('l'));
    await term.is(['> new'], [4, 0]);
  });

  test('horizontal-scroll-mode keeps a long line on one row', async () => {
    const program = () => {
      const editor = makeEditor();
      editor.keys.set('horizontal-scroll-mode', true);
      echo(editor);
    };
    const term = await launch(program, { backend, columns: 20 });
    term.type('abcdefghijklmnopqrstuvwxyz');
    await term.shows(/^<[a-y]+z$/);
    term.type(HOME);
    await term.shows(/^> abc[a-z]+>$/);
    term.type(ENTER);
    await term.gives('abcdefghijklmnopqrstuvwxyz');
  });
});
