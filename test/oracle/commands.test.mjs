// Every command that an inputrc can bind, against the real library.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { noPython } from '../python/helpers.mjs';
import { ctrl, ENTER, ESC, meta, TAB, UP } from '../support/keys.mjs';
import { askLibrary, compare, version } from './helpers.mjs';

const LIST_COMMANDS = `
names = library.rl_funmap_names
names.restype = ctypes.POINTER(ctypes.c_char_p)
print(*(name.decode() for name in itertools.takewhile(bool, names())))`;

const NOT_COMPARED = {
  'bracketed-paste-begin': 'the package takes a paste before the library sees it',
  'do-lowercase-version': 'on a key that is no capital, the library recurses without end',
  'dump-functions': 'the package adds commands and keys',
  'export-completions': 'it prints over the line, for a program to read',
  ...(version < 8 && { 'vi-replace': 'the library then hangs on a key that is not bound' }),
  ...(version < 8.1 && {
    'non-incremental-forward-search-history': 'an abort leaves the library in disorder',
    'non-incremental-reverse-search-history': 'an abort leaves the library in disorder',
  }),
};
/** In plain callback mode, and so in input(), these take a key that follows differently. */
const ONLY_BLOCKING =
  /^(?:vi-(?:change|delete|yank)-to|vi-subst|vi-redo|digit-argument|vi-arg-digit|execute-named-command)$/;

/** In plain callback mode, 8.3 crashes at the first, and 8.1 leaves a prompt or a highlight behind. */
const BROKEN_IN_INPUT = {
  8.3: ['universal-argument'],
  8.1: [
    'exchange-point-and-mark',
    'non-incremental-forward-search-history',
    'non-incremental-reverse-search-history',
  ],
}[version];

/** For each command: it is used once, twice in a row, and with a count, and each time takes an `a`. */
const usesOf = (key, count) => [
  ...['one (Two) al', ctrl('w'), 'x "al', ctrl('b'), ctrl('b'), key, 'a', ctrl('g'), '|', ENTER],
  ...['e f al', key, key, 'a', ctrl('g'), '|', ENTER],
  ...[UP, UP, ctrl('b').repeat(7), count + key, 'a', ctrl('g'), '|', ENTER],
];

const GROUPS = 6;
for (let group = 0; group < GROUPS; group++) {
  for (const [mode, blocking] of [
    ['emacs', false],
    ['emacs', true],
    ['vi', true],
  ]) {
    const oracle = blocking ? 'readline()' : 'input()';
    test(
      `commands in ${mode} mode as in ${oracle}, part ${group + 1}`,
      { skip: noPython },
      async () => {
        const all = askLibrary(LIST_COMMANDS).trim().split(' ');
        assert.ok(all.length > 100 && all.includes('yank-pop'));
        const names = all.filter(
          (name, index) =>
            index % GROUPS === group &&
            !NOT_COMPARED[name] &&
            (blocking || !(ONLY_BLOCKING.test(name) || BROKEN_IN_INPUT?.includes(name))),
        );
        const keyOf = (index) => `\x1e${100 + index}~`;
        const inputrc = ['emacs', 'vi-insert', 'vi-command'].flatMap((keymap) => [
          `set keymap ${keymap}`,
          ...['"\\C-g": abort', '"\\C-b": backward-char', '"\\e2": digit-argument'],
          `"\\C-]": ${mode}-editing-mode`,
          ...names.map((name, index) => `"\\C-^${keyOf(index).slice(1)}": ${name}`),
        ]);
        const steps = names.flatMap((_, index) => [ctrl(']'), ...usesOf(keyOf(index), meta('2'))]);
        await compare(steps, { inputrc: inputrc.join('\n'), blocking });
      },
    );
  }
}

const VI = 'set editing-mode vi';
/** The keys, the inputrc, and the last line. */
const SCRIPTS = {
  'yank-pop with one kill': [['ab cd', ctrl('w'), ctrl('y'), meta('y')], '', 'ab cd'],
  'reverting an entry that was left and come back to': [
    [ctrl('p'), 'X', ctrl('p'), ctrl('n'), meta('r')],
    'set mark-modified-lines on',
    'echo (x) [y] 漢字 last',
  ],
  'undoing an ambiguous Tab': [['al', TAB, ctrl('_')], '', 'al'],
  "vi's *": [['al', `${ESC}*`], VI, 'alpha alphabet alpine '],
  'printing the keyboard macro': [
    ['\x18(', 'ab', ctrl('a'), '\x18)', ctrl('t')],
    '"\\C-t": print-last-kbd-macro',
    'ab',
  ],
  'jk for ESC': [['ajb', 'b cjk', 'x'], `${VI}\n"jk": vi-movement-mode`, 'ajbb '],
  'a macro with a count and a search': [
    [ctrl('t')],
    '"\\C-t": "\\e3x\\C-rfirst\\C-e!"',
    'first entry here!',
  ],
  'a macro of several lines': [[ctrl('t'), '!'], '"\\C-t": "one\\rtwo\\rthr"', 'thr!'],
  'counts on both sides of an operator': [['a b c d e f', `${ESC}0`, '2d2w'], VI, 'e f'],
  // Before 8.1 it is bash's own.
  ...(version >= 8.1 && {
    'Ctrl-O': [[ctrl('p').repeat(3), ctrl('o')], '', 'git commit -m "a b"'],
  }),
};

for (const [title, [steps, inputrc, line]] of Object.entries(SCRIPTS)) {
  test(`as in readline(): ${title}`, { skip: noPython }, async () => {
    const { lines } = await compare([...steps, ENTER], { inputrc });
    assert.equal(lines.at(-1), line);
  });
}
