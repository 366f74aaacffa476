// What happens around a line when the program, not the person, steps in.
import assert from 'node:assert/strict';
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import {
  ctrl,
  ENTER,
  launch,
  onBothLibraries,
  paste,
  PASTE_END,
  PASTE_START,
  scratch,
  UP,
} from '../support/terminal.mjs';

onBothLibraries('the program steps in', (backend) => {
  test('a reopened secret stays masked and out of history', async () => {
    const program = async () => {
      const editor = makeEditor();
      await attempt(() => editor.read('pw> ', { mask: true }));
      report([await editor.reopen(), editor.history.get()]);
    };
    const term = await launch(program, { backend });
    term.type('QZ', ctrl('c'));
    await term.gives({ error: 'ERR_INTERRUPTED' });
    await term.prompts('pw>');
    term.type('QZJ', ENTER);
    await term.gives(['QZJ', []]);
    assert.doesNotMatch(term.text, /QZ/);
  });

  test('a reopened line replaces only an entry that its own read made', async () => {
    const program = async () => {
      const editor = makeEditor();
      editor.history.add('precious');
      await attempt(() => editor.read('> '));
      await editor.reopen();
      report(editor.history.get());
    };
    const term = await launch(program, { backend });
    term.type(UP, ctrl('c'));
    await term.gives({ error: 'ERR_INTERRUPTED' });
    await term.prompts('> precious');
    term.type(ctrl('u'), 'other', ENTER);
    await term.gives(['precious', 'other']);
  });

  test('the rest of a secret that is being pasted goes to no later read', async () => {
    const program = async () => {
      const editor = makeEditor();
      const control = new AbortController();
      process.stdin.once('data', () => setImmediate(() => control.abort()));
      await attempt(() => editor.read('pw> ', { mask: true, signal: control.signal }));
      await echo(editor);
    };
    const term = await launch(program, { backend });
    term.type(`${PASTE_START}QZJ`);
    await term.gives({ error: 'ABORT_ERR' });
    assert.equal(await term.enter('QZJ', PASTE_END, 'ok'), 'ok');
  });

  test('a drop-in that closes leaves the terminal to the read in progress', async () => {
    const program = async () => {
      const { stdin: input, stdout: output } = process;
      const rl = require('readline-native').createInterface({ input, output });
      rl.prompt();
      onPoke(() => (rl.close(), report(input.isRaw)));
      report(await makeEditor().read('pw> ', { mask: true }));
      report(input.isRaw);
    };
    const term = await launch(program, { backend });
    await term.prompts('pw>');
    term.poke();
    await term.gives(true);
    term.type('QZJ', ENTER);
    await term.gives('QZJ', false);
    assert.doesNotMatch(term.text, /QZJ/);
  });

  test('a prompt function may print', async () => {
    const program = () => echo(makeEditor({ rightPrompt: () => (console.log('drawn'), 'r') }));
    const term = await launch(program, { backend });
    term.type('a');
    await term.shows(/drawn\n> a +r$/);
    term.type(ENTER);
    await term.gives('a');
  });

  test('a handler for errors of the history file may close the editor', async () => {
    const program = async () => {
      const file = `${process.env.HOME}/history`;
      const editor = makeEditor({ history: { file, shared: true, onError: () => editor.close() } });
      require('node:fs').writeFileSync(file, Buffer.alloc(5000));
      report([await editor.read('> '), process.stdin.isRaw]);
      await echo(makeEditor());
    };
    const term = await launch(program, { backend });
    await term.gives([null, false]);
    assert.equal(await term.enter('next'), 'next');
  });

  test('output waits while an external editor has the screen', async () => {
    const script = '#!/bin/sh\necho editing; read line; echo leaving\n';
    const editor = join(scratch({ 'my-editor': script }), 'my-editor');
    chmodSync(editor, 0o755);
    const program = () => {
      onPoke(() => (console.log('news'), report('logged')));
      return echo(makeEditor());
    };
    const term = await launch(program, { backend, env: { VISUAL: editor } });
    term.type('text', ctrl('x'), ctrl('e'));
    await term.shows('editing');
    term.poke();
    await term.gives('logged');
    term.type(ENTER);
    await term.shows(/leaving\nnews\n> text$/);
  });

  test('a paste arrives whole whatever Ctrl-@ is bound to', async () => {
    const program = () => {
      const editor = makeEditor();
      editor.bind('\\C-@', 'reverse-search-history');
      return echo(editor);
    };
    const term = await launch(program, { backend });
    assert.equal(await term.enter('one', paste(' two')), 'one two');
    await term.prompts();
    term.type('x', ctrl('c'));
    await term.gives({ error: 'ERR_INTERRUPTED' });
  });
});

test('editors without a library take turns too', async () => {
  const program = async () =>
    report(await Promise.all([makeEditor().read('a> '), makeEditor().read('b> ', { mask: true })]));
  const term = await launch(program, { backend: 'node' });
  term.type('one', ENTER);
  await term.prompts('b>');
  term.type('QZJ', ENTER);
  await term.gives(['one', 'QZJ']);
  assert.doesNotMatch(term.text, /QZJ/);
});
