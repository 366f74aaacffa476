import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import {
  ctrl,
  ENTER,
  ESC,
  launch,
  meta,
  onBothLibraries,
  scratch,
  TAB,
  UP,
} from '../support/terminal.mjs';

const withOptions = (options) => echo(makeEditor(options));

onBothLibraries('keys and settings', (backend) => {
  const init = { inputrc: '$if sql\n"!": "own"\n$endif', editrc: 'sql:bind -s ! own' };

  test("the person's init file applies by name, and can be skipped or replaced", async () => {
    const initFile = join(
      scratch({ other: '$if mode=emacs\n"!": "other"\n$else\n"!": "no"\n$endif\n' }),
      'other',
    );
    for (const [data, line] of [
      [{ name: 'sql' }, 'own'],
      [{ name: 'chat' }, '!'],
      [{ name: 'sql', keys: { initFile: false } }, '!'],
      [{ name: 'sql', keys: { initFile } }, 'other'],
    ]) {
      assert.equal(await (await launch(withOptions, { backend, ...init, data })).enter('!'), line);
    }
  });

  test('a bad init file warns, and a missing one that the program names throws', async () => {
    const program = async () => {
      await attempt(() => makeEditor({ keys: { initFile: '/no/such/file' } }));
      echo(makeEditor());
    };
    const term = await launch(program, {
      backend,
      columns: 200,
      inputrc: 'set nonsense on',
      editrc: 'bind x nonsense',
    });
    await term.gives({ error: 'ENOENT' });
    await term.shows(/line 1: .*nonsense/s);
    assert.equal(await term.enter('fine'), 'fine');
  });

  test('variables can be set and read', async () => {
    const program = async () => {
      const { keys } = makeEditor();
      keys.set('completion-query-items', 7);
      keys.set('completion-ignore-case', true);
      keys.parse('set editing-mode vi');
      report(
        ['completion-query-items', 'completion-ignore-case', 'editing-mode'].map((name) =>
          keys.get(name),
        ),
      );
      await attempt(() => keys.set('nonsense', 1));
      await attempt(() => keys.get('mark-modified-lines'));
      await attempt(() => keys.set('editing-mode', 'ed'));
      report(makeEditor().keys.get('completion-query-items'));
    };
    const term = await launch(program, { backend, ready: false });
    const unsupported = { error: 'ERR_UNSUPPORTED' };
    const invalid = { error: 'ERR_INVALID_ARG_VALUE' };
    const rest = backend === 'readline' ? [invalid, 'off'] : [unsupported, unsupported];
    await term.gives(['7', 'on', 'vi'], ...rest, invalid, '100');
  });

  test('a read starts in the mode that it asks for, and the next does not', async () => {
    const program = async () => {
      const editor = makeEditor();
      report(await editor.read('> ', { mode: 'vi-command', initial: 'one two' }));
      report(await editor.read('> ', { mode: 'vi' }));
      report(await editor.read('> '));
      report(await makeEditor({ keys: { mode: 'vi-command' } }).read('> ', { initial: 'abc' }));
    };
    const term = await launch(program, { backend });
    term.type('0dw\r', 'ab', ESC, 'x\r', 'b', ctrl('a'), 'a\r', 'x\r');
    await term.gives('two', 'a', 'ab', 'ab');
  });

  test('one key has a function of its own in each keymap', async () => {
    const program = async () => {
      const editor = makeEditor();
      for (const keymap of ['emacs', 'vi-insert', 'vi-command'])
        editor.bind('\\C-t', () => editor.insert(`[${keymap}]`), { keymap });
      for (const mode of ['emacs', 'vi', 'vi-command']) report(await editor.read('> ', { mode }));
    };
    const term = await launch(program, { backend });
    for (const keymap of ['emacs', 'vi-insert', 'vi-command'])
      assert.equal(await term.enter(ctrl('t')), `[${keymap}]`);
  });

  test('keys bind to commands, macros and functions, by keymap', async () => {
    const program = async () => {
      const editor = makeEditor({
        keys: { commands: { shout: ({ line }) => (line.text = line.text.toUpperCase()) } },
      });
      editor.bind('\\C-xp', (editor, count) => editor.insert(`p${count}`));
      editor.bind('\\e[15~', 'beginning-of-line');
      editor.bind('\\C-xm', { macro: '()\\e[D' });
      editor.bind('\\M-q', '"quoted"');
      editor.bind('\\C-xk', (editor) => editor.keys.press('pressed\\r'));
      editor.bind('Q', 'shout', { keymap: 'vi-command' });
      editor.keys.define('count', ({ line }) => (line.text = String(line.text.length)));
      editor.keys.parse('"\\C-xn": count');
      await attempt(() => editor.bind('x', 'no-such-command'));
      editor.keys.press('early ');
      await echo(editor);
      await echo(editor, '> ', { mode: 'vi' });
    };
    const term = await launch(program, {
      backend,
      inputrc: '"\\C-t": shout',
      editrc: 'bind ^T shout',
    });
    await term.gives({
      error: backend === 'readline' ? 'ERR_INVALID_ARG_VALUE' : 'ERR_UNSUPPORTED',
    });
    term.type(ctrl('x'), 'p', '\x1b[15~', ctrl('x'), 'm', 'x', ENTER);
    await term.gives('(x)early p1');
    assert.equal(await term.enter(meta('q'), 'Q', ctrl('t')), 'QUOTEDQ');
    assert.equal(await term.enter('four', ctrl('x'), 'n'), '4');
    await term.prompts();
    term.type(ctrl('x'), 'k', 'after\r', meta('3'), ctrl('x'), 'p\r', ctrl('d'));
    await term.gives('pressed', 'after', 'p3', null);
    assert.equal(await term.enter('Qa', ctrl('x'), 'p', ESC, 'Q'), 'QAP1');
  });

  test('a key that presses itself does not hang', async () => {
    const program = async () => {
      const editor = makeEditor();
      editor.bind('!', () => editor.keys.press('!'));
      await attempt(() => editor.read('> '));
      try {
        editor.bind('a', { macro: 'b' });
        editor.bind('b', { macro: 'a' });
      } catch (error) {
        report(error.code);
      }
      echo(editor);
    };
    const term = await launch(program, { backend });
    term.type('!');
    await term.gives({ error: 'ERR_INVALID_ARG_VALUE' });
    if (backend === 'editline') await term.gives('ERR_INVALID_ARG_VALUE');
    assert.equal(await term.enter('a', ctrl('u'), 'ok'), 'ok');
  });

  test('ESC waits as long as it is told to', async () => {
    const patient = await launch(withOptions, {
      backend,
      vi: true,
      data: { keys: { escapeTimeout: 600_000 } },
    });
    patient.type('abc', ESC);
    await patient.is(['> abc'], [5, 0]);
    patient.type('[D', '-', ENTER);
    await patient.gives('ab-c');

    const eager = await launch(withOptions, {
      backend,
      vi: true,
      data: { keys: { escapeTimeout: 0 } },
    });
    eager.type('abc', ESC);
    await eager.is(['> abc'], [4, 0]);
  });

  test('an init file that includes itself, or leaves $if open, spoils nothing else', async () => {
    const program = () => {
      const editor = makeEditor();
      editor.bind('\\C-xq', { macro: 'bound' });
      return echo(editor);
    };
    for (const init of [
      { inputrc: '$include ~/.inputrc', editrc: '$include ~/.editrc' },
      { inputrc: '$if Bash', editrc: '$if Bash' },
    ]) {
      const term = await launch(program, { backend, ...init });
      await term.prompts();
      assert.equal(await term.enter(ctrl('x'), 'q'), 'bound');
    }
  });

  test('history-search goes by the start of the line, as plain text', async () => {
    const program = () => {
      const editor = makeEditor({ history: { auto: false } });
      editor.history.set(['a.1', 'ab2', 'x a.3', 'a.4']);
      editor.bind('\\C-p', 'history-search-backward');
      editor.bind('\\C-n', 'history-search-forward');
      return echo(editor);
    };
    const term = await launch(program, { backend });
    assert.equal(await term.enter('a.', ctrl('p'), ctrl('p')), 'a.1');
    assert.equal(await term.enter('a.', ctrl('p'), ctrl('p'), ctrl('n')), 'a.4');
  });

  test("a person's own options come from the rc file and the environment", async () => {
    const home = scratch({
      '.readline-nativerc':
        '# mine\nkeys.mode = vi\nhistory.minLength = 3\nhistory.file = /etc/x\n[other]\nkeys.mode = emacs\n[sql]\ncompletion.style = list\n',
    });
    const program = () =>
      echo(
        makeEditor({ name: 'sql', completer: () => ['aa', 'ab'], history: { minLength: 1 } }),
        '!> ',
      );
    const term = await launch(program, {
      backend,
      home,
      env: { READLINE_NATIVE_OPTIONS: 'display.historyNumber=true' },
    });
    await term.shows('line 4: expected option=value');
    term.type('xy', ESC, 'x', ENTER);
    await term.gives('x');
    await term.prompts('2>');
    term.type(UP, ESC, 'S', TAB);
    await term.shows('aa  ab');
  });
});

test("GNU readline's display settings hold, whoever draws", async () => {
  const inputrc =
    'set show-mode-in-prompt on\nset vi-ins-mode-string "+"\nset vi-cmd-mode-string ":"';
  for (const rightPrompt of [undefined, ' ']) {
    const term = await launch(withOptions, {
      backend: 'readline',
      vi: true,
      inputrc,
      data: { rightPrompt },
    });
    term.type('ab');
    await term.is(['+> ab']);
    term.type(ESC, 'h');
    await term.is([':> ab'], [3, 0]);
  }
});

test("GNU readline's history search and listings work", async () => {
  const inputrc = '"\\e[A": history-search-backward\n"\\C-xv": dump-variables';
  const term = await launch(withOptions, { backend: 'readline', inputrc, data: {} });
  for (const line of ['git add', 'ls', 'git push', 'pwd']) await term.enter(line);
  assert.equal(await term.enter('gi', UP, UP), 'git add');
  term.type('kept', ctrl('x'), 'v');
  await term.shows(/editing-mode is set to `emacs'[^]*\n> kept$/);
});

test("libedit's own bindings and commands work from editrc", async () => {
  const editrc =
    'history size 5\nedit on\nbind "\\e[A" ed-search-prev-history\nbind ^G em-kill-line\nbind ^X^A rl_complete';
  const program = () => echo(makeEditor({ completer: () => ['word'] }));
  const term = await launch(program, { backend: 'editline', editrc });
  for (const line of ['git add', 'ls', 'git push', 'pwd']) await term.enter(line);
  assert.equal(await term.enter('gi', UP, UP), 'git add');
  assert.equal(await term.enter('gone', ctrl('g'), meta('x'), 'w', ctrl('x'), ctrl('a')), 'word ');
});
