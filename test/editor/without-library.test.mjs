import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { openSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import {
  argumentsFor,
  BACKSPACE,
  ctrl,
  ENTER,
  environmentFor,
  launch,
  LEFT,
  onBothLibraries,
  ROOT,
  scratch,
  TAB,
  UP,
} from '../support/terminal.mjs';

function piped(program, { data, input, stdin = 'pipe', ...options } = {}) {
  const env = environmentFor(options);
  return spawnSync(process.execPath, argumentsFor(program, data), {
    cwd: ROOT,
    env,
    input,
    stdio: [stdin],
    encoding: 'utf8',
  });
}

const mixedReads = async () => {
  const editor = new (require('readline-native/editor').LineEditor)();
  editor.bind('\\C-t', 'beginning-of-line');
  const lines = [editor.backend, await editor.read('\x1b[1m> \x1b[0m')];
  await new Promise((resolve) => setTimeout(resolve, 20));
  lines.push(
    editor.readSync('> '),
    await editor.read('> '),
    await editor.read('> '),
    editor.readSync('> '),
  );
  console.log(JSON.stringify(lines));
};

onBothLibraries('piped input', (backend) => {
  const expected = '> > > > > ["node","x","y","last",null,null]\n';

  test('gives plain lines and no escape codes', () => {
    assert.equal(piped(mixedReads, { backend, input: 'x\ny\r\nlast' }).stdout, expected);
  });

  test('may be a file', () => {
    const stdin = openSync(join(scratch({ lines: 'x\ny\r\nlast' }), 'lines'), 'r');
    assert.equal(piped(mixedReads, { backend, stdin }).stdout, expected);
  });

  test('loading the package writes nothing', () => {
    const program = () =>
      ['', '/promises', '/repl', '/register', '/editor', '/history', '/python'].map((entry) =>
        require(`readline-native${entry}`),
      );
    const { stdout, stderr, status } = piped(program, { backend });
    assert.deepEqual([stdout, stderr, status], ['', '', 0]);
  });
});

describe('piped input', () => {
  test('loses nothing over many chunks, editors and kinds of read', () => {
    const program = async () => {
      const { LineEditor } = require('readline-native/editor');
      let editor;
      for (let index = 0; ; index++) {
        if (index % 5000 === 0) editor = (editor?.close(), new LineEditor());
        const line = index % 7001 < 3000 ? await editor.read() : editor.readSync();
        if (line !== `漢 ${index}`) return console.log(index, line);
      }
    };
    const input = Array.from({ length: 50_000 }, (_, index) => `漢 ${index}\n`).join('');
    assert.equal(piped(program, { input }).stdout, '50000 null\n');
  });

  test('joins the lines of a statement, and keeps them through an abort', async () => {
    const program = async () => {
      const controller = new AbortController();
      const isComplete = (text) =>
        text.endsWith(';') || (setImmediate(() => controller.abort()), false);
      const editor = new (require('readline-native/editor').LineEditor)({ isComplete });
      await editor
        .read('', { signal: controller.signal })
        .catch((error) => console.log(error.code));
      console.log(JSON.stringify([await editor.read(), await editor.read()]));
      editor.close();
    };
    const child = spawn(process.execPath, argumentsFor(program), {
      cwd: ROOT,
      env: environmentFor(),
    });
    child.stdin.write('a\n');
    assert.equal(String((await once(child.stdout, 'data'))[0]), 'ABORT_ERR\n');
    // The pipe stays open: a closed editor must let the process go all the same.
    child.stdin.write('b;\nc;\n');
    assert.equal(String((await once(child.stdout, 'data'))[0]), '["a\\nb;","c;"]\n');
    assert.deepEqual(await once(child, 'exit'), [0, null]);
  });
});

describe('with no library', () => {
  const env = { READLINE_NATIVE_LIBRARY: '/no/such/library.so', EXPECTED_BACKEND: 'node' };

  for (const how of ['read', 'readSync']) {
    test(`${how} edits on the built-in engine`, async () => {
      const program = async (how) => {
        const editor = makeEditor({
          completer: () => ['select'],
          isComplete: (text) => !text.endsWith(','),
        });
        for (const options of [{}, {}, {}, { initial: 'in' }, { mask: true }, {}, {}])
          await attempt(() => editor[how]('> ', options));
      };
      const term = await launch(program, { env, data: how });
      assert.equal(await term.enter('ac', LEFT, 'b'), 'abc');
      await term.prompts();
      term.type(UP, 'd,', ENTER, 'e', ENTER, 's', TAB);
      await term.gives('abcd,\ne');
      await term.prompts('> select');
      term.type(ENTER, '!', ENTER, 'secrets', BACKSPACE);
      await term.gives('select ', 'in!');
      await term.prompts('> ******');
      term.type(ENTER, 'x', ctrl('c'), ctrl('d'));
      await term.gives('secret', { error: 'ERR_INTERRUPTED' }, null);
      assert.equal((await term.exited()).code, 0);
      assert.deepEqual(term.rows, [
        '> abc',
        '> abcd,',
        '... e',
        '> select',
        '> in!',
        '> ******',
        '> x^C',
        '>',
      ]);
    });
  }

  test('output still stands above the line', async () => {
    const term = await launch(() => (onPoke(() => console.log('tick')), echo(makeEditor())), {
      env,
    });
    term.type('hel');
    await term.is(['> hel']);
    term.poke();
    await term.is(['tick', '> hel'], [5, 1]);
  });

  test('bindings, variables and changes to the line work', async () => {
    const program = () => {
      const editor = makeEditor();
      editor.bind('a', () => editor.insert('<a>'));
      editor.keys.set('editing-mode', 'vi');
      report([editor.library.name, editor.library.capabilities.viMode]);
      echo(editor);
    };
    const term = await launch(program, { env });
    await term.gives(['built-in', false]);
    assert.equal(await term.enter('a', ctrl('a'), 'b'), 'b<a>');
  });

  test('a pipe accepts bindings, and has no line to change', () => {
    const program = async () => {
      const editor = makeEditor();
      editor.bind('a', 'yank');
      editor.keys.set('editing-mode', 'vi');
      for (const call of [() => editor.insert('a'), () => editor.keys.press('a')])
        require('node:assert').throws(call, { code: 'ERR_UNSUPPORTED' });
      console.log(await editor.read());
    };
    assert.equal(piped(program, { env, input: 'abc\n' }).stdout, 'abc\n');
  });

  test('a backend that is forced must exist', () => {
    const program = () => new (require('readline-native/editor').LineEditor)();
    assert.match(
      piped(program, { backend: 'editline', env }).stderr,
      /no\/such\/library.*libedit2.*ERR_NO_LIBRARY/s,
    );
    assert.match(
      piped(program, { backend: 'bogus' }).stderr,
      /READLINE_NATIVE_BACKEND must be one of/,
    );
  });
});

test('GNU readline is chosen first, and libedit when it is all there is', async () => {
  for (const [READLINE_NATIVE_LIBRARY, EXPECTED_BACKEND] of [
    [undefined, 'readline'],
    ['libedit.so.2', 'editline'],
  ]) {
    const term = await launch(() => echo(makeEditor()), {
      env: { READLINE_NATIVE_LIBRARY, EXPECTED_BACKEND },
    });
    assert.equal(await term.enter('b', ctrl('a'), 'a'), 'ab');
  }
});

test('a secret is not echoed when the output is redirected', async () => {
  const program = async () => {
    const editor = new (require('readline-native/editor').LineEditor)();
    const reading = editor.read('', { mask: true });
    report('reading');
    report((await reading).length);
  };
  const term = await launch(
    ['-c', '"$@" >/dev/null', 'sh', process.execPath, ...argumentsFor(program)],
    { command: 'sh', ready: false },
  );
  await term.gives('reading');
  term.type('secret', ENTER);
  await term.gives(6);
  assert.doesNotMatch(term.output, /secret/);
});
