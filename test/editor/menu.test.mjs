// The completion menu, opened by Tab or while a word is typed.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import {
  BACKSPACE,
  ctrl,
  DOWN,
  ENTER,
  ESC,
  launch,
  LEFT,
  LIBRARIES,
  paste,
  scratch,
  TAB,
  UP,
} from '../support/terminal.mjs';

const SHIFT_TAB = '\x1b[Z';
const ENGINES = [...LIBRARIES, 'node'];
/** The built-in engine has no vi mode. */
const SETUPS = [
  ...ENGINES.map((backend) => ({ backend, vi: false })),
  ...LIBRARIES.map((backend) => ({ backend, vi: true })),
];

const FRUIT = [
  { value: 'apple', description: 'red' },
  { value: 'apricot', description: 'orange', append: '(' },
  'avocado',
  { value: 'banana', append: '!' },
];
const A_ROWS = ['apple    red', 'apricot  orange', 'avocado'];
const menu = (rows, selected) => rows.map((row, at) => `${at === selected ? '›' : ' '} ${row}`);
const numbered = (count) =>
  Array.from({ length: count }, (_, at) => `n${String(at).padStart(2, '0')}`);

/** Echoes lines, completing from `list`. Each poke writes a piece of output. */
const offering = ({ list, completion = { style: 'menu' }, before = '', options, read }) => {
  const editor = makeEditor({
    completer: require('readline-native/editor').words(list),
    completion,
    isComplete: (text) => !text.endsWith(','),
    ...options,
  });
  onPoke(...['one ', 'two\n'].map((piece) => () => editor.write(piece)));
  process.stdout.write(before);
  echo(editor, '> ', read);
};

/** Reports each request. A poke answers the first, and the next poke the newest. */
const slow = (completion) => {
  const requests = [];
  const completer = ({ word, signal }) =>
    new Promise((resolve) => {
      requests.push({ signal, answer: () => resolve([`${word}-1`, `${word}-2`]) });
      report(word);
    });
  const answer = (index) => () => {
    requests.at(index).answer();
    setImmediate(report, { aborted: requests.at(index).signal.aborted });
  };
  onPoke(answer(0), answer(-1));
  echo(makeEditor({ completer, completion }));
};

for (const setup of SETUPS) {
  const run = (program, data, options) =>
    launch(program, { ...setup, columns: 30, rows: 10, ready: '>', data, ...options });
  const start = (data, options) => run(offering, { list: FRUIT, ...data }, options);
  async function opened(data, options) {
    const term = await start(data, options);
    term.type('a', TAB);
    await term.shows('› apple');
    return term;
  }

  describe(`the menu on ${setup.backend} in ${setup.vi ? 'vi' : 'emacs'} mode`, () => {
    test('Tab selects the first match, six keys move, and Enter inserts', async () => {
      const term = await opened();
      await term.is(['> a', ...menu(A_ROWS, 0)], [3, 0]);
      assert.deepEqual([term.cell(2, 1).inverse, term.cell(2, 2).inverse], [true, false]);
      const keys = [TAB, DOWN, ctrl('n'), SHIFT_TAB, UP, ctrl('p'), TAB];
      for (const [at, selected] of [1, 2, 0, 2, 1, 0, 1].entries()) {
        term.type(keys[at]);
        await term.is(['> a', ...menu(A_ROWS, selected)], [3, 0]);
      }
      term.type(ENTER);
      await term.is(['> apricot('], [10, 0]);
      term.type('b', TAB, 'a', ctrl('u'), 'av', TAB, 'b', TAB);
      await term.is(['> avocado banana!'], [17, 0]);
      assert.deepEqual(term.reports, []);
      term.type(ENTER);
      await term.gives('avocado banana!');
    });

    test('keys that arrive in one piece act on the menu in order', async () => {
      const term = await start();
      assert.equal(await term.enter('a', TAB, TAB, TAB, ENTER, 'a', TAB, ENTER), 'avocado apple ');
      await term.is(['> avocado apple', '>'], [2, 1]);
    });

    test('typing narrows it, Backspace widens it, and the end of the word closes it', async () => {
      const term = await opened();
      term.type('p');
      await term.is(['> ap', ...menu(A_ROWS.slice(0, 2), 0)], [4, 0]);
      term.type('r');
      await term.is(['> apr', '› apricot  orange'], [5, 0]);
      term.type(BACKSPACE, BACKSPACE);
      await term.is(['> a', ...menu(A_ROWS, 1)], [3, 0]);
      term.type(' ');
      await term.is(['> a'], [4, 0]);
      term.type('a', TAB, 'x', ENTER);
      await term.gives('a ax');
    });

    test('ESC and Ctrl-G close it, leave what was typed, and do nothing more', async () => {
      const term = await start();
      for (const key of [ESC, ctrl('g')]) {
        term.type('a', TAB, 'p', DOWN);
        await term.is(['> ap', ...menu(A_ROWS.slice(0, 2), 1)]);
        term.type(key);
        await term.is(['> ap'], [4, 0]);
        term.type('b');
        await term.is(['> apb'], [5, 0]);
        term.type(ctrl('u'));
      }
      assert.equal(term.bells, 0);
    });

    test('it scrolls, fits the window, and leaves nothing in the scrollback', async () => {
      const earlier = numbered(8).map((name) => `old ${name}`);
      const list = numbered(40);
      const term = await start({ list, before: `${earlier.join('\n')}\n` }, { rows: 6 });
      const shows = (from, selected) => {
        const rows = menu(list.slice(from, from + 4), selected - from);
        return term.is([...earlier, '> n', ...rows, `  ${selected + 1} of 40`], [3, 8]);
      };
      term.type('n', TAB);
      await shows(0, 0);
      term.type(DOWN.repeat(5));
      await shows(2, 5);
      term.type(UP.repeat(6));
      await shows(36, 39);
      term.type(ENTER, ENTER);
      await term.is([...earlier, '> n39', '>'], [2, 9]);
    });

    test('it completes within several lines, and Up then moves by line again', async () => {
      const term = await start({ options: { status: 'ready' } });
      term.type('x,', ENTER, 'a y,', ENTER, 'z', UP, TAB, UP);
      await term.is(['> x,', '... a y,', '... z', ...menu(A_ROWS, 2), 'ready'], [5, 1]);
      term.type(ENTER, UP);
      await term.until('the first line', () => term.cursor[1] === 0);
      assert.match(term.text, /^> x,\n\.\.\. avocado +y,\n\.\.\. z\nready$/);
    });

    test('it stays below streamed output, and Ctrl-C erases it', async () => {
      const term = await opened();
      term.poke();
      await term.is(['one', '> a', ...menu(A_ROWS, 0)], [3, 1]);
      term.type(DOWN);
      term.poke();
      await term.is(['one two', '> a', ...menu(A_ROWS, 1)], [3, 1]);
      term.type(ctrl('c'));
      await term.gives({ error: 'ERR_INTERRUPTED' });
      await term.prompts();
      assert.match(term.text, /^one two\n> a(\^C)?\n>$/);
    });

    test('Enter never inserts a match for a word that the cursor has left', async () => {
      const term = await start();
      term.type('x a', TAB, LEFT, LEFT, ENTER);
      await term.gives('x a');
    });

    test('whileTyping selects nothing, so Enter submits what was typed', async () => {
      const term = await start({ completion: { whileTyping: true } });
      term.type('a');
      await term.is(['> a', ...menu(A_ROWS)], [3, 0]);
      term.type(ENTER);
      await term.gives('a');
      await term.is(['> a', '>']);
      term.type('a');
      await term.is(['> a', '> a', ...menu(A_ROWS)]);
      term.type(TAB);
      await term.is(['> a', '> a', ...menu(A_ROWS, 0)]);
      term.type(DOWN, ENTER, ENTER);
      await term.gives('apricot(');
    });

    test('a slow completer delays no key, and its stale answer is dropped', async () => {
      const term = await run(slow, { whileTyping: true });
      for (const word of ['a', 'ab']) {
        term.type(word.at(-1));
        await term.gives(word);
        await term.is([`> ${word}`]);
      }
      term.poke();
      await term.gives({ aborted: true });
      term.poke();
      await term.is(['> ab', '  ab-1', '  ab-2'], [4, 0]);
      assert.doesNotMatch(term.output, /a-1/);
    });

    test('it works in readSync, as an option of that read alone', async () => {
      const program = (list) => {
        const editor = makeEditor({ completer: require('readline-native/editor').words(list) });
        report(editor.readSync('> ', { completion: { style: 'menu', whileTyping: true } }));
        echo(editor);
      };
      const term = await run(program, FRUIT);
      term.type('a');
      await term.is(['> a', ...menu(A_ROWS)]);
      term.type(ESC);
      await term.is(['> a'], [3, 0]);
      term.type(TAB, DOWN);
      await term.is(['> a', ...menu(A_ROWS, 1)]);
      term.type(ENTER, ENTER);
      await term.gives('apricot(');
      assert.equal(await term.enter('a', TAB), 'a');
    });

    if (setup.vi) {
      test('a second ESC leaves insert mode, where commands open no menu', async () => {
        const term = await start({ completion: { whileTyping: true } });
        term.type('ap');
        await term.shows('apricot');
        term.type(ESC);
        await term.is(['> ap'], [4, 0]);
        term.type(ESC);
        await term.is(['> ap'], [3, 0]);
        term.type('x');
        await term.is(['> a'], [2, 0]);
        term.type(ENTER);
        await term.gives('a');
      });
      return;
    }

    test('one undo takes back an inserted match', async () => {
      const term = await opened();
      term.type(ENTER, ctrl('_'), ENTER);
      await term.gives('a');
    });

    test('an answer that comes after Enter is not shown at the next prompt', async () => {
      const term = await run(slow, { whileTyping: true });
      term.type('a');
      await term.gives('a');
      term.type(ENTER);
      await term.gives('a');
      await term.prompts();
      term.poke();
      await term.gives({ aborted: true });
      term.type(' ');
      await term.is(['> a', '>'], [3, 1]);
    });

    test('Tab opens it when an asynchronous completer answers', async () => {
      const term = await run(slow, { style: 'menu' });
      term.type('a', TAB);
      await term.gives('a');
      term.poke();
      await term.is(['> a', '› a-1', '  a-2'], [3, 0]);
    });

    test('a whileTyping function chooses the words, and Tab opens it for others', async () => {
      const program = () => {
        const whileTyping = ({ line, word }) => (report(word), line.startsWith('/'));
        const completer = require('readline-native/editor').words(['/a', '/b', 'xa', 'xb']);
        echo(makeEditor({ completer, completion: { whileTyping } }));
      };
      const term = await run(program);
      term.type('x');
      await term.gives('x');
      await term.is(['> x']);
      term.type(TAB);
      await term.is(['> x', '› xa', '  xb']);
      term.type(ctrl('u'), '/');
      await term.is(['> /', '  /a', '  /b']);
    });

    test('whileTyping leaves history, searches and file names alone', async () => {
      const cwd = scratch({ zebra: '' });
      const program = `(data) => (process.chdir(data.cwd), (${offering})(data))`;
      const term = await run(program, { list: FRUIT, completion: { whileTyping: true }, cwd });
      for (const line of ['first', 'a']) assert.equal(await term.enter(line), line);
      await term.prompts();
      term.type(UP);
      await term.is(['> first', '> a', '> a']);
      term.type(UP);
      await term.is(['> first', '> a', '> first']);
      term.type(DOWN, DOWN, 'z');
      await term.is(['> first', '> a', '> z']);
      term.type(ctrl('u'), ctrl('r'), 'a');
      await term.shows(/\)`a': a$/);
      assert.doesNotMatch(term.output, /zebra/);
    });

    test('a masked read shows no menu and never calls the completer', async () => {
      const program = () => {
        const completer = () => (report('asked'), ['aa', 'ab']);
        const completion = { style: 'menu', whileTyping: () => (report('asked'), true) };
        echo(makeEditor({ completer, completion }), '> ', { mask: true });
      };
      const term = await run(program);
      term.type('a');
      await term.is(['> *']);
      term.type(TAB, paste('b'), ENTER);
      assert.match(await term.next(), /^a\t?b$/);
    });

    test('control codes from a completer are shown as text, and rows are cut', async () => {
      const list = [
        { value: 'a\x1b[2J', description: 'x\ny\x07' },
        { value: 'ab', display: '\x1b]0;t\x07', description: '\x9b2J' },
        { value: 'ac', description: '漢'.repeat(30) },
      ];
      const term = await start({ list, before: 'kept\n' });
      term.type('a', TAB);
      await term.shows('漢');
      assert.match(
        term.text,
        /^kept\n> a\n› a\^\[\[2J +x\^Jy\^G\n {2}\^\[\]0;t\^G +\S+2J\n {2}ac +漢+…?$/,
      );
      term.type(ENTER);
      await term.is(['kept', '> a^[[2J']);
      assert.deepEqual([term.title, term.bells], ['', 0]);
      term.type(ENTER);
      await term.gives('a\x1b[2J ');
    });

    test('a callback that throws fails the read, and leaves no menu', async () => {
      const program = async () => {
        const failing = (name) => (request) => {
          if (request.word === 'ab') throw new Error(name);
          return name === 'whileTyping' || ['aba', 'abb'];
        };
        const editor = makeEditor({
          completer: () => ['aba', 'abb'],
          completion: { whileTyping: true },
        });
        for (const options of [
          { completer: failing('sync') },
          { completer: async (request) => failing('async')(request) },
          { completion: { whileTyping: failing('whileTyping') } },
        ]) {
          await attempt(() => editor.read('> ', options));
        }
        report(editor.line.text);
        setInterval(() => {}, 1000);
      };
      const term = await run(program);
      for (const error of ['sync', 'async', 'whileTyping']) {
        await term.prompts();
        term.type('a');
        await term.shows('abb');
        term.type('b');
        await term.gives({ error });
      }
      await term.gives('ab');
      assert.match(term.text, /^(> ab?\n?){3}$/);
      assert.deepEqual([term.raw, term.bracketedPaste, term.cursor], [false, false, [0, 3]]);
    });

    test('the rc file asks for it, in a program and in the REPL command', async () => {
      const home = scratch({ '.readline-nativerc': 'completion.style = menu\n' });
      await opened({ completion: {} }, { home });
      const term = await launch(['dist/command.js'], { ...setup, home });
      await term.prompts();
      term.type('Math.co');
      await term.shows('> Math.co');
      term.type(TAB);
      await term.shows('> Math.co\n› Math.constructor\n  Math.cos\n  Math.cosh');
      term.type(UP, ENTER);
      await term.shows(/> Math\.cosh\b(?![^]*›)/);
      term.type('(0) + 41', ENTER);
      await term.shows(/> Math\.cosh\(0\) \+ 41\n42\n>$/);
    });
  });
}
