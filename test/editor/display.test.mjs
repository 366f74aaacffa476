import assert from 'node:assert/strict';
import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import {
  BACKSPACE,
  ctrl,
  DOWN,
  END,
  ENTER,
  ESC,
  launch,
  LEFT,
  meta,
  onBothLibraries,
  PAGE_DOWN,
  PAGE_UP,
  paste,
  RIGHT,
  scratch,
  TAB,
  UP,
} from '../support/terminal.mjs';

/** Digits are red, a text ends with a semicolon, and hints come from history. */
const dressed = (options) => {
  const editor = makeEditor({
    highlight: (text) => text.replace(/\d+/g, '\x1b[31m$&\x1b[39m'),
    isComplete: (text) => text.endsWith(';'),
    hint: require('readline-native/editor').historyHint,
    continuationPrompt: '| ',
    ...options,
  });
  editor.history.add('select 42;');
  onPoke(() => console.log('news'));
  echo(editor);
};

onBothLibraries('display', (backend) => {
  test('a prompt of several lines', async () => {
    const program = () => {
      onPoke(() => console.log('news'));
      echo(makeEditor(), '\x1b[1mtop\x1b[0m\n> ');
    };
    const term = await launch(program, { backend });
    term.type('ab', LEFT);
    await term.is(['top', '> ab'], [3, 1]);
    term.poke();
    await term.is(['news', 'top', '> ab'], [3, 2]);
    term.type(ctrl('l'));
    await term.is(['top', '> ab'], [3, 1]);
  });

  test('history number, right prompt and title', async () => {
    const program = () => {
      const display = { historyNumber: true, title: 'My\x07 app' };
      echo(makeEditor({ display, rightPrompt: () => '\x1b[32m漢 ok\x1b[0m' }), '!!!> ');
    };
    const term = await launch(program, { backend, columns: 20 });
    term.type('a', ENTER, 'abc');
    await term.is(['!1> a         漢 ok', '!2> abc       漢 ok'], [7, 1]);
    assert.equal(term.title, 'My^G app');
    term.type('defghijk');
    await term.is(['!1> a         漢 ok', '!2> abcdefghijk']);
    term.type(ctrl('u'), ctrl('d'));
    await term.exited();
    assert.deepEqual([term.title, term.rows[1]], ['', '!2>           漢 ok']);
  });

  test('several lines are one buffer, and one entry', async () => {
    const term = await launch(dressed, { backend });
    term.type('first line\rb\rthird line', UP, UP);
    await term.is(['> first line', '| b', '| third line'], [12, 0]);
    term.type('!', DOWN, '!', DOWN, meta(ENTER), 'x', END, ';', ENTER);
    await term.gives('first line!\nb!\nth\nxird line;');
    term.type(UP);
    await term.shows(/;\n> first line!\n\| b!\n\| th\n\| xird line;$/);
    term.type(UP, UP, UP, UP, ENTER);
    await term.gives('select 42;');
  });

  test('a trailing backslash continues, when asked for', async () => {
    const term = await launch(() => echo(makeEditor({ continueOnBackslash: true })), { backend });
    assert.equal(await term.enter('a\\', ENTER, 'b'), 'a\nb');
    await term.is(['> a', '... b', '>']);
  });

  test('a text taller than the screen scrolls, and is left whole', async () => {
    const term = await launch(dressed, { backend, rows: 5 });
    const lines = Array.from({ length: 12 }, (_, index) => `line ${index}`);
    const rows = lines.map((line, index) => `${index ? '|' : '>'} ${line}`);
    term.type(paste(lines.join('\n')));
    await term.is(rows.slice(7), [9, 4]);
    term.type(PAGE_UP, PAGE_UP);
    await term.is(rows.slice(3, 8), [8, 0]);
    term.type(PAGE_UP);
    await term.is(rows.slice(0, 5), [8, 0]);
    term.type(PAGE_DOWN, PAGE_DOWN, PAGE_DOWN, ';', PAGE_UP, ENTER);
    await term.gives(`${lines.join('\n')};`);
    await term.is([...rows.slice(0, 11), '| line 11;', '>']);
  });

  test('a plain line taller than the screen', async () => {
    const term = await launch(() => echo(makeEditor()), { backend, columns: 10, rows: 3 });
    const text = `${'a'.repeat(8)}${[...'bcde'].map((letter) => letter.repeat(10)).join('')}f`;
    term.type(text);
    await term.is(['d'.repeat(10), 'e'.repeat(10), 'f'], [1, 2]);
    term.type(ctrl('a'));
    await term.is([`> ${'a'.repeat(8)}`, 'b'.repeat(10), 'c'.repeat(10)], [2, 0]);
    term.type(ENTER);
    await term.gives(text);
    assert.equal(term.rows.slice(0, 6).join(''), `> ${text}`);
  });

  for (const vi of [false, true]) {
    test(`colours and hints in ${vi ? 'vi' : 'emacs'} mode`, async () => {
      const term = await launch(dressed, { backend, vi });
      term.type('sel');
      await term.is(['> select 42;'], [5, 0]);
      assert.deepEqual([term.cell(4, 0).colour, term.cell(5, 0).colour], [-1, 8]);
      term.type(RIGHT);
      await term.is(['> select 42;'], [12, 0]);
      assert.deepEqual([term.cell(5, 0).colour, term.cell(9, 0).colour], [-1, 1]);
      term.type(ENTER, 'se');
      await term.gives('select 42;');
      await term.is(['> select 42;', '> select 42;'], [4, 1]);
      term.type(ctrl('c'));
      await term.is(['> select 42;', '> se^C', '>']);
    });
  }

  test('features hold together in a coloured multi-line edit', async () => {
    const term = await launch(dressed, {
      backend,
      vi: true,
      columns: 12,
      data: { rightPrompt: 'R' },
    });
    term.type('1 漢\r', '23456789 漢字 x', ESC, 'bb');
    await term.is(['> 1 漢    R', '| 23456789', '漢字 x'], [2, 1]);
    term.poke();
    await term.is(['news', '> 1 漢    R', '| 23456789', '漢字 x'], [2, 2]);
    term.resize(20);
    await term.is(['news', '> 1 漢            R', '| 23456789 漢字 x'], [2, 2]);
    assert.deepEqual(
      [term.cell(2, 2).colour, term.cell(11, 2).colour, term.cell(0, 2).colour],
      [1, -1, -1],
    );
    term.type('A', ctrl('r'), '42');
    await term.shows('select 42;');
    term.type(ctrl('g'));
    await term.is(['news', '> 1 漢            R', '| 23456789 漢字 x'], [17, 2]);
    term.type(';', ENTER);
    await term.gives('1 漢\n23456789 漢字 x;');
  });

  test('the cursor is right beside joined emoji, whatever their width', async () => {
    const family = '👨\u200d👩\u200d👧';
    const term = await launch(() => echo(makeEditor()), { backend, columns: 14 });
    term.type(`${family}❤️ab`, LEFT, '-');
    await term.shows('a-b');
    const { cursorX, cursorY } = term.emulator.buffer.active;
    assert.equal(term.emulator.buffer.active.getLine(cursorY).getCell(cursorX).getChars(), 'b');
    term.type(END, family, 'c', ctrl('a'), '<');
    await term.is([`> <${family}❤️a-b`, `${family}c`], [3, 0]);
  });

  test('unfinished output is continued above the line', async () => {
    const program = () => {
      const editor = makeEditor();
      onPoke(
        () => process.stdout.write('wor'),
        () => process.stdout.write(Buffer.from('king\n')),
        () => editor.print('done'),
      );
      echo(editor);
    };
    const term = await launch(program, { backend });
    term.type('ab');
    await term.is(['> ab']);
    for (const rows of [['wor'], ['working'], ['working', 'done']]) {
      term.poke();
      await term.is([...rows, '> ab'], [4, rows.length]);
    }
  });

  test('printing above can be switched off, and stdout is left as it was', async () => {
    const program = async () => {
      onPoke(() => process.stdout.write('here'));
      await makeEditor({ display: { printAbove: false } }).read('> ');
      await makeEditor().read('> ');
      report(Object.hasOwn(process.stdout, 'write'));
    };
    const term = await launch(program, { backend });
    term.poke();
    await term.is(['> here']);
    term.type(ENTER, ENTER);
    await term.gives(false);
  });

  test('a callback that throws or gives the wrong type leaves all sound', async () => {
    const program = async () => {
      const onX = (bad, good) => (text) => (text.includes('x') ? bad() : good(text));
      const fail = () => null.x;
      const editor = makeEditor();
      const prompt = (bad) => () => (editor.line.text.includes('x') ? bad() : '');
      editor.bind('\\C-t', fail);
      editor.bind('\\C-g', async () => fail());
      for (const options of [
        ...[fail, () => 7].flatMap((bad) => [
          { highlight: onX(bad, String) },
          { hint: onX(bad, () => '') },
          { isComplete: onX(bad, () => true) },
          { rightPrompt: prompt(bad) },
        ]),
        {},
        {},
      ]) {
        await editor
          .read('> ', options)
          .catch((error) =>
            report([error.code ?? error.name, editor.line.text, process.stdin.isRaw]),
          );
      }
      await attempt(() => editor.read(() => 7));
      report(await editor.read('> '));
    };
    const term = await launch(program, { backend });
    const wrong = 'ERR_INVALID_RETURN_VALUE';
    const rounds = ['TypeError', wrong].flatMap((error) =>
      ['', '', ENTER, ''].map((key) => [error, key]),
    );
    for (const [error, key] of [...rounds, ['TypeError', ctrl('t')], ['TypeError', ctrl('g')]]) {
      await term.prompts();
      term.type('ax', key);
      await term.gives([error, 'ax', false]);
    }
    await term.gives({ error: wrong });
    assert.equal(await term.enter('fine'), 'fine');
    assert.deepEqual(term.rows, [...Array(10).fill('> ax'), '> fine']);
  });

  test('a highlighter cannot change the text or send other codes', async () => {
    const program = () =>
      echo(makeEditor({ highlight: (text) => `\x1b]2;owned\x07${text.toUpperCase()}` }));
    const term = await launch(program, { backend });
    term.type('ab', paste('\x1b[31m'));
    await term.is(['> ab^[[31m']);
    assert.equal(term.title, '');
  });

  for (const vi of [false, true]) {
    test(`a secret reaches nothing but the program in ${vi ? 'vi' : 'emacs'} mode`, async () => {
      const program = async (file) => {
        const spy = (text) => void (/[sS]ecret/.test(text.line ?? text) && report('leaked'));
        const editor = makeEditor({ history: { file }, hint: spy, completer: spy });
        editor.history.add('earlier');
        const secrets = [
          await editor.read('> ', { mask: true }),
          await editor.read('> ', { mask: '' }),
        ];
        report([
          secrets.map((secret) => [...secret].reverse().join('')),
          editor.line.text,
          editor.history.get(),
        ]);
        await echo(editor);
      };
      const file = join(scratch(), 'history');
      const term = await launch(program, { backend, vi, data: file });
      term.type('secret one', ctrl('u'), 'secret😀x', BACKSPACE);
      await term.is(['> *******'], [9, 0]);
      term.type(
        ENTER,
        UP,
        ctrl('x'),
        ctrl('e'),
        ...(vi ? ['secret', ESC, 'ddisecret'] : ['secret', ctrl('w'), 'secret']),
        TAB,
        ENTER,
      );
      await term.gives([['😀terces', '\tterces'], '', ['earlier']]);
      const attempts = vi
        ? [
            [ESC, 'p'],
            [ESC, '.'],
            [ESC, 'u'],
          ]
        : [[ctrl('y')], [ctrl('y'), meta('y'), ctrl('u')], [ctrl('_')]];
      for (const keys of attempts) assert.equal(await term.enter(...keys), '');
      assert.equal(await term.enter(UP), 'earlier');
      assert.doesNotMatch(term.output + readFileSync(file, 'utf8'), /secret/);
    });
  }

  for (const how of ['read', 'readSync']) {
    test(`Ctrl-X Ctrl-E edits the text in $VISUAL during ${how}`, async () => {
      const script =
        '#!/bin/sh\necho "editing $1"; read added; test "$added" != fail && echo "$added" >>"$2"\n';
      const editor = join(scratch({ 'my-editor': script }), 'my-editor');
      chmodSync(editor, 0o755);
      const program = async (how) => report(await makeEditor()[how]('> '));
      const term = await launch(program, {
        backend,
        data: how,
        env: { VISUAL: `${editor} now`, EDITOR: 'false' },
      });
      term.type('$(echo no)', ctrl('x'), ctrl('e'));
      await term.shows('editing now');
      term.type('fail\r');
      await term.shows(/the line is unchanged.*\n> \$\(echo no\)$/);
      term.type(ctrl('x'), ctrl('e'));
      await term.shows(/editing now$/);
      term.type('more\r');
      await term.shows(/> \$\(echo no\)\n\.\.\. more$/);
      term.type('!', ENTER);
      await term.gives('$(echo no)\nmore!');
    });
  }
});
