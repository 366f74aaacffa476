// The built-in engine, which edits wherever neither library does.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { connect } from 'node:net';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { makeEmulator, show } from '../support/emulator.mjs';
import {
  BACKSPACE,
  ctrl,
  DOWN,
  ENTER,
  ESC,
  launch,
  LEFT,
  meta,
  paste,
  RIGHT,
  ROOT,
  scratch,
  TAB,
  UP,
} from '../support/terminal.mjs';

const backend = 'node';

/** A client of the test's own server, with a screen. */
async function dial(t, port, columns = 80) {
  const socket = connect(port, '127.0.0.1');
  t.after(() => socket.destroy());
  const emulator = makeEmulator(columns, 24);
  const client = { output: '', type: (...keys) => socket.write(keys.join('')), socket, emulator };
  socket.setEncoding('utf8').on('data', async (data) => {
    client.output += data;
    await show(emulator, data);
    socket.emit('drawn');
  });
  client.rows = () => {
    const { active } = emulator.buffer;
    const row = (_, y) => active.getLine(y).translateToString(true).trimEnd();
    return Array.from({ length: active.length }, row).join('\n').trimEnd().split('\n');
  };
  client.endsWith = async (...rows) => {
    const last = () => client.rows().slice(-rows.length);
    const signal = AbortSignal.timeout(Number(process.env.TEST_TIMEOUT ?? 30_000));
    while (String(last()) !== String(rows))
      await once(socket, 'drawn', { signal }).catch(() => assert.deepEqual(last(), rows));
  };
  return client;
}

describe('editors on sockets', () => {
  for (const first of ['readline', 'editline', 'node']) {
    test(`fifty type at once and share nothing, with the first on ${first}`, async (t) => {
      const program = () => {
        const { LineEditor } = require('readline-native/editor');
        let count = 0;
        const server = require('node:net').createServer(async (socket) => {
          const id = `u${10 + count++}`;
          const editor = new LineEditor({ input: socket, output: socket, terminal: true });
          editor.bind('\\C-t', () => editor.insert(`${id}-function`));
          editor.bind('\\C-xm', { macro: `${id}-macro` });
          if (count % 2 === 0) editor.bind('\\C-b', 'beginning-of-line');
          editor.history.set([`${id} old`, `${id} new`]);
          for await (const line of editor.lines(`${editor.backend}> `)) editor.print(`= ${line}`);
          socket.end(`${editor.history.length} entries`);
        });
        server.listen(0, '127.0.0.1', () => report(server.address().port));
      };
      const term = await launch(program, { backend: first, ready: false });
      const port = await term.next();
      const clients = [];
      for (let index = 0; index < 50; index++) {
        const client = await dial(t, port);
        const prompt = `${index === 0 ? first : 'node'}>`;
        await client.endsWith(prompt);
        clients.push({ ...client, client, prompt, id: `u${10 + index}`, isOdd: index % 2 === 1 });
      }
      // Every client stands in the middle of a step before any of them goes on.
      const all = (keys, row) =>
        Promise.all(clients.map((c) => (c.type(...keys(c)), c.endsWith(...row(c)))));
      await all(
        ({ id }) => [`${id}-a ${id}-b`, ctrl('w'), BACKSPACE, ctrl('w'), '.'],
        ({ prompt }) => [`${prompt} .`],
      );
      await all(
        () => [ctrl('y')],
        ({ prompt, id }) => [`${prompt} .${id}-a`],
      );
      await all(
        () => [meta('y'), ENTER, ctrl('r'), 'ol'],
        ({ id }) => [`= .${id}-b`, `(reverse-i-search)\`ol': ${id} old`],
      );
      await all(
        () => ['d', ctrl('e'), ctrl('t'), ctrl('x')],
        ({ prompt, id }) => [`${prompt} ${id} old${id}-function`],
      );
      await all(
        () => ['m', ENTER, 'ab', ctrl('b'), meta('2')],
        ({ id }) => [`= ${id} old${id}-function${id}-macro`, '(arg: 2) ab'],
      );
      await all(
        () => ['x', ENTER],
        ({ prompt, isOdd }) => [isOdd ? '= xxab' : '= axxb', prompt],
      );
      await all(
        () => [ctrl('d')],
        () => ['5 entries'],
      );
      for (const { client, id } of clients)
        assert.deepEqual([...new Set(client.output.match(/u\d\d/g))], [id]);
    });
  }

  test('a stream gives its size, and reports a resize', async (t) => {
    const program = () => {
      const server = require('node:net').createServer((socket) => {
        Object.assign(socket, { columns: 10, rows: 24 });
        const editor = makeEditor({ input: socket, output: socket, terminal: true });
        onPoke(() => {
          Object.assign(socket, { columns: 30, rows: 12 }).emit('resize');
          report([editor.screen.columns, editor.screen.rows]);
        });
        report([editor.screen.columns, editor.screen.rows]);
        echo(editor, '> ', { rightPrompt: 'R' });
      });
      server.listen(0, '127.0.0.1', () => report(server.address().port));
    };
    const term = await launch(program, { backend, ready: false });
    const client = await dial(t, await term.next(), 10);
    await term.gives([10, 24]);
    client.type('0123456789ab', ctrl('a'), 'X');
    await client.endsWith('> X0123456', '789ab');
    client.emulator.resize(30, 12);
    term.poke();
    await term.gives([30, 12]);
    client.type('Y');
    await client.endsWith(`${'> XY0123456789ab'.padEnd(28)}R`);
    client.type(ENTER);
    await term.gives('XY0123456789ab');
  });
});

test('a Worker has the whole editor, while the main thread has a library', async () => {
  const program = () => {
    const inWorker = async () => {
      const input = new (require('node:stream').PassThrough)();
      const output = new (require('node:stream').PassThrough)();
      const { LineEditor } = require('readline-native/editor');
      const editor = new LineEditor({ input, output, terminal: true, completer: () => ['select'] });
      editor.bind('\\C-t', () => editor.insert('!'));
      input.write('s\t\x14\rother\r\x12sel\x05?\r');
      const lines = [await editor.read(), await editor.read(), await editor.read()];
      require('node:worker_threads').parentPort.postMessage([editor.backend, lines]);
    };
    const editor = makeEditor();
    new (require('node:worker_threads').Worker)(`(${inWorker})()`, {
      eval: true,
      execArgv: [],
    }).on('message', report);
    echo(editor);
  };
  const term = await launch(program, { backend: 'readline' });
  await term.gives(['node', ['select !', 'other', 'select !?']]);
  assert.equal(await term.enter('b', ctrl('a'), 'a'), 'ab');
});

describe('the built-in engine', () => {
  test('says what it can do', async () => {
    const program = () => {
      const { name, capabilities } = makeEditor().library;
      report([name, Object.keys(capabilities).filter((key) => capabilities[key])]);
    };
    const term = await launch(program, { backend, ready: false });
    const [name, capabilities] = await term.next();
    assert.equal(name, 'built-in');
    assert.deepEqual(capabilities.sort(), ['commandCount', 'editing', 'killRing', 'undo']);
  });

  for (const [how, program] of Object.entries({
    'an option': () => echo(makeEditor({ keys: { mode: 'vi' } })),
    'a read': () => echo(makeEditor(), '> ', { mode: 'vi-command' }),
    'a variable': () => {
      const editor = makeEditor();
      editor.keys.set('editing-mode', 'vi');
      require('node:assert').equal(editor.keys.get('editing-mode'), 'emacs');
      echo(editor);
    },
    'an init file, with bindings for vi': () => {
      const editor = makeEditor({ keys: { initFile: `${process.env.HOME}/.inputrc` } });
      editor.bind('o', 'beginning-of-line', { keymap: 'vi-command' });
      editor.bind('w', { macro: '?' }, { keymap: 'vi-insert' });
      echo(editor);
    },
  })) {
    test(`edits in emacs mode when ${how} asks for vi`, async () => {
      const inputrc = 'set keymap vi-command\n"e": "?"\n$if mode=vi\n"n": "?"\n$endif';
      const term = await launch(program, { backend, vi: true, inputrc });
      assert.equal(await term.enter('one two', meta('b'), 'D'), 'one Dtwo');
      assert.deepEqual(term.rows[0], '> one Dtwo');
    });
  }

  test('binds functions, macros and commands, and presses their keys', async () => {
    const program = () => {
      const editor = makeEditor();
      editor.bind('\\C-t', (_, count) => editor.insert(`<${count}>`));
      editor.bind('\\C-xq', { macro: '""\\e[D' });
      editor.bind({ name: 'f4' }, 'beginning-of-line');
      editor.bind('\\C-xp', () => editor.keys.press('\\C-a#\\r'));
      editor.keys.define('shout', ({ line }) => (line.text = line.text.toUpperCase()));
      editor.keys.parse('"\\C-xs": shout');
      editor.keys.press('\\e3\\C-t\\C-xqa\\eOSb\\C-xs\\r');
      echo(editor);
    };
    const term = await launch(program, { backend });
    await term.gives('B<3>"A"');
    assert.equal(await term.enter(ctrl('t'), ctrl('x'), 'qa', `${ESC}OS`, 'b'), 'b<1>"a"');
    await term.prompts();
    term.type('note', ctrl('x'), 'p');
    await term.gives('#note');
  });

  test('binds jk, and keeps a j that anything else follows', async () => {
    const program = () => {
      const editor = makeEditor({ keys: { escapeTimeout: 50 } });
      editor.bind('jk', () => editor.insert('!'));
      editor.keys.press('jkjajjk\\r');
      echo(editor);
    };
    const term = await launch(program, { backend });
    await term.gives('!jaj!');
    assert.equal(await term.enter('jkj漢j', LEFT, '.', ctrl('e'), 'j'), '!j漢.jj');
    await term.prompts();
    term.type('j');
    await term.prompts('> j');
    term.type('k', ENTER);
    await term.gives('jk');
  });

  test('refuses a command that it lacks, and skips a variable that it lacks', async () => {
    const program = async () => {
      const editor = makeEditor();
      await attempt(() => editor.bind('\\C-t', 'no-such-command'));
      editor.keys.parse('set colored-stats on');
      editor.keys.set('completion-ignore-case', true);
      report(editor.keys.get('completion-ignore-case'));
    };
    const term = await launch(program, { backend, ready: false });
    await term.gives({ error: 'ERR_UNSUPPORTED' }, 'on');
  });

  test('searches both ways, and Ctrl-G brings the draft back', async () => {
    const program = () => {
      const editor = makeEditor();
      editor.history.set(['a1', 'b', 'a2', 'a3']);
      echo(editor);
    };
    const term = await launch(program, { backend });
    term.type('typed', ctrl('r'), 'a', ctrl('r'), ctrl('r'));
    await term.is(["(reverse-i-search)`a': a1"]);
    term.type(ctrl('s'), ctrl('s'));
    await term.is(["(i-search)`a': a2"]);
    term.type('z');
    await term.shows("(failed i-search)`az'");
    term.type(ctrl('g'));
    await term.is(['> typed'], [7, 0]);
  });

  test('draws colours and hints in a text of several indented lines', async () => {
    const program = () => {
      const editor = makeEditor({
        isComplete: (text) => text.endsWith('}'),
        indent: (_, line) => (line.startsWith('}') ? 0 : 2),
        highlight: (text) => text.replace(/\d/g, '\x1b[33m$&\x1b[39m'),
        hint: (text) => (text.endsWith('re') ? 'turn 1' : undefined),
      });
      echo(editor);
    };
    const term = await launch(program, { backend });
    term.type('{', ENTER);
    await term.is(['> {', '...'], [6, 1]);
    term.type('re');
    await term.is(['> {', '...   return 1'], [8, 1]);
    term.type(RIGHT, ENTER);
    await term.is(['> {', '...   return 1', '...'], [6, 2]);
    assert.equal(term.cell(13, 1).colour, 3);
    term.type('}', UP, UP, ctrl('a'), 'f ', DOWN, ctrl('e'), ';', ENTER);
    await term.gives('f {\n  return 1;\n}');
    assert.equal(await term.enter(UP), 'f {\n  return 1;\n}');
    assert.equal(await term.enter(paste('{\n\ta\n}')), '{\n\ta\n}');
  });

  test('leaves a masked line nowhere', async () => {
    const program = async () => {
      const editor = makeEditor();
      editor.history.add('old');
      report((await editor.read('> ', { mask: true })).length);
      echo(editor);
    };
    const term = await launch(program, { backend });
    term.type(UP, 'hunter2', ctrl('u'), ctrl('y'), ctrl('y'));
    await term.is([`> ${'*'.repeat(14)}`]);
    term.type(ENTER);
    await term.gives(14);
    assert.equal(await term.enter(ctrl('y'), meta('y'), ctrl('_'), meta('.'), ctrl('e')), 'old');
    assert.doesNotMatch(term.output, /hunter/);
  });

  test('edits for the Python module', async () => {
    const program = async () => {
      const readline = require('readline-native/python');
      readline.set_completer(
        (text, state) => ['apple', 'apricot'].filter((name) => name.startsWith(text))[state],
      );
      readline.set_completion_display_matches_hook((_, matches) => report(matches));
      report([readline.backend, await readline.input('> ')]);
      readline.parse_and_bind('tab: complete');
      readline.parse_and_bind('"\\C-t": "macro"');
      readline.set_startup_hook(() => readline.insert_text('ap'));
      report(await readline.input('> '));
      readline.set_startup_hook(null);
      report(readline.input_sync('> '));
    };
    const term = await launch(program, { backend });
    assert.deepEqual(await term.enter('a', TAB, 'b'), ['node', 'a\tb']);
    await term.prompts('> ap');
    term.type(TAB, TAB);
    await term.gives(['apple', 'apricot']);
    term.type('r', TAB, ' ', ctrl('t'), ENTER);
    await term.gives('apricot macro');
    assert.equal(await term.enter(ctrl('r'), 'cot', ctrl('e'), ctrl('w')), 'apricot ');
  });

  test('edits for the REPL command', async () => {
    const command = [join(ROOT, 'dist/command.js')];
    const term = await launch(command, { backend, cwd: scratch(), ready: /^>$/m });
    term.type('function add(a, b) {', ENTER);
    await term.prompts('...');
    term.type('return a + b', ENTER);
    await term.shows(/a \+ b\n\.\.\.$/);
    term.type('}', ENTER);
    await term.shows('> function add(a, b) {\n...   return a + b\n... }\nundefined\n>');
    term.type(ctrl('r'), 'turn');
    await term.shows("(reverse-i-search)`turn': function add");
    term.type(ctrl('e'), ' + 1', ENTER);
    await term.shows('a + b + 1\n... }\nundefined\n>');
    term.type('add(1, 2) + Math.flo', TAB);
    await term.shows('Math.floor');
    term.type('(1.5) + " " + repl.repl.backend', ENTER);
    await term.shows("'5 node'\n>");
    term.type(ctrl('d'));
    assert.equal((await term.exited()).code, 0);
  });
});
