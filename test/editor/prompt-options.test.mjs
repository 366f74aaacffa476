// What a chat or SQL prompt needs: a status, a placeholder, paste and ESC callbacks, and more.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import {
  BACKSPACE,
  ctrl,
  END,
  ENTER,
  ESC,
  launch,
  LEFT,
  LIBRARIES,
  meta,
  paste,
  RIGHT,
  TAB,
  underBash,
  UP,
} from '../support/terminal.mjs';

const GREY = 8;
/** The built-in engine has no vi mode. */
const SETUPS = [
  ...[...LIBRARIES, 'node'].map((backend) => ({ backend, vi: false })),
  ...LIBRARIES.map((backend) => ({ backend, vi: true })),
];

/** Reads a draft. A poke asks a question over it, and the next poke does `then`. */
const interrupted = ({ then, question } = {}) => {
  const editor = makeEditor({
    completer: require('readline-native/editor').words(['aa', 'ab']),
    completion: { style: 'menu' },
    isComplete: (text) => !text.endsWith(','),
  });
  const [draft, asking] = [new AbortController(), new AbortController()];
  const ask = (prompt) =>
    editor.read(prompt, { preempt: true, signal: asking.signal, ...question }).then(
      (answer) => report({ answer }),
      ({ code }) => report({ error: code }),
    );
  const actions = {
    close: () => editor.close(),
    abortQuestion: () => asking.abort(),
    abortDraft: () => draft.abort(),
    askAgain: () => ask('sure? '),
    print: () => editor.print('news'),
  };
  onPoke(() => ask('ok? '), actions[then]);
  attempt(() => editor.read('> ', { status: 'ready', signal: draft.signal }));
};

for (const setup of SETUPS) {
  const run = (program, data, options) =>
    launch(program, { ...setup, columns: 20, rows: 8, ready: '>', data, ...options });
  async function preempted(data) {
    const term = await run(interrupted, data);
    term.type('one,', ENTER, 'two', LEFT);
    await term.is(['> one,', '... two', 'ready'], [6, 1]);
    term.poke();
    await term.is(['ok?'], [4, 0]);
    return term;
  }

  describe(`prompt options on ${setup.backend} in ${setup.vi ? 'vi' : 'emacs'} mode`, () => {
    test('a status follows the text, stays below output, and is erased at the end', async () => {
      const term = await run(() => {
        const status = ({ line }) => `\x1b[31m${line.cursor}\x1b[0m\n${'漢'.repeat(15)}`;
        const editor = makeEditor({ status });
        onPoke(...['one ', 'two'].map((piece) => () => editor.write(piece)));
        attempt(() => editor.read('> ')).then(() => echo(editor, '> ', { status: 'plain' }));
      });
      await term.shows(/^>\n0\n漢{9,10}…?$/);
      const [long, full] = [term.rows[2], `> ${'x'.repeat(18)}`];
      term.type('x'.repeat(20), LEFT);
      await term.is([full, 'xx', '19', long], [1, 1]);
      assert.deepEqual([term.cell(0, 2).colour, term.cell(0, 3).colour], [1, -1]);
      for (const output of ['one', 'one two']) {
        term.poke();
        await term.is([output, full, 'xx', '19', long], [1, 2]);
      }
      term.type(ENTER);
      await term.is(['one two', full, 'xx', '>', 'plain'], [2, 3]);
      term.type(ctrl('c'));
      await term.gives('x'.repeat(20), { error: 'ERR_INTERRUPTED' });
      await term.prompts();
      term.type(ctrl('d'));
      await term.exited();
      assert.doesNotMatch(term.text, /plain/);
    });

    test('a placeholder is grey, shows only in an empty line, and is never inserted', async () => {
      const term = await run(() => echo(makeEditor({ placeholder: 'Say it', completer: null })));
      await term.is(['> Say it'], [2, 0]);
      assert.equal(term.cell(2, 0).colour, GREY);
      term.type('S');
      await term.is(['> S'], [3, 0]);
      assert.equal(term.cell(2, 0).colour, -1);
      term.type(BACKSPACE);
      await term.is(['> Say it'], [2, 0]);
      term.type(RIGHT, END, setup.vi ? '' : meta('f') + ctrl('e') + ctrl('f'), ENTER);
      await term.gives('');
      await term.is(['>', '> Say it'], [2, 1]);
    });

    test("a masked read shows its own placeholder, and not the editor's", async () => {
      const term = await run(async () => {
        const editor = makeEditor({ placeholder: 'Say it' });
        report(await editor.read('> ', { mask: true }));
        await editor.read('> ', { mask: true, placeholder: 'password' });
      });
      await term.is(['>'], [2, 0]);
      assert.equal(await term.enter('a'), 'a');
      await term.is(['> *', '> password']);
      assert.doesNotMatch(term.output, /Say it/);
    });

    test('eraseWhenDone erases every row of the prompt and the text', async () => {
      const term = await run(async () => {
        const editor = makeEditor({ isComplete: (text) => !text.endsWith(','), status: 'ready' });
        console.log('kept');
        const text = await editor.read('title\n> ', { eraseWhenDone: true });
        console.log(`got ${text.length}`);
        await attempt(() => editor.read('> ', { eraseWhenDone: true }));
        echo(editor);
      });
      term.type('x'.repeat(30), ',', ENTER, 'y', UP, ENTER);
      await term.is(['kept', 'got 33', '>', 'ready'], [2, 2]);
      term.type('dropped', ctrl('c'));
      await term.gives({ error: 'ERR_INTERRUPTED' });
      await term.prompts();
      term.type('z', ENTER);
      await term.is(['kept', 'got 33', '> z', '>', 'ready'], [2, 3]);
    });

    test('onPaste replaces a paste, however it is cut, and sees no typing', async () => {
      const term = await run(() => {
        const onPaste = (text, { line }) => {
          report([text, line.text]);
          return text === 'drop' ? '' : `[${text.split('\n').length} lines]`;
        };
        echo(makeEditor({ onPaste }));
      });
      const pasted = paste('1\r2\r漢');
      term.type('ab', LEFT, pasted.slice(0, 9));
      await term.is(['> ab'], [3, 0]);
      term.type(pasted.slice(9), paste('drop'));
      await term.gives(['1\n2\n漢', 'ab'], ['drop', 'a[3 lines]b']);
      await term.is(['> a[3 lines]b'], [12, 0]);
      term.type(ENTER);
      await term.gives('a[3 lines]b');
    });

    test('onEscape is called only for an ESC with no other job', async () => {
      const program = (escapeTimeout) => {
        const editor = makeEditor({
          completer: () => ['aa', 'ab'],
          completion: { style: 'menu' },
          keys: { escapeTimeout },
          onEscape: ({ line }) => report({ escape: line.text }),
        });
        echo(editor);
      };
      // With the long timeout, a callback that waited for the rest of a key would never come.
      const term = await run(program, setup.vi ? 50 : 600_000);
      term.type('x a', TAB);
      await term.shows('› aa');
      term.type(ESC);
      await term.is(['> x a'], [5, 0]);
      term.type(setup.vi ? ESC : meta('b'));
      await term.is(['> x a'], [4, 0]);
      term.type(LEFT);
      await term.is(['> x a'], [3, 0]);
      assert.deepEqual(term.reports, []);
      term.type(ESC);
      await term.gives({ escape: 'x a' });
      term.type(setup.vi ? 'ib' : 'b', ENTER);
      await term.gives('xb a');
    });

    test('a preempting read erases the draft, which comes back with its cursor', async () => {
      const term = await preempted({ then: 'print' });
      term.type('y');
      term.poke();
      await term.is(['news', 'ok? y'], [5, 1]);
      term.type(ENTER);
      await term.gives({ answer: 'y' });
      await term.is(['news', 'ok? y', '> one,', '... two', 'ready'], [6, 3]);
      term.type('-', ENTER);
      await term.gives('one,\ntw-o');
    });

    test('keys typed behind the answer go to the draft, and a mask stays behind', async () => {
      const term = await preempted({ question: { mask: true, eraseWhenDone: true } });
      term.type('secret');
      await term.is(['ok? ******']);
      term.type(ENTER, '-', setup.vi ? '' : ctrl('y'));
      await term.is(['> one,', '... tw-o', 'ready'], [7, 1]);
      await term.gives({ answer: 'secret' });
      assert.doesNotMatch(term.output, /secret/);
    });

    test('close ends both the preempting read and the draft', async () => {
      const term = await preempted({ then: 'close' });
      term.poke();
      assert.equal((await term.exited()).code, 0);
      assert.deepEqual(new Set(term.reports), new Set([{ answer: null }, null]));
      assert.deepEqual([term.rows, term.bracketedPaste], [['ok?'], false]);
    });

    test('bind takes keys in the form of keypress objects', async () => {
      const keys = [
        [{ name: 'f4' }, '\x1bOS'],
        [{ name: 'f4' }, '\x1b[14~'],
        [{ name: 'f5', shift: true }, '\x1b[15;2~'],
        [{ name: 'f12' }, '\x1b[24~'],
        [{ name: 'o', ctrl: true }, ctrl('o')],
        [{ name: 'up', ctrl: true }, '\x1b[1;5A'],
        [{ name: 'left', meta: true }, '\x1b[1;3D'],
        [{ name: 'delete', ctrl: true, shift: true }, '\x1b[3;6~'],
        [{ name: 'tab', shift: true }, '\x1b[Z'],
        [{ name: 'pageup' }, '\x1b[5~'],
        [{ name: 'home' }, '\x1bOH'],
        [{ name: 'q', shift: true }, 'Q'],
        [{ name: 'space', ctrl: true }, '\0'],
      ];
      if (!setup.vi) {
        keys.push(
          [{ name: 'k', meta: true }, meta('k')],
          [{ name: 'k', meta: true, shift: true }, meta('K')],
          [{ name: 'k', meta: true, ctrl: true }, meta(ctrl('k'))],
          [{ name: 'return', meta: true }, meta(ENTER)],
          [{ name: 'backspace', meta: true }, meta(BACKSPACE)],
        );
      }
      const program = (keys) => {
        const editor = makeEditor();
        for (const [key] of keys) editor.bind(key, () => report(key));
        echo(editor);
      };
      const term = await run(program, keys);
      for (const [key, sequence] of keys) {
        term.type(sequence);
        await term.gives(key);
      }
      assert.equal(await term.enter('q'), 'q');
    });

    test('the options work together in readSync', async () => {
      const term = await run(() => {
        const line = makeEditor().readSync('> ', {
          status: 'ready',
          placeholder: 'Say it',
          eraseWhenDone: true,
          onPaste: (text) => text.toUpperCase(),
          onEscape: ({ line }) => void (line.text += '!'),
        });
        console.log(`got ${line}`);
      });
      await term.is(['> Say it', 'ready'], [2, 0]);
      term.type(paste('ab'), setup.vi ? ESC : LEFT);
      await term.is(['> AB', 'ready'], [3, 0]);
      term.type(ESC);
      await term.is(['> AB!', 'ready']);
      term.type(ENTER);
      await term.is(['got AB!'], [0, 1]);
    });

    if (setup.vi) {
      test("a preempted draft comes back in vi's command mode", async () => {
        const term = await run(interrupted);
        term.type('abc', ESC, 'h');
        await term.is(['> abc', 'ready'], [3, 0]);
        term.poke();
        await term.prompts('ok?');
        term.type('y', ENTER, 'x', ENTER);
        await term.gives({ answer: 'y' }, 'ac');
      });
      return;
    }

    test('Alt-F accepts one word of a hint', async () => {
      const term = await run(() => {
        const whole = 'go 漢字 to-town';
        const hint = (text) => (text && whole.startsWith(text) ? whole.slice(text.length) : '');
        echo(makeEditor({ hint }));
      });
      term.type('g');
      for (const column of [4, 9, 12]) {
        term.type(meta('f'));
        await term.is(['> go 漢字 to-town'], [column, 0]);
      }
      term.type(ctrl('a'), meta('f'), ENTER);
      await term.gives('go 漢字 to');
    });

    test("a read switches off the editor's options with null", async () => {
      const term = await run(() => {
        const editor = makeEditor({
          status: 'ready',
          placeholder: 'Say it',
          eraseWhenDone: true,
          onPaste: () => 'replaced',
        });
        const off = { status: null, placeholder: null, eraseWhenDone: false, onPaste: null };
        attempt(() => editor.read('> ', off)).then(() => echo(editor));
      });
      await term.is(['>']);
      term.type(paste('a'), ENTER);
      await term.is(['> a', '> Say it', 'ready']);
    });

    test('a masked paste does not reach onPaste', async () => {
      const term = await run(() => {
        const editor = makeEditor({
          onPaste: (text) => (report({ text }), 'replaced'),
          status: 'ready',
        });
        echo(editor, '> ', { mask: true });
      });
      term.type(paste('secret'));
      await term.is(['> ******', 'ready']);
      term.type(ENTER);
      await term.gives('secret');
      assert.doesNotMatch(term.output, /secret/);
    });

    test('a callback that throws fails the read, and the terminal is restored', async () => {
      const term = await run(async () => {
        const editor = makeEditor({ status: 'ready' });
        const fail = (name) => () => {
          throw new Error(name);
        };
        for (const options of [
          { status: ({ line }) => (line.text === 'ab' ? fail('status')() : 'ready') },
          { onPaste: fail('onPaste') },
          { onPaste: () => 42 },
          { onEscape: fail('onEscape') },
          { onEscape: async () => fail('later')() },
        ]) {
          await attempt(() => editor.read('> ', options));
        }
        report(editor.line.text);
        setInterval(() => {}, 1000);
      });
      for (const [key, error] of [
        ['b', 'status'],
        [paste('x'), 'onPaste'],
        [paste('x'), 'ERR_INVALID_RETURN_VALUE'],
        [ESC, 'onEscape'],
        [ESC, 'later'],
      ]) {
        await term.prompts();
        term.type('a', key);
        await term.gives({ error });
      }
      await term.gives('a');
      assert.match(term.text, /^(> ab?\n?){5}$/);
      assert.deepEqual([term.raw, term.bracketedPaste, term.cursor], [false, false, [0, 5]]);
    });

    test('Ctrl-C and a signal end only the preempting read', async () => {
      for (const error of ['ERR_INTERRUPTED', 'ABORT_ERR']) {
        const term = await preempted({ then: 'abortQuestion', question: { eraseWhenDone: true } });
        if (error === 'ABORT_ERR') term.poke();
        else term.type(ctrl('c'));
        await term.gives({ error });
        await term.is(['> one,', '... two', 'ready'], [6, 1]);
      }
    });

    test('a draft that is aborted while it waits does not come back', async () => {
      const term = await preempted({ then: 'abortDraft' });
      term.poke();
      await term.gives({ error: 'ABORT_ERR' });
      term.type('y', ENTER);
      await term.gives({ answer: 'y' });
      assert.equal((await term.exited()).code, 0);
      assert.deepEqual(term.rows, ['ok? y']);
    });

    test('a preempting read can itself be preempted', async () => {
      const term = await preempted({ then: 'askAgain' });
      term.type('y');
      await term.is(['ok? y']);
      term.poke();
      await term.is(['sure?']);
      term.type('1', ENTER, 'es', ENTER, ENTER);
      await term.gives({ answer: '1' }, { answer: 'yes' }, 'one,\ntwo');
      await term.is(['sure? 1', 'ok? yes', '> one,', '... two']);
    });

    test('keys typed ahead go to a second question, and not to the draft', async () => {
      const term = await run(() => {
        const editor = makeEditor();
        onPoke(async () => {
          const user = await editor.read('user: ', { preempt: true });
          report([user, await editor.read('password: ', { preempt: true, mask: true })]);
        });
        echo(editor);
      });
      term.poke();
      await term.prompts('user:');
      term.type('root', ENTER, 'secret', ENTER);
      await term.gives(['root', 'secret']);
      await term.is(['user: root', 'password: ******', '>']);
    });

    test('a preempting read erases an open menu', async () => {
      const term = await run(interrupted);
      term.type('a', TAB);
      await term.is(['> a', '› aa', '  ab', 'ready']);
      term.poke();
      await term.is(['ok?']);
      term.type('y', ENTER);
      await term.gives({ answer: 'y' });
      await term.is(['ok? y', '> a', 'ready'], [3, 1]);
    });

    test('a status is erased for Ctrl-Z and comes back, and SIGTERM erases it', async () => {
      const term = await underBash(() => {
        report(process.pid);
        echo(makeEditor({ status: 'ready' }));
      }, setup);
      const pid = await term.next();
      term.type('ab');
      await term.shows(/> ab\nready$/);
      term.type(ctrl('z'));
      await term.prompts('$');
      assert.doesNotMatch(term.text, /ready/);
      term.type('fg', ENTER);
      await term.shows(/> ab\nready$/);
      // SIGCONT draws the line once more, at the latest in the turn that takes the first key.
      term.type('c');
      await term.shows(/> abc\nready$/);
      term.type('d');
      await term.shows(/> abcd\nready$/);
      process.kill(pid, 'SIGTERM');
      await term.shows(/> abcd\nTerminated\n\$$/);
      assert.doesNotMatch(term.text, /ready/);
    });

    for (const status of [null, 'ready']) {
      test(`SIGTERM leaves a draft of several lines whole, with the status ${status}`, async () => {
        const program = (status) => {
          report(process.pid);
          echo(makeEditor({ status, isComplete: () => false }));
        };
        const term = await underBash(program, { ...setup, data: status });
        const pid = await term.next();
        term.type('one', ENTER, 'two', ENTER, 'three', UP, UP, '!');
        await term.shows('> one!\n... two\n... three');
        process.kill(pid, 'SIGTERM');
        await term.shows(/> one!\n... two\n... three\nTerminated\n\$$/);
      });
    }

    test('bind refuses a key that it cannot name', async () => {
      const program = async () => {
        const editor = makeEditor();
        for (const key of [{ name: 'f99' }, { ctrl: true }, { name: 'a', control: true }])
          await attempt(() => void editor.bind(key, () => {}));
      };
      const term = await run(program, undefined, { ready: false });
      for (let left = 3; left > 0; left--) assert.match((await term.next()).error, /^ERR_INVALID/);
    });
  });
}
