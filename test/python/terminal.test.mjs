// What python3 cannot be the reference for, on a terminal.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import {
  ctrl,
  ENTER,
  LEFT,
  LIBRARIES,
  meta,
  onBothLibraries,
  scratch,
  TAB,
  UP,
} from '../support/terminal.mjs';
import { launchModule } from './helpers.mjs';

for (const backend of [...LIBRARIES, 'node']) {
  describe(`input on ${backend}`, () => {
    test('Ctrl-C and Ctrl-D fail differently, and leave the terminal as it was', async () => {
      const term = await launchModule(
        async (readline) => {
          for (const read of [readline.input, readline.input_sync]) {
            for (const prompt of ['1> ', '2> ']) await attempt(() => read(prompt));
          }
          report(readline.get_current_history_length());
          process.stdin.resume();
        },
        { backend },
      );
      for (let round = 0; round < 2; round++) {
        await term.prompts('1>');
        term.type('dropped', ctrl('c'));
        await term.gives({ error: 'ERR_INTERRUPTED' });
        await term.prompts('2>');
        term.type(ctrl('d'));
        await term.gives({ error: 'ERR_END_OF_INPUT' });
      }
      await term.gives(0);
      assert.equal(term.raw, false);
    });

    test('hooks, completion and history work, with no warning', async () => {
      const term = await launchModule(
        async (readline) => {
          readline.parse_and_bind('bind ^I rl_complete');
          readline.set_completer((text, state) => [`${text}=${readline.get_line_buffer()}`][state]);
          readline.set_startup_hook(() => readline.insert_text('a '));
          readline.set_pre_input_hook(() => readline.insert_text('b'));
          report(await readline.input('> '));
          readline.set_startup_hook();
          readline.set_pre_input_hook(null);
          report(await readline.input('> '));
        },
        { backend },
      );
      await term.is(['> a b']);
      term.type(TAB);
      await term.is(['> a b=a b']);
      term.type(ENTER);
      await term.gives('a b=a b');
      assert.equal(await term.enter(UP, '!'), 'a b=a b!');
      await term.is(['> a b=a b', '> a b=a b!']);
    });
  });
}

onBothLibraries('the Python module', (backend) => {
  test('a callback that fails ends the read with its error, and the next read works', async () => {
    const term = await launchModule(
      async (readline) => {
        const fail = (message) => () => {
          throw new Error(message);
        };
        readline.parse_and_bind('tab: complete');
        readline.set_completion_display_matches_hook(fail('display'));
        for (const completer of [
          fail('completer'),
          async () => 'late',
          () => 'endless',
          () => readline.input_sync(),
          (_, state) => ['x', 'y'][state],
        ]) {
          readline.set_completer(completer);
          await attempt(() => readline.input('> '));
        }
        for (const set of [readline.set_startup_hook, readline.set_pre_input_hook]) {
          set(fail(set.name));
          await attempt(() => readline.input_sync('hook> '));
          set(null);
        }
        report(await readline.input('> '));
      },
      { backend },
    );
    const badResult = 'ERR_INVALID_RETURN_VALUE';
    for (const error of ['completer', badResult, badResult, 'ERR_BUSY', 'display']) {
      await term.prompts();
      term.type('a', meta('?'));
      await term.gives({ error });
    }
    await term.gives({ error: 'set_startup_hook' }, { error: 'set_pre_input_hook' });
    assert.equal(await term.enter('fine'), 'fine');
  });

  test('the program goes on during input, and can change the line and the settings', async () => {
    const term = await launchModule(
      async (readline) => {
        onPoke(async () => {
          console.log(`news at "${readline.get_line_buffer()}"`);
          readline.insert_text('-');
          readline.redisplay();
          readline.parse_and_bind('tab: complete');
          readline.set_completer_delims('-');
          readline.set_completer((text, state) => [`<${text}>`][state]);
          await attempt(() => readline.input('second> '));
        });
        report(await readline.input('> '));
      },
      { backend },
    );
    term.type('ab', LEFT);
    await term.is(['> ab'], [3, 0]);
    term.poke();
    await term.gives({ error: 'ERR_BUSY' });
    await term.is(['news at "ab"', '> a-b'], [4, 1]);
    term.type('x y', TAB, ENTER);
    await term.gives('a-<x y>b');
  });

  test('the line comes back once, whatever the display hook prints', async () => {
    const term = await launchModule(
      async (readline) => {
        const outputs = ['', '\nended\n', '\nopen', '\nredrawn\n'];
        readline.set_completer((_, state) => ['ax', 'ay'][state]);
        readline.set_completion_display_matches_hook(() => {
          process.stdout.write(outputs.shift());
          if (outputs.length === 0) readline.redisplay();
        });
        onPoke(() => console.log('news'));
        await readline.input('> ');
      },
      { backend, columns: 10 },
    );
    term.type('wrapping a', meta('?').repeat(4), LEFT);
    const line = ['> wrapping', ' a'];
    const above = [...line, 'ended', ...line, 'open', ...line, 'redrawn'];
    await term.is([...above, ...line], [1, 10]);
    term.poke();
    await term.is([...above, 'news', ...line], [1, 11]);
  });

  test('with history-size 1000 and 2,000 entries, item 1 is entry 1,001 and Enter works', async () => {
    const entries = Array.from({ length: 2000 }, (_, index) => `entry ${index + 1}\n`);
    const size = 'set history-size 1000';
    const term = await launchModule(
      async (readline) => {
        readline.read_history_file();
        for (;;) report([readline.get_history_item(1), await readline.input('> ')]);
      },
      { backend, inputrc: size, editrc: size, home: scratch({ '.history': entries.join('') }) },
    );
    assert.deepEqual(await term.enter('new'), ['entry 1001', 'new']);
    assert.deepEqual(await term.enter(UP, UP), ['entry 1002', 'entry 2000']);
  });

  test('pasted lines come one for each input', async () => {
    const term = await launchModule(
      async (readline) => {
        for (;;) report(await readline.input('> '));
      },
      { backend },
    );
    await term.prompts();
    assert.equal(term.bracketedPaste, false);
    term.type('one\rtwo\r');
    await term.gives('one', 'two');
  });

  test('its settings and history are apart from those of a LineEditor', async () => {
    const term = await launchModule(
      async (readline) => {
        for (const line of ['"\\C-t": "py"', 'set editing-mode vi', 'set editing-mode emacs'])
          readline.parse_and_bind(line);
        readline.add_history('old ');
        report(await makeEditor({ completer: () => ['word'] }).read('> '));
        report(await readline.input('> '));
      },
      { backend },
    );
    assert.equal(await term.enter(UP, 'w', TAB), 'word ');
    assert.equal(await term.enter(UP, ctrl('t'), TAB), 'old py\t');
  });
});
