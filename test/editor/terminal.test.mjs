import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import {
  argumentsFor,
  BACKSPACE,
  ctrl,
  ENTER,
  ESC,
  launch,
  LEFT,
  meta,
  onBothLibraries,
  paste,
  PASTE_END,
  PASTE_START,
  scratch,
  TAB,
  underBash,
} from '../support/terminal.mjs';

const plain = () => echo(makeEditor());

const HALF = Buffer.from('漢');
const WAITS = [
  ['ESC', {}, ['one two', ESC], ['b', '!'], 'one !two'],
  ['an arrow key', {}, ['ab', '\x1b['], ['D', '!'], 'a!b'],
  ['Ctrl-X', {}, ['ab', ctrl('x')], [ctrl('x'), '!'], '!ab'],
  ['Ctrl-V', {}, ['a', ctrl('v')], [ctrl('a')], 'a\x01'],
  ['a digit argument', {}, [meta('3')], ['x'], 'xxx'],
  ['half a character', {}, [HALF.subarray(0, 2)], [HALF.subarray(2)], '漢'],
  ['a search', {}, [ctrl('r'), 'da'], ['n'], 'danger'],
  ['ESC in a search', {}, [ctrl('r'), 'dan', ESC], [ctrl('e'), '!'], 'danger!'],
  ['an unfinished paste', {}, [PASTE_START, 'a\r'], ['b', PASTE_END], 'a\nb'],
  ['ESC in vi mode', { vi: true }, ['abc', ESC], ['x'], 'ab'],
  ["vi's d", { vi: true }, ['a b', ESC, '0d'], ['w'], 'b'],
  ["vi's f", { vi: true }, ['abc', ESC, '0f'], ['bx'], 'ac'],
  ["vi's r", { vi: true }, ['abc', ESC, 'r'], ['X'], 'abX'],
  ["vi's /", { vi: true }, [ESC, '/da'], ['n', ENTER], 'danger'],
];

onBothLibraries('the terminal', (backend) => {
  test('timers run in every state where the library waits', async () => {
    // The keys that finish the edit are sent only once the timer has run a hundred times.
    const program = () => {
      const editor = makeEditor();
      editor.history.add('danger');
      echo(editor);
      process.stdin.once('data', () => {
        let ticks = 0;
        setInterval(() => ++ticks === 100 && report('ticked'), 10);
      });
    };
    const run = async ([name, options, before, after, line]) => {
      const term = await launch(program, { backend, ...options });
      term.type(...before);
      await term.gives('ticked');
      term.type(...after, ENTER);
      assert.equal(await term.next(), line, name);
    };
    await Promise.all(WAITS.map(run));
  });

  test('an interrupt clears every pending state', async () => {
    const program = () => {
      const editor = makeEditor({ history: { auto: false } });
      editor.history.add('danger');
      echo(editor);
    };
    for (const vi of [false, true]) {
      const term = await launch(program, { backend, vi });
      for (const [name, options, before] of WAITS.filter(
        ([, options]) => Boolean(options.vi) === vi,
      )) {
        await term.prompts();
        term.type(...before, ctrl('c'));
        assert.deepEqual(await term.next(), { error: 'ERR_INTERRUPTED' }, name);
        assert.equal(await term.enter(), '', name);
        assert.equal(await term.enter('next'), 'next', `${name} ${options.vi}`);
      }
    }
  });

  for (const env of [{}, { LANG: undefined }, { LC_ALL: 'C' }, { LANG: 'xx_YY.UTF-8' }]) {
    test(`wide characters with ${JSON.stringify(env)}`, async () => {
      const program = async () => {
        await attempt(() => makeEditor().read('> '));
        report(process.env.LC_ALL ?? null);
      };
      const term = await launch(program, { backend, env });
      term.type('a漢😀b');
      await term.is(['> a漢😀b'], [8, 0]);
      term.type(LEFT, BACKSPACE);
      await term.is(['> a漢b'], [5, 0]);
      term.type(ENTER);
      await term.gives('a漢b', env.LC_ALL ?? null);
    });
  }

  for (const prompt of ['\x1b[32m➤ \x1b[0m', '\x01\x1b[32m\x02➤ \x01\x1b[0m\x02']) {
    test(`the prompt ${JSON.stringify(prompt)} measures right`, async () => {
      const term = await launch((text) => echo(makeEditor(), text), {
        backend,
        data: prompt,
        columns: 20,
      });
      term.type('abc', ctrl('a'));
      await term.is(['➤ abc'], [2, 0]);
      term.type(ctrl('e'), 'x'.repeat(25));
      await term.is([`➤ abc${'x'.repeat(15)}`, 'x'.repeat(10)], [10, 1]);
      term.type(ctrl('a'));
      await term.is([`➤ abc${'x'.repeat(15)}`, 'x'.repeat(10)], [2, 0]);
      assert.deepEqual([term.cell(0, 0).colour, term.cell(2, 0).colour], [2, -1]);
    });
  }

  test('output from a timer stands above the line', async () => {
    const program = () => {
      onPoke(
        () => console.log('tick'),
        () => console.error('tock'),
      );
      echo(makeEditor());
    };
    const term = await launch(program, { backend, columns: 20 });
    term.type('hel');
    await term.is(['> hel']);
    term.poke();
    await term.is(['tick', '> hel'], [5, 1]);
    term.type('lo, this line wraps');
    await term.is(['tick', '> hello, this line w', 'raps']);
    term.poke();
    await term.is(['tick', 'tock', '> hello, this line w', 'raps'], [4, 3]);
  });

  test('a resize during a read and between two', async () => {
    const program = async () => {
      const editor = makeEditor();
      process.stdout.on('resize', () => report(process.stdout.columns));
      await attempt(() => editor.read('> '));
      const alive = setInterval(() => {}, 1e6);
      await new Promise((resolve) => process.stdout.once('resize', resolve));
      clearInterval(alive);
      await editor.read('> ');
    };
    const term = await launch(program, { backend });
    term.type('x'.repeat(60));
    await term.is([`> ${'x'.repeat(60)}`]);
    term.resize(40);
    await term.is([`> ${'x'.repeat(38)}`, 'x'.repeat(22)], [22, 1]);
    term.type(ctrl('u'), ENTER);
    await term.gives(40, '');
    term.resize(30);
    await term.gives(30);
    await term.prompts();
    term.type('y'.repeat(40), ctrl('a'), '!');
    await term.is(['>', `> !${'y'.repeat(27)}`, 'y'.repeat(13)], [3, 1]);
  });

  test('Ctrl-Z and fg', async () => {
    const term = await underBash(plain, { backend });
    term.type('abc', ctrl('z'));
    await term.shows('Stopped');
    await term.prompts('$');
    assert.deepEqual([term.raw, term.bracketedPaste], [false, false]);
    term.type('echo $((6*7))', ENTER);
    await term.shows('$ echo $((6*7))\n42');
    term.type('fg', ENTER);
    await term.prompts('> abc');
    term.type('d', ENTER);
    await term.gives('abcd');
  });

  test('a stop from outside, and fg', async () => {
    const program = () => {
      report(process.pid);
      echo(makeEditor());
    };
    const term = await underBash(program, { backend });
    term.type('abc');
    await term.prompts('> abc');
    process.kill(await term.next(), 'SIGSTOP');
    await term.shows('Stopped');
    term.type('fg', ENTER);
    await term.shows(/fg\n.*\n> abc$/);
    assert.equal(term.raw, true);
    term.type('d', ENTER);
    await term.gives('abcd');
  });

  test('the terminal is restored however the program ends', async () => {
    const program = (ending) => {
      const editor = makeEditor();
      const endings = {
        close: () => editor.close(),
        exit: () => process.exit(),
        error: () => null.property,
        SIGTERM: () => process.kill(process.pid, 'SIGTERM'),
        SIGINT: () => process.kill(process.pid, 'SIGINT'),
        'SIGTERM while busy': () => {
          for (process.kill(process.pid, 'SIGTERM'); ;);
        },
        'SIGTERM raised again': () => {
          process.once('SIGTERM', () => process.kill(process.pid, 'SIGTERM'));
          process.kill(process.pid, 'SIGTERM');
        },
      };
      editor.bind('!', () => void setImmediate(endings[ending]));
      editor.read('> ');
    };
    for (const data of [
      'close',
      'exit',
      'error',
      'SIGTERM',
      'SIGINT',
      'SIGTERM while busy',
      'SIGTERM raised again',
    ]) {
      // Unlike bash, sh leaves the terminal as the program did.
      const args = [
        '-c',
        '"$@"; echo ended; exec cat',
        'sh',
        process.execPath,
        ...argumentsFor(program, data),
      ];
      const term = await launch(args, { backend, command: 'sh' });
      assert.deepEqual([term.raw, term.bracketedPaste], [true, true], data);
      term.type('abc!');
      await term.shows('ended');
      assert.deepEqual([term.raw, term.bracketedPaste], [false, false], data);
    }
  });

  for (const how of ['read', 'readSync']) {
    for (const survivesSignal of [false, true]) {
      test(`a hang-up ends ${how}${survivesSignal ? ', even if SIGHUP is caught' : ''}`, async () => {
        const program = async ({ how, survivesSignal, file }) => {
          if (survivesSignal) process.on('SIGHUP', () => {});
          const editor = makeEditor();
          while ((await editor[how]('> ')) !== null);
          require('node:fs').writeFileSync(file, 'end of input');
        };
        const file = join(scratch(), 'outcome');
        const term = await launch(program, { backend, data: { how, survivesSignal, file } });
        term.type('half a li');
        await term.shows('half a li');
        term.pty.destroy();
        const { signal } = await term.exited();
        // Node 20 itself aborts as it leaves a dead terminal, so there the status says nothing.
        if (survivesSignal) assert.equal(readFileSync(file, 'utf8'), 'end of input');
        else assert.equal(signal, 1);
      });
    }
  }

  test('a bracketed paste neither completes nor is accepted', async () => {
    const term = await launch(() => echo(makeEditor({ completer: () => ['apple'] })), { backend });
    term.type(paste(`a${TAB}b\rc`));
    await term.is(['> a     b', '... c'], [5, 1]);
    assert.deepEqual(term.reports, []);
    term.type(ENTER);
    await term.gives('a\tb\nc');
  });

  test('three lines at once are each delivered once, in order', async () => {
    const program = async () => {
      const editor = makeEditor();
      for (;;) {
        report(await editor.read('> '));
        await new Promise((resolve) => setTimeout(resolve, 20));
      }
    };
    const init = { inputrc: '"\\C-t": "x\\ry\\rz\\r"', editrc: 'bind -s ^T "x\\ry\\rz\\r"' };
    const term = await launch(program, { backend, ...init });
    for (const keys of ['x\ry\rz\r', 'x\r\ny\r\nz\r\n', ctrl('t')]) {
      term.type(keys);
      await term.gives('x', 'y', 'z');
      await term.prompts();
    }
    assert.equal(await term.enter('end'), 'end');
    assert.equal(term.text, `${'> x\n> y\n> z\n'.repeat(3)}> end`);
  });

  for (const how of ['spawn', 'spawnSync']) {
    test(`a child run by ${how} between two reads gets every key`, async () => {
      const program = async ({ how, file }) => {
        const editor = makeEditor();
        await editor.read('> ');
        const child = require('node:child_process')[how]('sh', ['-c', `echo go; cat >${file}`], {
          stdio: 'inherit',
        });
        if (how === 'spawn') await require('node:events').once(child, 'exit');
        report(require('node:fs').readFileSync(file, 'utf8'));
        report(await editor.read('> '));
      };
      const file = join(scratch(), 'typed');
      writeFileSync(file, '');
      const term = await launch(program, { backend, data: { how, file } });
      term.type(ENTER);
      await term.shows('go');
      term.type('one\rtwo\rthree\r', ctrl('d'));
      await term.gives('one\ntwo\nthree\n');
      assert.equal(await term.enter('back'), 'back');
    });
  }

  for (const TERM of ['dumb', undefined, 'no-such-terminal', 'emacs']) {
    test(`lines are read with TERM=${TERM}`, async () => {
      const term = await launch(plain, { backend, env: { TERM } });
      term.type('helo', ctrl('b'), 'l');
      await term.is(['> hello'], [6, 0]);
      term.type(ENTER);
      await term.gives('hello');
      if (TERM === 'dumb') assert.doesNotMatch(term.output, /\x1b\[/);
    });
  }

  test('a line that ends at the margin leaves no empty row', async () => {
    const term = await launch(plain, { backend, columns: 20 });
    await term.enter('x'.repeat(18));
    await term.is([`> ${'x'.repeat(18)}`, '>'], [2, 1]);
  });

  test('control codes from history are shown as text', async () => {
    const program = () => {
      const editor = makeEditor();
      editor.history.set(['x \x1b]2;owned\x07', 'b\x9b31m\0']);
      echo(editor);
    };
    const term = await launch(program, { backend });
    term.type(ctrl('p'), ctrl('p'));
    await term.is(['> x ^[]2;owned^G']);
    term.type(ctrl('n'));
    await term.is(['> b\\u009b31m^@']);
    term.type(ctrl('c'), ctrl('r'), 'x', ctrl('w'), ctrl('y'), ctrl('c'));
    await term.gives({ error: 'ERR_INTERRUPTED' }, { error: 'ERR_INTERRUPTED' });
    assert.equal(term.title, '');
  });
});
