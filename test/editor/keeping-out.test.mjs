import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { evaluate } from '../node/helpers.mjs';
import { launch, onBothLibraries, ROOT, scratch, UP } from '../support/terminal.mjs';

const RC = { '.readline-nativerc': 'history.ignoreSpace = true\nhistory.removeDuplicates = true' };

onBothLibraries('lines that are kept out of history', (backend) => {
  test('reach neither the list, nor the file, nor a hint', async () => {
    const folder = scratch({ history: 'old\n#1700000000\nls\n#1700000001\npwd\n' });
    const program = (file) => {
      const filter = (line) => !line.includes('token');
      const { historyHint: hint } = require('readline-native/editor');
      echo(
        makeEditor({ hint, history: { file, filter, ignoreSpace: true, removeDuplicates: true } }),
      );
    };
    const term = await launch(program, { backend, data: join(folder, 'history') });
    for (const line of [' secret', 'my token', 'ls']) assert.equal(await term.enter(line), line);
    assert.equal(await term.enter('my\x06'), 'my');
    assert.equal(await term.enter(UP.repeat(4), '!'), 'old!');
    assert.deepEqual(readdirSync(folder), ['history']);
    assert.equal(
      readFileSync(join(folder, 'history'), 'utf8'),
      'old\n#1700000001\npwd\nls\nmy\nold!\n',
    );
  });

  test('a filter that answers later is an error, and records nothing', async () => {
    const program = async () => {
      const editor = makeEditor({ history: { filter: async () => false } });
      await attempt(() => editor.read('> '));
      report(editor.history.length);
    };
    const term = await launch(program, { backend });
    assert.deepEqual(await term.enter('secret'), { error: 'ERR_INVALID_RETURN_VALUE' });
    await term.gives(0);
  });

  test("the user's rc file applies to the editor, the drop-ins and the Python module", async () => {
    const programs = [
      async () => {
        const editor = makeEditor();
        while (await editor.read('> ')) report(editor.history.get());
      },
      async () => {
        const rl = require('readline-native/promises').createInterface(
          process.stdin,
          process.stdout,
        );
        require('node:assert').equal(rl.backend, process.env.EXPECTED_BACKEND);
        while (await rl.question('> ')) report(rl.history.toReversed());
      },
      async () => {
        const readline = require('readline-native/python');
        const item = (_, index) => readline.get_history_item(index + 1);
        while (await readline.input('> '))
          report(Array.from({ length: readline.get_current_history_length() }, item));
      },
    ];
    for (const program of programs) {
      const term = await launch(program, { backend, home: scratch(RC) });
      for (const line of ['a', 'b', ' c']) await term.enter(line);
      assert.deepEqual(await term.enter('a'), ['b', 'a']);
    }
  });
});

for (const backend of ['readline', 'editline', 'node']) {
  test(`the command obeys HISTCONTROL, on ${backend}`, async () => {
    const env = { HISTCONTROL: 'ignoreboth:erasedups' };
    const term = await launch([join(ROOT, 'dist/command.js')], { backend, env, ready: /^>$/m });
    for (const text of ['1', '2', '1', ' 3']) await evaluate(term, text, text.trim());
    await evaluate(term, `${UP}0`, '10');
    assert.equal(readFileSync(join(term.home, '.readline_native_history'), 'utf8'), '2\n1\n10\n');
  });
}
