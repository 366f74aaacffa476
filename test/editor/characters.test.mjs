import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  BACKSPACE,
  ctrl,
  DELETE,
  ESC,
  HOME,
  launch,
  LEFT,
  meta,
  onBothLibraries,
  RIGHT,
} from '../support/terminal.mjs';

const reading = () => echo(makeEditor({ history: { auto: false } }));

const JOINED = {
  'a family': '👨\u200d👩\u200d👧',
  'a flag': '🇯🇵',
  'a flag of tags': '🏴\u{e0067}\u{e0062}\u{e0073}\u{e0063}\u{e0074}\u{e007f}',
  'a skin tone': '👍🏽',
  'a keycap': '1\ufe0f\u20e3',
  'a letter with two accents': 'e\u0323\u0302',
  'a Hangul syllable in jamo': '\u1112\u1161\u11ab',
};

/** X stands for the character, in the keys and in the line. */
const EMACS = [
  [['aXX', BACKSPACE], 'aX'],
  [['XXb', HOME, DELETE], 'Xb'],
  [['XXb', HOME, ctrl('d')], 'Xb'],
  [['aXXb', LEFT, LEFT, '|'], 'aX|Xb'],
  [['aXXb', ctrl('b'), meta('2'), ctrl('b'), '|'], 'a|XXb'],
  [['XXb', HOME, RIGHT, '|', ctrl('f'), '|'], 'X|X|b'],
  [['aX', ctrl('t')], 'Xa'],
];

const VI = [
  [['aXX', ESC, 'x'], 'aX'],
  [['aXXb', ESC, 'hi|'], 'aX|Xb'],
  [['XXb', ESC, '0la|'], 'XX|b'],
  [['XXXb', ESC, '02x'], 'Xb'],
  [['XXb', ESC, '0r-'], '-Xb'],
  [['XXb', ESC, '0s-'], '-Xb'],
  [['Xab', ESC, '0xp'], 'aXb'],
  [['XXXb', ESC, '0dl.'], 'Xb'],
  [['aXb', ESC, 'dh'], 'ab'],
  [['aX', ESC, '0$D'], 'a'],
  [['aXX', BACKSPACE], 'aX'],
];

onBothLibraries('characters as people see them', (backend) => {
  for (const [mode, rows] of Object.entries({ emacs: EMACS, vi: VI })) {
    test(`${mode} keys move and delete them whole`, async () => {
      const term = await launch(reading, { backend, vi: mode === 'vi' });
      for (const [name, character] of Object.entries(JOINED)) {
        for (const [keys, line] of rows) {
          const typed = keys.join('').replaceAll('X', character);
          const expected = line.replaceAll('X', character);
          assert.equal(await term.enter(typed), expected, `${name}: ${JSON.stringify(keys)}`);
        }
      }
    });
  }

  test('a word keeps its accents', async () => {
    const term = await launch(reading, { backend });
    assert.equal(
      await term.enter('un re\u0301sume\u0301', meta('b'), '|'),
      'un |re\u0301sume\u0301',
    );
    assert.equal(await term.enter('e\u0301te\u0301 x', HOME, meta('d')), ' x');
  });

  test('Backspace removes one mark in Thai and the Indic scripts', async () => {
    const term = await launch(reading, { backend });
    assert.equal(await term.enter('ที่', BACKSPACE), 'ที');
    assert.equal(await term.enter('ที่', HOME, BACKSPACE), 'ที่');
    assert.equal(await term.enter('किं', BACKSPACE, BACKSPACE), 'क');
    assert.equal(await term.enter('ที่นี่', LEFT, '|', HOME, DELETE), '|นี่');
  });

  test('a mask shows one star for each', async () => {
    const term = await launch(() => echo(makeEditor(), '> ', { mask: true }), { backend });
    term.type(...Object.values(JOINED), LEFT);
    await term.is(['> *******'], [8, 0]);
  });

  test('an accent on the last column does not upset the drawing', async () => {
    const term = await launch(reading, { backend, columns: 10 });
    term.type('1234567e');
    await term.is(['> 1234567e']);
    term.type('\u0301');
    await term.is(['> 1234567e\u0301']);
    term.type(ctrl('a'), 'X');
    await term.is(['> X1234567', 'e\u0301'], [3, 0]);
  });
});
