// What a terminal sends besides plain keys, and which terminal is read.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { describe, test } from 'node:test';
import { REPORTS } from '../support/reports.mjs';
import {
  argumentsFor,
  ctrl,
  ENTER,
  environmentFor,
  launch,
  LIBRARIES,
  onBothLibraries,
  paste,
  ROOT,
} from '../support/terminal.mjs';

const plain = () => echo(makeEditor());
const dropIn = (overheard) => {
  const rl = require('readline-native').createInterface(process.stdin, process.stdout);
  require('node:assert').equal(rl.backend, process.env.EXPECTED_BACKEND);
  if (overheard) process.stdin.on('keypress', () => {});
  rl.on('SIGINT', () => report('SIGINT'));
  rl.on('line', (line) => (report(line), rl.prompt())).prompt();
};

/** Runs a program from a shell script, in which `"$@"` starts it. */
function inShell(script, program, options) {
  const args = ['-c', script, 'sh', process.execPath, ...argumentsFor(program, options.data)];
  return launch(args, { ...options, command: 'sh' });
}

for (const backend of [...LIBRARIES, 'node']) {
  describe(`input on ${backend}`, () => {
    test('no report enters the line, whole or a byte at a time', async () => {
      const program = () => {
        const editor = makeEditor({ keys: { escapeTimeout: 1e6 } });
        // Cut here, since a pty may join what is sent in pieces.
        const emit = process.stdin.emit.bind(process.stdin);
        const byBytes = (event, ...rest) =>
          event === 'data'
            ? [...rest[0]].map((byte) => emit(event, Buffer.of(byte)))
            : emit(event, ...rest);
        onPoke(() => report(Boolean((process.stdin.emit = byBytes))));
        echo(editor);
      };
      for (const vi of [false, true]) {
        const term = await launch(program, { backend, vi });
        const keys = REPORTS.flatMap((report) => [Buffer.from(report), 'k']);
        assert.equal(await term.enter(...keys), 'k'.repeat(REPORTS.length));
        term.poke();
        await term.gives(true);
        assert.equal(await term.enter(...keys), 'k'.repeat(REPORTS.length));
        assert.equal(term.bells, 0);
      }
    });

    test('keys in the CSI u and modifyOtherKeys encodings act as those keys', async () => {
      const term = await launch(plain, { backend });
      const [ctrlA, altB, shiftA, keypad1] = [
        '\x1b[97;5u',
        '\x1b[27;3;98~',
        '\x1b[97:65;2u',
        '\x1b[57400u',
      ];
      assert.equal(
        await term.enter('one two', altB, keypad1, ctrlA, shiftA, '\x1b[57441;2u'),
        'Aone 1two',
      );
      assert.equal(
        await term.enter('ab', '\x1b[127u', '\x1b[1;129D', '\x1b[1092::97;5u', '\x1b[233u'),
        'éa',
      );
      for (const ctrlC of ['\x1b[99;5u', '\x1b[27;5;99~', '\x1b[99;133u']) {
        await term.prompts();
        term.type('gone', ctrlC);
        await term.gives({ error: 'ERR_INTERRUPTED' });
      }
      await term.prompts();
      term.type('done\x1b[13u');
      await term.gives('done');
    });

    test('the tty option asks on the terminal while stdin and stdout are pipes', async () => {
      const program = async () => {
        const editor = makeEditor({ tty: true });
        const name = await editor.read('> ');
        editor.close();
        console.log(`${name} ${require('node:fs').readFileSync(0, 'utf8')}`);
      };
      const term = await inShell('echo piped | "$@" | tr a-z A-Z', program, { backend });
      term.type('ob', ctrl('a'), 'b', ENTER);
      assert.deepEqual(await term.exited(), { code: 0, signal: 0 });
      await term.is(['> bob', 'BOB PIPED']);
    });

    test("a program's own terminal stream is not read between reads, nor after close", async () => {
      const program = async () => {
        const input = new (require('node:tty').ReadStream)(
          require('node:fs').openSync('/dev/tty', 'r'),
        );
        const editor = makeEditor({ input });
        await attempt(() => editor.read('> '));
        const child = require('node:child_process').spawn(
          'sh',
          ['-c', 'echo child; head -n 1 </dev/tty | tr a-z A-Z'],
          { stdio: 'inherit' },
        );
        await require('node:events').once(child, 'exit');
        await attempt(() => editor.read('> '));
        editor.close();
      };
      const term = await inShell('echo piped | "$@"', program, { backend });
      assert.equal(await term.enter('one'), 'one');
      await term.shows('child');
      term.type('mine', ENTER);
      await term.shows('MINE');
      assert.equal(await term.enter('two'), 'two');
      assert.deepEqual(await term.exited(), { code: 0, signal: 0 });
    });
  });
}

test('the tty option names the cause when there is no terminal', () => {
  const program = () =>
    [{ tty: true }, { tty: true, input: process.stdin }].forEach((options) => {
      try {
        makeEditor(options);
      } catch (error) {
        console.log(error.code);
      }
    });
  const options = { cwd: ROOT, env: environmentFor(), detached: true, encoding: 'utf8' };
  const { stdout } = spawnSync(process.execPath, argumentsFor(program), options);
  assert.equal(stdout, 'ERR_NO_TERMINAL\nERR_INVALID_ARG_VALUE\n');
});

onBothLibraries('input', (backend) => {
  test('a report is text in a paste, and nothing in a search or a drop-in', async () => {
    const [reply] = REPORTS;
    const term = await launch(plain, { backend });
    assert.equal(await term.enter(paste(reply)), reply);
    await term.enter('needle');
    assert.equal(await term.enter(ctrl('r'), 'ne', reply, '\x1b[I', 'ed'), 'needle');
    for (const data of [false, true]) {
      const other = await launch(dropIn, { backend, data });
      assert.equal(
        await other.enter('a', ...REPORTS.map((each) => Buffer.from(each)).slice(0, -2), 'b'),
        'ab',
      );
    }
  });

  test('a reply whose ESC was taken for a key is still known', async () => {
    const program = () => {
      process.stdin.on('data', () => setImmediate(() => setTimeout(report, 5, 'read')));
      echo(makeEditor({ keys: { escapeTimeout: 1 } }));
    };
    const term = await launch(program, { backend });
    term.type('a\x1b');
    await term.gives('read');
    term.type(']11;rgb:0/0/0\x07b', ENTER);
    await term.gives('ab');
  });

  test('Shift-Enter adds a line in both encodings, and a bound sequence keeps its binding', async () => {
    const init = '"\\e[13;5u": "own"';
    const term = await launch(plain, { backend, inputrc: init, editrc: init });
    assert.equal(await term.enter('a\x1b[13;2ub\x1b[27;2;13~c\x1b[27;5;13~'), 'a\nb\ncown');
  });

  const STTY = 'stty intr ^X quit ^G susp undef eof ^B erase ^T werase ^O kill ^F; exec "$@"';

  test("the user's stty characters are obeyed, and the usual ones lose their meaning", async () => {
    for (const vi of [false, true]) {
      const term = await inShell(STTY, plain, { backend, vi });
      assert.equal(
        await term.enter('gone', ctrl('f'), 'one twoo', ctrl('t'), ' three', ctrl('o')),
        'one two ',
      );
      await term.prompts();
      term.type('dropped', ctrl('x'));
      await term.gives({ error: 'ERR_INTERRUPTED' });
      assert.match(await term.enter(ctrl('d'), ctrl('c'), ctrl('z'), 'kept'), /kept$/);
      await term.prompts();
      term.type(ctrl('b'));
      await term.gives(null);
    }
  });

  test('the quit key sends SIGQUIT, and the terminal is left sound', async () => {
    const term = await inShell('ulimit -c 0; exec "$@"', plain, { backend });
    term.type('a', ctrl('\\'));
    assert.equal((await term.exited()).signal, 3);
    assert.ok(!term.bracketedPaste);
    const listening = () => (process.on('SIGQUIT', () => report('quit')), echo(makeEditor()));
    const other = await inShell(STTY, listening, { backend });
    other.type('a', ctrl('g'));
    await other.gives('quit');
    other.type('b', ENTER);
    await other.gives('ab');
  });

  test("a drop-in obeys stty too, and keeps Node's Ctrl-C", async () => {
    const term = await inShell(STTY, dropIn, { backend });
    term.type(ctrl('c'), ctrl('x'), 'ab', ctrl('t'), ENTER);
    await term.gives('SIGINT', 'SIGINT', 'a');
  });
});
