// What python3 cannot be the reference for, with no terminal.
import assert from 'node:assert/strict';
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { LIBRARIES, onBothLibraries, ROOT, scratch } from '../support/terminal.mjs';
import { noPython as skip, PYTHON_PRELUDE, reportsOf, runModule, runPiped } from './helpers.mjs';

const TYPE = { error: 'ERR_INVALID_ARG_TYPE' };
const VALUE = { error: 'ERR_INVALID_ARG_VALUE' };
const read = (...path) => readFileSync(join(...path), 'utf8');

test("the exports are python3's and four more, each in the manual", { skip }, async () => {
  const [ours] = await reportsOf((readline) => report(Object.keys(readline)), { backend: 'node' });
  const script = `${PYTHON_PRELUDE}\nprint(*[name for name in dir(readline) if name[0] != '_'])`;
  const { stdout } = await runPiped('python3', ['-c', script], {});
  // The newest CPython has this one too.
  const theirs = stdout.match(/\w+/g).filter((name) => name !== 'get_pre_input_hook');
  const expected = new Set([...theirs, 'backend', 'input', 'input_sync', 'Completer']);
  assert.deepEqual(new Set(ours), expected);
  const manual = read(ROOT, 'docs/python.md');
  for (const name of ours) assert.match(manual, new RegExp(`\`(new )?${name}[(\`]`));
});

test('importing it leaves stdio alone, and gives what require gives', async () => {
  const program = `
    import { createRequire } from 'node:module';
    const { stdout } = process;
    for (const name of ['stdin', 'stdout', 'stderr'])
      Object.defineProperty(process, name, { get() { throw new Error(name); } });
    const { add_history, backend } = await import('readline-native/python');
    const required = createRequire(import.meta.url)('readline-native/python');
    stdout.write(backend + ' ' + (required.add_history === add_history));`;
  const args = ['--input-type=module', '-e', program];
  const { stdout, stderr } = await runPiped(process.execPath, args, {});
  assert.deepEqual({ stdout, stderr }, { stdout: 'readline true', stderr: '' });
});

for (const backend of [...LIBRARIES, 'node']) {
  test(`piped lines come in order, with no history and no hooks, on ${backend}`, async () => {
    const { reports, stdout } = await runModule(
      async (readline) => {
        readline.set_startup_hook(() => report('hook'));
        await attempt(() => readline.input('a> '));
        await attempt(() => readline.input_sync('b> '));
        await attempt(() => readline.input());
        await attempt(() => readline.input());
        await attempt(() => readline.input_sync());
        report(readline.get_current_history_length());
      },
      { backend, stdin: 'one\n\nlast' },
    );
    const end = { error: 'ERR_END_OF_INPUT' };
    assert.deepEqual(reports, ['one', '', 'last', end, end, 0]);
    assert.equal(stdout, 'a> b> ');
  });
}

test('a bad argument gets a coded error and changes nothing', async () => {
  const rows = [
    [['add_history', 'a\0b'], VALUE],
    [['replace_history_item', 0, 7], TYPE],
    [['remove_history_item', '0'], TYPE],
    [['append_history_file', -1, '/dev/null'], VALUE],
    [['append_history_file', 'file'], TYPE],
    [['write_history_file', 3], TYPE],
    [['write_history_file', ''], VALUE],
    [['set_history_length', 1.5], TYPE],
    [['set_auto_history', 'no'], TYPE],
    [['set_completer_delims', null], TYPE],
    [['set_pre_input_hook', {}], TYPE],
    [['set_completion_display_matches_hook', 'show'], TYPE],
    [['insert_text', 'a\0'], VALUE],
    [['parse_and_bind'], TYPE],
    [['read_init_file', 3], TYPE],
    [['input', 3], TYPE],
    [['input_sync', null], TYPE],
    [['get_history_item', 1], 'kept'],
    [['get_history_length'], -1],
  ];
  const reports = await reportsOf(
    async (readline, calls) => {
      readline.add_history('kept');
      for (const [name, ...args] of calls) await attempt(() => readline[name](...args));
    },
    { backend: 'readline', data: rows.map(([call]) => call) },
  );
  assert.deepEqual(
    reports,
    rows.map(([, expected]) => expected),
  );
});

describe('history files', () => {
  const inHome = (files, program) => {
    const home = scratch(files);
    return reportsOf(program, { backend: 'readline', home }).then((reports) => ({ home, reports }));
  };

  test("libedit's and bash's are read, and keep their format", async () => {
    const files = { edit: '_HiStOrY_V2_\na\\040b\nold\n', bash: '#1700000000\nls\n' };
    const { home, reports } = await inHome(files, (readline) => {
      readline.read_history_file('~/edit');
      readline.read_history_file(require('node:url').pathToFileURL(`${process.env.HOME}/bash`));
      report([1, 2, 3].map(readline.get_history_item));
      readline.add_history('c d');
      readline.set_history_length(2);
      readline.append_history_file(1, '~/edit');
      readline.write_history_file('~/bash');
    });
    assert.deepEqual(reports, [['a b', 'old', 'ls']]);
    assert.equal(read(home, 'edit'), '_HiStOrY_V2_\nold\nc\\040d\n');
    assert.match(read(home, 'bash'), /^#1700000000\nls\n#\d+\nc d\n$/);
  });

  test('an entry of several lines, and a last line with no newline, are not lost', async () => {
    const { home, reports } = await inHome({ cut: 'whole\ncut' }, (readline) => {
      readline.read_history_file('~/cut');
      readline.add_history('two\nlines');
      readline.write_history_file();
      readline.clear_history();
      readline.read_history_file();
      report([1, 2, 3, 4].map(readline.get_history_item));
    });
    assert.deepEqual(reports, [['whole', 'cut', 'two\nlines', null]]);
    assert.equal(statSync(join(home, '.history')).mode & 0o777, 0o600);
  });

  test('a missing file is named, and a binary one is left alone', async () => {
    const { home, reports } = await inHome({ binary: '\0\x01\x02' }, async (readline) => {
      try {
        readline.read_history_file();
      } catch ({ code, path }) {
        report({ code, path });
      }
      await attempt(() => readline.write_history_file('~/binary'));
      await attempt(() => readline.read_history_file('~'));
    });
    assert.deepEqual(reports, [
      { code: 'ENOENT', path: join(home, '.history') },
      { error: 'ERR_HISTORY_BINARY' },
      { error: 'EISDIR' },
    ]);
    assert.equal(read(home, 'binary'), '\0\x01\x02');
  });

  test('a large one is kept whole, edited and written back', async () => {
    const lines = Array.from({ length: 100_000 }, (_, index) => `entry ${index + 1}\n`);
    const { home, reports } = await inHome({ '.history': lines.join('') }, (readline) => {
      readline.read_history_file();
      report([readline.get_current_history_length(), readline.get_history_item(100_000)]);
      readline.remove_history_item(0);
      readline.write_history_file();
    });
    assert.deepEqual(reports, [[100_000, 'entry 100000']]);
    assert.ok(read(home, '.history') === lines.slice(1).join(''));
  });
});

onBothLibraries('settings with piped stdio', (backend) => {
  test('history-size bounds the list, from the init file or from a call', async () => {
    const size = 'set history-size 3';
    const reports = await reportsOf(
      (readline) => {
        const add = () => [...'abcde'].forEach((line) => readline.add_history(line));
        const state = () => [readline.get_current_history_length(), readline.get_history_item(1)];
        add();
        report(state());
        readline.parse_and_bind('set history-size 2');
        report(state());
        readline.parse_and_bind('set history-size -1');
        add();
        report(state());
      },
      { backend, inputrc: size, editrc: size },
    );
    assert.deepEqual(reports, [
      [3, 'c'],
      [2, 'd'],
      [7, 'd'],
    ]);
  });

  test('a bad line warns, and a file that cannot be read throws', async () => {
    const { reports, stderr } = await runModule(
      async (readline) => {
        readline.parse_and_bind('set no-such-variable on');
        await attempt(() => readline.read_init_file('~/missing'));
        await attempt(() => readline.read_init_file('~'));
        await attempt(() => readline.read_init_file() ?? 'read again');
      },
      { backend },
    );
    assert.deepEqual(reports, [{ error: 'ENOENT' }, { error: 'EISDIR' }, 'read again']);
    assert.match(stderr, /Warning: .*no-such-variable/);
  });
});

test('with no library, a setting is applied or skipped, and a bad line warns', async () => {
  const { reports, stderr } = await runModule(
    async (readline) => {
      readline.parse_and_bind('set editing-mode vi');
      readline.parse_and_bind('set bell-style none');
      readline.parse_and_bind('set colored-stats on');
      readline.parse_and_bind('nonsense');
      await attempt(() => readline.read_init_file('~/missing'));
    },
    { backend: 'node' },
  );
  assert.deepEqual(reports, [{ error: 'ENOENT' }]);
  assert.deepEqual(stderr.match(/Warning: .*/g), ['Warning: not a setting or a binding: nonsense']);
});
