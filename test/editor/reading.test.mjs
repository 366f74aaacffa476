import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import {
  BACKSPACE,
  ctrl,
  ENTER,
  ESC,
  launch,
  LEFT,
  onBothLibraries,
  scratch,
  TAB,
  UP,
} from '../support/terminal.mjs';

onBothLibraries('reading', (backend) => {
  for (const how of ['read', 'readSync']) {
    test(`${how} tells a line, Ctrl-C and end of input apart`, async () => {
      const program = async (how) => {
        const editor = makeEditor({ completer: () => ['alpha'] });
        for (let i = 0; i < 4; i++) await attempt(() => editor[how]('> '));
      };
      const term = await launch(program, { backend, data: how });
      assert.equal(await term.enter('al', TAB), 'alpha ');
      assert.equal(await term.enter(UP, BACKSPACE), 'alpha');
      await term.prompts();
      term.type('x', ctrl('c'), ctrl('d'));
      await term.gives({ error: 'ERR_INTERRUPTED' }, null);
      assert.equal((await term.exited()).code, 0);
      assert.deepEqual(term.rows, ['> alpha', '> alpha', '> x^C', '>']);
    });
  }

  test('readSync follows a resize, times ESC and beats', async () => {
    const program = () => {
      const callback = (editor) => editor.line.text === 'beat' && editor.insert('!');
      report(makeEditor({ heartbeat: { interval: 5, callback } }).readSync('> '));
    };
    const term = await launch(program, { backend, vi: true });
    term.type('beat');
    await term.is(['> beat!'], [7, 0]);
    term.type(ESC);
    await term.is(['> beat!'], [6, 0]);
    term.resize(10);
    term.type('Aabcdef');
    await term.is(['> beat!abc', 'def']);
  });

  test('iteration goes on after Ctrl-C and stops at end of input', async () => {
    const program = async () => {
      for await (const line of makeEditor()) report(line);
      report('done');
    };
    const term = await launch(program, { backend });
    term.type('a\rdropped', ctrl('c'), 'b\r', ctrl('d'));
    await term.gives('a', 'b', 'done');
  });

  test('an abort and a close end the read, and keep the text', async () => {
    const program = async () => {
      const editor = makeEditor();
      const controller = new AbortController();
      onPoke(
        () => controller.abort('why'),
        () => editor.close(),
      );
      const { signal } = controller;
      await editor
        .read('> ', { signal })
        .catch(({ name, code, cause }) => report([name, code, cause, editor.line.text]));
      await attempt(() => editor.read('> ', { signal }));
      await attempt(() => editor.read('> '));
      await attempt(() => editor.read('> '));
    };
    const term = await launch(program, { backend });
    term.type('half');
    await term.shows('half');
    term.poke();
    await term.gives(['AbortError', 'ABORT_ERR', 'why', 'half'], { error: 'ABORT_ERR' });
    await term.prompts();
    term.poke();
    await term.gives(null, { error: 'ERR_USE_AFTER_CLOSE' });
    assert.equal((await term.exited()).code, 0);
  });

  test('an idle prompt has no timer, and an idle editor nothing that keeps the process', async () => {
    const program = async () => {
      onPoke(() =>
        report(process.getActiveResourcesInfo().filter((name) => /Timeout|Immediate/.test(name))),
      );
      await makeEditor().read('> ');
    };
    const term = await launch(program, { backend });
    term.type('abc', LEFT);
    await term.is(['> abc'], [4, 0]);
    term.poke();
    await term.gives([]);
    term.type(ENTER);
    assert.equal((await term.exited()).code, 0);
  });

  test('runLoop evaluates, continues, prints and saves', async () => {
    const program = (file) => {
      let count = 0;
      require('readline-native/editor').runLoop({
        prompt: () => `${count}> `,
        continuationPrompt: (line) => `${line}| `,
        isComplete: (text) => text.endsWith(';'),
        history: { file },
        evaluate: async (text, editor) => {
          count++;
          if (text === 'fail;') throw new Error('no');
          return { text, on: editor.backend };
        },
      });
    };
    const file = join(scratch(), 'history');
    const term = await launch(program, { backend, data: file });
    term.type('a\rb;\r');
    await term.prompts('1>');
    term.type('fail;\r');
    await term.is([
      '0> a',
      '2| b;',
      `{ text: 'a\\nb;', on: '${backend}' }`,
      '1> fail;',
      'Error: no',
      '2>',
    ]);
    assert.match(readFileSync(file, 'utf8'), /fail;\n$/);
  });

  test('runLoop can keep results to itself', async () => {
    const program = () =>
      require('readline-native/editor').runLoop({
        print: false,
        evaluate: (_, { backend }) => (report(backend), 1),
      });
    const term = await launch(program, { backend });
    assert.equal(await term.enter('x'), backend);
    await term.is(['> x', '>']);
  });

  test('the action at end of input can be replaced or switched off', async () => {
    const program = async () => {
      let presses = 0;
      const onEndOfInput = (editor) => ++presses === 2 || editor.print('Again to leave');
      report(await makeEditor({ onEndOfInput }).read('> '));
      report(await makeEditor({ onEndOfInput: false }).read('> '));
    };
    const term = await launch(program, { backend });
    term.type(ctrl('d'));
    await term.is(['>', 'Again to leave', '>']);
    term.type(ctrl('d'), ctrl('d'), ctrl('d'), 'still here\r');
    await term.gives(null, 'still here');
  });

  test('initial text, its cursor and its selection last for one read', async () => {
    const program = async () => {
      const editor = makeEditor();
      const selected = { initial: 'old', selected: true };
      for (const options of [
        { initial: 'old' },
        { initial: 'old', cursor: 'start' },
        { initial: '😀old', cursor: 2 },
        selected,
        selected,
        selected,
        {},
      ]) {
        report(await editor.read('> ', options));
      }
    };
    const term = await launch(program, { backend });
    term.type('x\rx\rx\r');
    await term.gives('oldx', 'xold', '😀xold');
    await term.prompts('> old');
    assert.deepEqual([term.cell(1, 3).inverse, term.cell(2, 3).inverse], [false, true]);
    term.type('new\r', LEFT, '-\r', BACKSPACE, ENTER, ENTER);
    await term.gives('new', 'ol-d', '', '');
    assert.equal(term.cell(2, 4).inverse, false);
  });

  test('reopen goes on with the text just accepted', async () => {
    const program = async () => {
      const editor = makeEditor();
      await editor.read('> ');
      report([await editor.reopen(), editor.history.get()]);
    };
    const term = await launch(program, { backend });
    term.type('select\r');
    await term.is(['> select', '> select'], [8, 1]);
    term.type(' 1\r');
    await term.gives(['select 1', ['select 1']]);
  });

  test('text, cursor and mark can be read, set, saved and restored', async () => {
    const program = () => {
      const editor = makeEditor();
      const { line } = editor;
      let saved;
      onPoke(
        () => {
          line.mark = 1;
          report((saved = line.save()));
          line.text = 'other 漢字 text';
          line.delete(0, 6);
          line.cursor = 1;
          editor.insert('-');
        },
        () => line.restore(saved),
      );
      echo(editor);
    };
    const term = await launch(program, { backend });
    term.type('a😀bc', LEFT);
    await term.is(['> a😀bc'], [6, 0]);
    term.poke();
    await term.gives({ text: 'a😀bc', cursor: 4, mark: 1 });
    await term.is(['> 漢-字 text'], [5, 0]);
    term.poke();
    await term.is(['> a😀bc'], [6, 0]);
    term.type(ctrl('x'), ctrl('x'), '|', ENTER);
    await term.gives('a|😀bc');
  });

  test('an edit from outside ends a search or a half-typed command safely', async () => {
    const program = () => {
      const editor = makeEditor();
      editor.history.add('danger');
      onPoke(...Array(3).fill(() => (editor.line.text = 'ab')));
      echo(editor);
    };
    const term = await launch(program, { backend, vi: true });
    for (const [keys, seen] of [
      [[ctrl('r'), 'dan'], 'danger'],
      [['a long line', ESC, 'd'], 'line'],
      [['more text', ESC, 'f'], 'text'],
    ]) {
      await term.prompts();
      term.type(...keys);
      await term.shows(seen);
      term.poke();
      await term.prompts('> ab');
      term.type(ENTER);
      await term.gives('ab');
    }
  });

  test('any streams will do, and the editor knows its screen and library', async () => {
    const program = async () => {
      const { PassThrough } = require('node:stream');
      const input = new PassThrough();
      const output = Object.assign(new PassThrough(), { columns: 33, rows: 11 });
      const editor = makeEditor({ input, output, terminal: true });
      input.write('b\x01a\r');
      const { name, capabilities } = editor.library;
      report([
        await editor.read('> '),
        editor.screen.columns,
        editor.screen.rows,
        name,
        capabilities.undo,
      ]);
      report(String(output.read(output.readableLength)).replace(/\x1b\[[?\d]*\w/g, ''));
      report(new (require('readline-native/editor').LineEditor)().backend);
    };
    const term = await launch(program, { backend, ready: false });
    const gnu = backend === 'readline';
    await term.gives(['ab', 33, 11, gnu ? 'GNU readline' : 'libedit', true], '> ab\r\n', 'node');
    assert.equal(term.text, '');
  });

  test('the bell obeys bell-style, or is replaced', async () => {
    const program = async () => {
      const editor = makeEditor();
      for (const style of ['audible', 'none', 'visible']) {
        editor.keys.set('bell-style', style);
        report(await editor.read('> '));
      }
      const own = makeEditor({ display: { bell: () => report('rang') } });
      own.screen.bell();
      await own.read('> ');
    };
    const term = await launch(program, { backend });
    await term.enter(BACKSPACE);
    assert.equal(term.bells, 1);
    await term.enter(BACKSPACE);
    await term.enter(BACKSPACE);
    assert.match(term.output, /\x1b\[\?5h[^]*\x1b\[\?5l/);
    await term.gives('rang');
    assert.equal(await term.enter(BACKSPACE), 'rang');
    assert.equal(term.bells, 1);
  });

  test('the terminal can be reset, on GNU readline to a named type', async () => {
    const program = () => {
      const editor = makeEditor({ display: { printAbove: false } });
      onPoke(() => {
        process.stdout.write('\x1b[31m\x1b(0');
        editor.screen.reset();
        attempt(() => editor.screen.reset('vt100'));
      });
      echo(editor);
    };
    const term = await launch(program, { backend });
    term.poke();
    await term.gives(backend === 'readline' ? undefined : { error: 'ERR_UNSUPPORTED' });
    term.type('lqk');
    await term.is(['> lqk']);
    assert.equal(term.cell(2, 0).colour, -1);
  });

  test('a heartbeat runs during a read, and the size is exported', async () => {
    const program = () => {
      const callback = (editor) => editor.screen.redraw();
      const editor = makeEditor({
        heartbeat: { interval: 5, callback },
        display: { exportSize: true },
      });
      editor.read(() => `${process.env.COLUMNS}x${process.env.LINES}> `);
    };
    const term = await launch(program, { backend, ready: '80x24>' });
    term.resize(50, 10);
    await term.is(['50x10>']);
  });

  test('editors take turns, each with its own history, completer and bindings', async () => {
    const program = async () => {
      const [a, b] = ['a', 'b'].map((name) => {
        const editor = makeEditor({ name, completer: () => [`${name}word`] });
        editor.history.add(`${name}past`);
        editor.bind('\\C-t', { macro: `${name}key` });
        return editor;
      });
      b.keys.set('editing-mode', 'vi');
      for (let round = 0; round < 2; round++)
        report(await Promise.all([a.read('a> '), b.read('b> ')]));
    };
    const term = await launch(program, {
      backend,
      inputrc: '$if a\n"!": "A"\n$endif',
      editrc: 'a:bind -s ! A',
    });
    term.type(UP, ctrl('t'), ' ', TAB, '!', ENTER);
    await term.prompts('b>');
    term.type(UP, ESC, 'A', ctrl('t'), ' ', TAB, '!', ENTER);
    await term.gives(['apastakey aword A', 'bpastbkey bword !']);
    term.type('gone', ctrl('u'), 'x', ctrl('a'), '<', ENTER, 'y', ESC, 'p', ENTER);
    await term.gives(['<x', 'y']);
  });
});
