// Faults that were found in use, each with others of its kind.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { cpSync, existsSync, rmSync, symlinkSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  BACKSPACE,
  ctrl,
  DELETE,
  DOWN,
  ENTER,
  ESC,
  launch,
  LEFT,
  LIBRARIES,
  meta,
  onBothLibraries,
  PAGE_DOWN,
  PAGE_UP,
  paste,
  ROOT,
  scratch,
  TAB,
  UP,
} from '../support/terminal.mjs';

function onEveryEngine(title, declare) {
  for (const backend of [...LIBRARIES, 'node'])
    describe(`${title} on ${backend}`, () => declare(backend));
}

/** Enters each row's keys, and compares all the lines at once. */
async function assertLines(term, rows) {
  const actual = [];
  for (const [keys] of rows) actual.push([keys, await term.enter(keys)]);
  assert.deepEqual(actual, rows);
}

const plain = () => echo(makeEditor());
const withFiles = ({ directory, completion }) => {
  const { fileNames } = require('readline-native/editor');
  const editor = makeEditor({ completer: fileNames(), completion });
  process.chdir(directory);
  echo(editor);
};

onEveryEngine('completion', (backend) => {
  test('uses what a program sets on the candidates of fileNames()', async () => {
    const program = (directory) => {
      const files = require('readline-native/editor').fileNames();
      const completer = async (request) => {
        const answer = await files(request);
        for (const candidate of answer.candidates) {
          if (request.line.startsWith('append')) candidate.append = ';';
          else if (request.line.startsWith('value')) candidate.value += '.bak';
          else candidate.description = 'a file';
        }
        return answer;
      };
      process.chdir(directory);
      echo(makeEditor({ completer }));
    };
    const data = scratch({ 'tsconfig.json': '', a1: '', a2: '' });
    const term = await launch(program, { backend, data });
    await assertLines(term, [
      [`append ts${TAB}`, 'append tsconfig.json;'],
      [`value ts${TAB}`, 'value tsconfig.json.bak '],
      [`list a${TAB}${TAB}`, 'list a'],
    ]);
    assert.match(term.text, /a1 .*a file/);
  });

  test('fileNames() starts at the word that the editor found', async () => {
    const directory = scratch({ 'tsconfig.json': '', 'src/main.ts': '' });
    await assertLines(await launch(withFiles, { backend, data: { directory } }), [
      [`@tsc${TAB}`, '@tsconfig.json '],
      [`x=sr${TAB}m${TAB}`, 'x=src/main.ts '],
    ]);
    const completion = { wordBreaks: ' ,:' };
    await assertLines(await launch(withFiles, { backend, data: { directory, completion } }), [
      [`a,tsc${TAB}`, 'a,tsconfig.json '],
      [`a:src/m${TAB}`, 'a:src/main.ts '],
    ]);
  });

  test("takes a thenable, and a candidate's or an answer's append", async () => {
    const program = () => {
      const answers = {
        a: [{ value: 'abs', append: '(' }],
        b: { then: (resolve) => setImmediate(resolve, ['begin']) },
        c: { then: (resolve) => resolve({ candidates: ['case'], append: ':' }) },
        d: { then: (_, reject) => reject(new Error('failed')) },
      };
      echo(makeEditor({ completer: ({ word }) => answers[word] }));
    };
    await assertLines(await launch(program, { backend }), [
      [`a${TAB}`, 'abs('],
      [`b${TAB}`, 'begin '],
      [`c${TAB}`, 'case:'],
      [`d${TAB}`, { error: 'failed' }],
    ]);
  });

  test('keeps the typed case with completion-ignore-case', async () => {
    const program = (directory) => {
      const editor = makeEditor({ completer: require('readline-native/editor').fileNames() });
      editor.keys.set('completion-ignore-case', true);
      process.chdir(directory);
      echo(editor);
    };
    const data = scratch({ README: '', 'readme.txt': '', Makefile: '' });
    await assertLines(await launch(program, { backend, data }), [
      [`re${TAB}`, 'readme'],
      [`RE${TAB}`, 'README'],
      [`ma${TAB}`, 'Makefile '],
    ]);
  });

  test('marks a link to a directory only once its name is whole', async () => {
    const directory = scratch({ 'real/file': '' });
    symlinkSync('real', join(directory, 'link'));
    symlinkSync('real/file', join(directory, 'other'));
    await assertLines(await launch(withFiles, { backend, data: { directory } }), [
      [`li${TAB}`, 'link'],
      [`link${TAB}`, 'link/'],
      [`li${TAB}${TAB}`, 'link/'],
      [`re${TAB}`, 'real/'],
      [`ot${TAB}`, 'other '],
    ]);
  });
});

onEveryEngine('a changing machine', (backend) => {
  for (const step of [-60_000, 60_000]) {
    test(`a step of the clock by ${step} ms changes nothing`, async () => {
      const program = (step) => {
        const { now } = Date;
        let offset = 0;
        Date.now = () => now() + offset;
        // The clock steps again at each key, after the editor has set its timers.
        process.stdin.on('data', () => setImmediate(() => (offset += step)));
        const editor = makeEditor({
          onEscape: () => editor.insert('!'),
          heartbeat: {
            interval: 20,
            callback: ({ line }) => line.text.endsWith('!') && editor.insert(' beat'),
          },
        });
        onPoke(() => (editor.write('a'), (offset += step), editor.write('b\n')));
        echo(editor);
      };
      const term = await launch(program, { backend, data: step });
      term.type('x', ESC);
      await term.is(['> x! beat']);
      term.poke();
      await term.is(['ab', '> x! beat']);
    });
  }

  for (const how of ['the folder is removed', 'the file system is mocked']) {
    test(`a read goes on when ${how}`, async () => {
      const cwd = scratch();
      const copy = join(cwd, 'node_modules/readline-native');
      for (const name of ['package.json', 'dist', 'build/Release', 'prebuilds']) {
        const filter = (path) => !/obj\.target|\.d\.ts$/.test(path);
        if (existsSync(join(ROOT, name)))
          cpSync(join(ROOT, name), join(copy, name), { recursive: true, filter });
      }
      const program = () => {
        const { LineEditor } = require('readline-native/editor');
        const editor = new LineEditor({
          completer: () => ['abc', 'abd'],
          history: { expand: true },
        });
        report(editor.backend);
        onPoke(() => {
          const fs = require('node:fs');
          for (const name of ['readFileSync', 'openSync', 'statSync', 'realpathSync'])
            fs[name] = () => require('node:assert').fail(`${name} was called`);
          report('mocked');
        });
        echo(editor);
      };
      const term = await launch(program, { backend, cwd });
      await term.gives(backend);
      if (how.includes('removed')) rmSync(copy, { recursive: true });
      else await (term.poke(), term.gives('mocked'));
      await assertLines(term, [
        [`ab${TAB}${TAB}c`, 'abc'],
        [`${ctrl('r')}ab${ctrl('e')}${paste('\n漢👩‍💻')}${BACKSPACE}`, 'abc\n漢'],
        ['!-2', 'abc'],
      ]);
    });
  }
});

onBothLibraries('a socket server', (backend) => {
  test('gives three clients the same editor', async (t) => {
    const program = () => {
      const { LineEditor, words } = require('readline-native/editor');
      const completer = words(['show', { value: 'up', description: 'go up' }, 'use']);
      const server = require('node:net').createServer((socket) => {
        const editor = new LineEditor({ input: socket, output: socket, terminal: true, completer });
        editor.bind('\\C-t', { macro: 'bound' });
        report(editor.backend);
        echo(editor);
      });
      server.listen(0, '127.0.0.1', () => report(server.address().port));
    };
    const term = await launch(program, { backend, ready: false });
    const port = await term.next();
    for (const expected of [backend, 'node', 'node']) {
      const socket = connect(port, '127.0.0.1');
      t.after(() => socket.destroy());
      let output = '';
      socket.on('data', (data) => (output += data));
      await term.gives(expected);
      socket.write(`sh${TAB}up\r${ctrl('t')}\r${ctrl('r')}ho\ru${TAB}${TAB}\r`);
      await term.gives('show up', 'bound', 'show up', 'u');
      while (!output.includes('go up'))
        await once(socket, 'data', { signal: AbortSignal.timeout(30_000) });
    }
  });
});

onEveryEngine('keys', (backend) => {
  test('a sequence that pauses after its ESC is still one key', async () => {
    // The pause is what is under test. The editor waits 500 ms by default.
    const term = await launch(plain, { backend });
    for (const [sequence, line] of [
      [paste('x\ty'), 'one twox\ty.'],
      [`${ESC}[1;5D`, 'one .two'],
      [LEFT, 'one tw.o'],
    ]) {
      await term.prompts();
      term.type('one two', ESC);
      await term.prompts('> one two');
      await sleep(80);
      term.type(sequence.slice(1), '.', ENTER);
      await term.gives(line);
    }
  });

  test('Ctrl-W cuts back to a blank, and Alt-Backspace to punctuation', async () => {
    await assertLines(await launch(plain, { backend }), [
      [`cat a/b.txt${ctrl('w')}`, 'cat '],
      [`cat a-b  ${ctrl('w')}`, 'cat '],
      [`a b/c d${ctrl('w')}${ctrl('w')}${ctrl('y')}${ctrl('y')}`, 'a b/c db/c d'],
      [`cat a/b.txt${meta(BACKSPACE)}`, 'cat a/b.'],
    ]);
  });

  test('Ctrl-R looks for the very text, and Ctrl-G ends it', async () => {
    const program = () => {
      const editor = makeEditor({ history: { auto: false } });
      editor.history.set(['a[0]', '日本語', 'a.*b', '^x\\', 'ĉĝ 😀', 'a0', 'axxb', '日曜', 'x']);
      echo(editor);
    };
    const found = ['a[0]', '日本語', 'a.*b', '^x\\', 'ĉĝ 😀'];
    await assertLines(await launch(program, { backend }), [
      ...found.map((entry) => [ctrl('r') + entry, entry]),
      [`${ctrl('r')}zz${ctrl('g')}a`, 'a'],
      [`draft${ctrl('r')}a0z${ctrl('g')}!`, 'draft!'],
    ]);
  });
});

onBothLibraries('vi mode', (backend) => {
  test('a move past the last line keeps the draft', async () => {
    const keys = ['j', '3j', '+', DOWN, ctrl('n'), 'kjj'];
    await assertLines(
      await launch(plain, { backend, vi: true }),
      keys.map((key) => [`${paste('one\ntwo')}${ESC}0${key}`, 'one\ntwo']),
    );
  });

  test('backslash, * and = complete the word at the cursor', async () => {
    const program = () => {
      const { words } = require('readline-native/editor');
      echo(makeEditor({ completer: words(['select', 'show', 'update']) }));
    };
    const term = await launch(program, { backend, vi: true });
    await assertLines(term, [
      [`upd${ESC}0\\x`, 'update x'],
      [`s${ESC}*x`, 'select show x'],
      [`a s${ESC}=0x`, ' s'],
    ]);
    assert.match(term.text, /^select +show$/m);
  });

  test('n and N leave the cursor alone before any search', async () => {
    await assertLines(await launch(plain, { backend, vi: true }), [
      [`abc${ESC}nx`, 'ab'],
      [`abc${ESC}Nx`, 'ab'],
    ]);
  });

  test('a text object, which neither library has, types nothing', async () => {
    const term = await launch(plain, { backend, vi: true });
    for (const keys of ['ciw', 'caw', 'diw', 'yiw', 'ci"', 'cz']) {
      const { bells } = term;
      assert.equal(await term.enter('one two', ESC, '0', keys), 'one two', keys);
      // GNU readline drops most such commands in silence.
      if (backend === 'editline') assert.ok(term.bells > bells, keys);
    }
  });
});

describe('libedit', () => {
  const backend = 'editline';
  const letters = Array.from({ length: 95 }, (_, index) => String.fromCharCode(32 + index));
  // Left out are the keys that end the read, signal the process, open an editor, or are undo itself.
  const controls = [...'abefghiklnpqrstuvwxy]^@'].map(ctrl);
  const others = [UP, DOWN, PAGE_UP, PAGE_DOWN, DELETE, BACKSPACE];
  const without = (unwanted) => letters.filter((key) => !unwanted.includes(key));
  const modes = {
    emacs: [
      ...controls,
      ...others,
      // Alt-R reverts the line, and the others would begin a terminal's own sequence.
      ...[...without('rR[O]P_^X'), ...controls, BACKSPACE].map(meta),
      ...[...letters, BACKSPACE, ctrl('x')].map((key) => ctrl('x') + key),
    ],
    vi: [...controls, ...others],
    'vi-command': [
      ...controls,
      ...others,
      ...without('#v'),
      ...[...'dcy'].flatMap((operator) => letters.map((key) => operator + key)),
    ],
  };

  for (const [mode, keys] of Object.entries(modes)) {
    test(`no key in ${mode} loses text that undo, or Down after a recall, cannot bring back`, async () => {
      const program = async ({ mode, keys }) => {
        const input = new (require('node:stream').PassThrough)();
        const output = new (require('node:stream').PassThrough)().resume();
        const editor = makeEditor({ input, output, terminal: true, keys: { escapeTimeout: 0 } });
        editor.history.set(['older', 'one old']);
        const send = (text) => (input.write(text), new Promise(setImmediate));
        const [undo, down] = [mode === 'vi-command' ? 'u' : '\x1f', '\x1b[B'];
        const lost = [];
        let changes = 0;
        for (const draft of ['one two three', 'one two\nthree four']) {
          for (const key of keys) {
            const controller = new AbortController();
            const { signal } = controller;
            const reading = editor.read('> ', { mode, initial: draft, cursor: 5, signal });
            // The key may be waiting for another, or may have begun an insertion.
            for (const text of [key, '\x07', mode === 'vi-command' ? '\x1b' : '']) await send(text);
            const rescues = [undo, undo, down, down];
            changes += Number(editor.line.text !== draft);
            while (editor.line.text !== draft && rescues.length > 0) await send(rescues.shift());
            if (editor.line.text !== draft) lost.push([draft, key, editor.line.text]);
            controller.abort();
            await reading.catch(({ code }) => require('node:assert').equal(code, 'ABORT_ERR'));
          }
        }
        report({ lost, manyChangedIt: changes > 15 });
      };
      const term = await launch(program, { backend, data: { mode, keys }, ready: false });
      await term.gives({ lost: [], manyChangedIt: true });
    });
  }

  test('Ctrl-R reaches both ends of a file of 300,000 entries', async () => {
    const entries = Array.from({ length: 300_000 }, (_, index) => `command number ${index};\n`);
    const data = join(scratch({ history: `first[0]\n${entries.join('')}` }), 'history');
    const program = (file) => echo(makeEditor({ history: { file, auto: false } }));
    await assertLines(await launch(program, { backend, data }), [
      [`${ctrl('r')}t[0]`, 'first[0]'],
      [`${ctrl('r')}r 15000${ctrl('r')}`, 'command number 150008;'],
      [`draft${ctrl('r')}nowhere${ctrl('g')}`, 'draft'],
      [`${ctrl('r')}r 0;${DOWN}`, 'command number 1;'],
      [UP, 'command number 299999;'],
    ]);
  });
});
