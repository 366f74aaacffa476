// What the library brings to an Interface, and how it shares the terminal.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  BACKSPACE,
  ctrl,
  ENTER,
  ESC,
  LEFT,
  onBothLibraries,
  paste,
  PASTE_END,
  PASTE_START,
  TAB,
  underBash,
} from '../support/terminal.mjs';
import { run, withSubject } from './helpers.mjs';

const plain = ({ loop, data }) => loop(data, ['line']);
const line = (text) => ['line', text];

/** The same loop, drawn by the library and by Node. */
const DRAWN = {
  directly: plain,
  'through a wrapper': ({ loop, data }) => {
    const output = new (require('node:stream').PassThrough)();
    output.pipe(process.stdout);
    loop({ ...data, output, terminal: true }, ['line']);
  },
};

onBothLibraries('an Interface', (backend) => {
  for (const [how, program] of Object.entries(DRAWN)) {
    test(`has vi mode, drawn ${how}`, async () => {
      const term = await run(program, { backend, vi: true });
      term.type('hello world', ESC, 'bdw');
      await term.is(['> hello'], [7, 0]);
      assert.deepEqual(await (term.type(ENTER), term.next()), line('hello '));
    });

    test(`searches its history, drawn ${how}`, async () => {
      const term = await run(program, { backend, data: { history: ['other', 'danger'] } });
      term.type(ctrl('r'), 'dan');
      await term.shows(/search\)`dan/);
      term.type(ctrl('e'), '!', ENTER);
      await term.gives(line('danger!'));
      await term.is(['> danger!', '>'], [2, 1]);
    });

    test(`holds a paste until Enter, drawn ${how}`, async () => {
      const term = await run(program, { backend });
      await term.until('paste mode', () => term.bracketedPaste);
      term.type(paste('a\tb\rc\rd'));
      await term.shows(/d$/);
      assert.deepEqual(term.reports, []);
      term.type(ENTER);
      await term.gives(line('a\tb'), line('c'), line('d'));
      await term.prompts();
      assert.equal(term.rows.length, 4);
    });
  }

  for (const wrapped of [false, true]) {
    const title = wrapped ? ', through a wrapper' : '';
    test(`lists matches and prints above the line${title}`, async () => {
      const program = ({ loop, data: wrapped }) => {
        const output = wrapped ? new (require('node:stream').PassThrough)() : process.stdout;
        if (wrapped) output.pipe(process.stdout);
        const completer = (line) => [['help', '', 'hello'], line];
        const rl = loop({ output, terminal: true, printAbove: true, completer }, ['line']);
        onPoke(
          () => console.log('tick'),
          () => rl.editor.print('tock'),
        );
      };
      const term = await run(program, { backend, data: wrapped });
      await term.typeCompleting('h', TAB, TAB);
      await term.is(['> hel', 'help   hello', '> hel']);
      term.poke();
      await term.is(['> hel', 'help   hello', 'tick', '> hel']);
      term.poke();
      await term.is(['> hel', 'help   hello', 'tick', 'tock', '> hel'], [5, 4]);
      term.type('lo', ENTER);
      await term.gives(line('hello'));
    });
  }

  test('leaves output where it lands by default, until the program prompts', async () => {
    const program = ({ loop }) => {
      const rl = loop();
      onPoke(() => (console.log('tick'), rl.prompt(true)));
    };
    const term = await run(program, { backend });
    term.type('hel');
    await term.is(['> hel']);
    term.poke();
    await term.is(['> heltick', '> hel'], [5, 1]);
  });

  test('has an editor for bindings, which does not read, and closes it', async () => {
    const program = async ({ loop }) => {
      const rl = loop({}, ['line', 'close']);
      rl.editor.bind('\\C-xp', (editor) => editor.insert(`${editor.backend}:${rl.line}`));
      rl.editor.bind('\\C-xq', (editor) => editor.close());
      await attempt(() => rl.editor.read());
    };
    const term = await run(program, { backend });
    await term.gives({ error: 'ERR_BUSY' });
    assert.deepEqual(await term.enter('a', ctrl('x'), 'p'), line(`a${backend}:a`));
    term.type(ctrl('x'), 'q');
    await term.gives(['close']);
    assert.equal((await term.exited()).code, 0);
  });

  test('gives its name to the init file', async () => {
    const inputrc = '$if sql\nset editing-mode vi\n$endif';
    const term = await run(plain, {
      backend,
      inputrc,
      editrc: 'sql:bind -v',
      data: { name: 'sql' },
    });
    assert.deepEqual(await term.enter('abc', ESC, '0x'), line('bc'));
  });

  test('waits after ESC for as long as escapeCodeTimeout says', async () => {
    const inputrc = 'set keyseq-timeout 600000';
    const data = { escapeCodeTimeout: 1 };
    const term = await run(plain, { backend, vi: true, inputrc, data });
    term.type('abc', ESC);
    await term.is(['> abc'], [4, 0]);
  });

  test('forgets a lone ESC after escapeCodeTimeout, whatever keyseq-timeout says', async () => {
    const program = ({ loop }) => {
      const rl = loop({}, ['line']);
      // Timers run in order, so this one comes after the wait.
      const { emit } = process.stdin;
      process.stdin.emit = function (event, chunk) {
        if (`${chunk}`.endsWith('\x1b')) setTimeout(report, rl.escapeCodeTimeout * 1.5, 'over');
        return emit.apply(this, arguments);
      };
    };
    const check = async (setting) => {
      const term = await run(program, { backend, inputrc: setting, editrc: setting });
      term.type('a', ESC);
      await term.gives('over');
      term.type('b', ESC, 'b', 'c', ENTER);
      await term.gives(line('cab'));
    };
    await Promise.all(['', 'set keyseq-timeout 20', 'set keyseq-timeout 600000'].map(check));
  });

  test('has a warning about the init file above the prompt', async () => {
    const bad = 'set no-such-variable on';
    const term = await run(plain, { backend, inputrc: bad, editrc: bad, columns: 200 });
    await term.prompts();
    assert.match(term.rows[0], /^\(node:\d+\) ReadlineNativeWarning: .*no-such-variable/);
  });

  test('offers the entry after one that Ctrl-O accepts', async () => {
    for (const program of Object.values(DRAWN)) {
      const term = await run(program, { backend });
      for (const text of ['one', 'two', 'three']) await term.enter(text);
      await term.prompts();
      term.type(ctrl('p').repeat(3), ctrl('o'));
      await term.gives(line('one'));
      await term.prompts('> two');
      term.type(ENTER);
      await term.gives(line('two'));
    }
  });

  test("takes inputrc's history-size, unless the program has a historySize", async () => {
    const setting = 'set history-size 2';
    const program = ({ loop, data }) => loop(data, ['history']);
    for (const [data, kept] of [
      [{}, ['c', 'b']],
      [{ historySize: 5 }, ['c', 'b', 'a']],
    ]) {
      const term = await run(program, { backend, inputrc: setting, editrc: setting, data });
      term.type('a\rb\rc\r');
      await term.gives(['history', ['a']], ['history', ['b', 'a']], ['history', kept]);
    }
  });

  test("keeps Node's meaning for written keys in vi mode", async () => {
    const program = ({ loop }) => {
      const rl = loop({}, ['line']);
      rl.on('SIGINT', () => (rl.write(null, { ctrl: true, name: 'u' }), rl.write('dd\n')));
    };
    const term = await run(program, { backend, vi: true });
    term.type('abc', ESC, '$', ctrl('c'));
    await term.gives(line('ddc'));
  });

  test('lets timers run while the library waits, and Ctrl-C ends the wait', async () => {
    const program = ({ loop }) => {
      const rl = loop({ history: ['danger'] }, ['line', 'SIGINT']);
      onPoke(() => setTimeout(() => report(rl.backend), 10));
    };
    const term = await run(program, { backend });
    term.type(ctrl('r'), 'dan');
    await term.shows('danger');
    term.poke();
    await term.gives(backend);
    term.type(ctrl('c'), ENTER, PASTE_START, 'a');
    await term.gives(['SIGINT'], line(''));
    term.type('b', PASTE_END, ENTER);
    await term.gives(line('ab'));
  });

  test('draws wide characters and a coloured prompt in any locale', async () => {
    const data = { prompt: '\x1b[32m➤\x1b[0m ' };
    const term = await run(plain, { backend, data, columns: 20, env: { LC_ALL: 'C' } });
    term.type('a漢😀b', LEFT, BACKSPACE);
    await term.is(['➤ a漢b'], [5, 0]);
    term.type('x'.repeat(20), ctrl('a'));
    await term.is([`➤ a漢${'x'.repeat(15)}`, 'xxxxxb'], [2, 0]);
  });

  test('wraps at the new width after a resize', async () => {
    const program = ({ loop }) => (loop(), process.stdout.on('resize', () => report('resized')));
    const term = await run(program, { backend });
    term.resize(40);
    await term.gives('resized');
    term.type('x'.repeat(50), ctrl('a'));
    await term.is([`> ${'x'.repeat(38)}`, 'x'.repeat(12)], [2, 0]);
  });

  test('goes on after Ctrl-Z and fg', async () => {
    const program = ({ loop }) => {
      const rl = loop({}, ['line', 'pause', 'SIGCONT']).on('SIGCONT', () => rl.prompt(true));
    };
    const term = await underBash(withSubject(program), { backend });
    term.type('abc', ctrl('z'));
    await term.prompts('$');
    assert.deepEqual([term.raw, term.bracketedPaste], [false, false]);
    term.type('fg', ENTER);
    await term.gives(['pause'], ['SIGCONT']);
    await term.until('paste mode', () => term.bracketedPaste);
    term.type('d', ENTER);
    await term.gives(line('abcd'));
  });

  test('restores the terminal however the process ends', async () => {
    const program = ({ loop, data }) => {
      const rl = loop();
      const endings = {
        close: () => rl.close(),
        exit: () => process.exit(),
        error: () => require('node:assert').fail(),
        signal: () => process.kill(process.pid, 'SIGTERM'),
      };
      rl.on('SIGINT', endings[data]);
    };
    const check = async (data) => {
      const term = await underBash(withSubject(program, { data }), { backend });
      await term.until('paste mode', () => term.bracketedPaste);
      term.type('abc', ctrl('c'));
      await term.shows(/\$$/);
      assert.deepEqual([data, term.raw, term.bracketedPaste], [data, false, false]);
    };
    await Promise.all(['close', 'exit', 'error', 'signal'].map(check));
  });

  test('ends when the terminal hangs up', async () => {
    const term = await run(({ loop }) => (process.on('SIGHUP', () => {}), loop()), { backend });
    term.type('abc');
    await term.shows('abc');
    term.pty.destroy();
    assert.ok(await term.exited());
  });

  test('keeps lines typed ahead for the next Interface, and announces their keys', async () => {
    const program = async ({ open, ask }) => {
      for (const listens of [false, false, true]) {
        const rl = open();
        if (listens) process.stdin.on('keypress', (text) => report(text));
        report(await new Promise((done) => rl.question('> ', (text) => (rl.close(), done(text)))));
        await new Promise((done) => setTimeout(done, 5));
      }
      await ask(open(), '> ');
    };
    const term = await run(program, { backend });
    term.type('one\rtwo\rc\r');
    await term.gives('one', 'two', 'c', '\r', 'c');
  });

  test('delivers the lines after one whose listener threw', async () => {
    const program = ({ loop }) => {
      process.on('uncaughtException', () => report('thrown'));
      loop({}, ['line']).once('line', () => require('node:assert').fail());
    };
    const term = await run(program, { backend });
    term.type(paste('a\rb'), ENTER, 'c', ENTER);
    await term.gives(line('a'), 'thrown', line('b'), line('c'));
  });

  test('leaves every key to a child between two prompts', async () => {
    const program = ({ open }) => {
      const rl = open();
      rl.question('> ', () => {
        const script = 'echo child; head -c 3 >&2';
        const stdio = ['inherit', 'inherit', 'pipe'];
        report(
          String(require('node:child_process').spawnSync('sh', ['-c', script], { stdio }).stderr),
        );
        rl.question('> ', report);
      });
    };
    const term = await run(program, { backend });
    term.type(ENTER);
    await term.shows('child');
    assert.equal(term.bracketedPaste, false);
    term.type('abc');
    await term.gives('abc');
    assert.equal(await term.enter('next'), 'next');
  });

  for (const TERM of ['dumb', undefined, 'unknown']) {
    test(`reads with TERM=${TERM}`, async () => {
      for (const program of Object.values(DRAWN)) {
        const term = await run(program, { backend, env: { TERM } });
        term.type('abxx');
        await term.is(['> abxx']);
        term.type(BACKSPACE, BACKSPACE, 'c', ENTER);
        await term.gives(line('abc'));
        await term.is(['> abc', '>']);
      }
    });
  }

  for (const method of ['read', 'readSync']) {
    test(`steps aside for a LineEditor's ${method}, and comes back with its line`, async () => {
      const program = ({ loop, data }) => {
        loop({}, ['line']);
        onPoke(() => attempt(() => makeEditor()[data]('inner: ')));
      };
      const term = await run(program, { backend, data: method });
      term.type('ac', LEFT);
      await term.is(['> ac'], [3, 0]);
      term.poke();
      await term.is(['inner:']);
      term.type('x', ENTER);
      await term.gives('x');
      await term.is(['inner: x', '> ac'], [3, 1]);
      term.type('b', ENTER);
      await term.gives(line('abc'));
    });
  }

  test('takes a long paste whole', async () => {
    const program = ({ open }) => {
      const lines = [];
      const rl = open().on('line', (text) =>
        text ? lines.push(text) : report(lines.join().length),
      );
      rl.prompt();
    };
    const term = await run(program, { backend });
    term.type('x'.repeat(50_000), ENTER, 'line\r'.repeat(500), ENTER);
    await term.gives(52_500);
  });
});
