import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { HistoryFile } from 'readline-native/history';
import { ctrl, ENTER, launch, onBothLibraries, scratch, TAB, UP } from '../support/terminal.mjs';

const withHistory = async (history) => {
  const editor = makeEditor({ history });
  await echo(editor);
  report(editor.history.get());
};

async function entriesAfter(term, ...lines) {
  for (const line of lines) await term.enter(line);
  await term.prompts();
  term.type(ctrl('d'));
  await term.gives(null);
  return term.next();
}

const EXPANSIONS = [
  ['sudo !!', 'sudo echo one two three'],
  ['x !^ !$', 'x one three'],
  ['!1', 'ls -l /usr/lib/libc.so.6'],
  ['!-2:$', '"a b"'],
  ['!git:0-1', 'git commit'],
  ['!?libc?:$:h', '/usr/lib'],
  ['!ls:$:t:r', 'libc.so'],
  ['!!:2*', 'two three'],
  ['^two^2^', 'echo one 2 three'],
  ['!!:gs/e/E/', 'Echo onE two thrEE'],
  ["'!!' \\!! a != b !", "'!!' \\!! a != b !"],
];

onBothLibraries('history', (backend) => {
  test('what is recorded', async () => {
    const lines = ['a', 'long', 'long', '  ', 'more', 'last'];
    for (const [data, entries] of [
      [{}, ['a', 'long', 'more', 'last']],
      [{ auto: false }, []],
      [{ minLength: 2, skipRepeats: false }, ['long', 'long', 'more', 'last']],
      [{ maxEntries: 2 }, ['more', 'last']],
    ]) {
      assert.deepEqual(
        await entriesAfter(await launch(withHistory, { backend, data }), ...lines),
        entries,
      );
    }
  });

  test('the caps in memory and in the file are separate', async () => {
    const file = join(scratch({ history: 'old\n' }), 'history');
    const term = await launch(withHistory, {
      backend,
      data: { file, maxEntries: 2, maxFileEntries: 3 },
    });
    assert.equal(await term.enter(UP, '!'), 'old!');
    await term.enter('two');
    await term.enter('three');
    assert.equal(await term.enter(UP.repeat(9)), 'two');
    assert.deepEqual(await entriesAfter(term), ['three', 'two']);
    assert.equal(readFileSync(file, 'utf8'), 'two\nthree\ntwo\n');
  });

  test('the list can be changed, also while the prompt is up', async () => {
    const program = () => {
      const editor = makeEditor();
      const { history } = editor;
      history.set(['a', 'b', 'c']);
      onPoke(() => {
        history.remove(2);
        history.add('d');
        report([history.get(), history.length, history.at(-1), history.at(0)]);
      });
      echo(editor, '> ', { record: false });
    };
    const term = await launch(program, { backend });
    term.poke();
    await term.gives([['a', 'b', 'd'], 3, 'd', 'a']);
    assert.equal(await term.enter(UP, UP), 'b');
    assert.equal(await term.enter(UP), 'd');
  });

  test("history-size caps a file's entries", async () => {
    const lines = Array.from({ length: 2000 }, (_, index) => `entry ${index + 1}\n`);
    const file = join(scratch({ history: lines.join('') }), 'history');
    const size = 'set history-size 1000';
    const term = await launch(withHistory, {
      backend,
      inputrc: size,
      editrc: size,
      data: { file },
    });
    assert.equal(await term.enter(UP.repeat(1200)), 'entry 1001');
    assert.equal((await entriesAfter(term))[0], 'entry 1002');
    assert.equal(new HistoryFile(file).load().length, 2001);
  });

  test('a large file is searched to its start, and listed whole', async () => {
    const entries = Array.from({ length: 60_000 }, (_, index) => `é entry number ${index}.`);
    const file = join(scratch({ history: `${entries.join('\n')}\n` }), 'history');
    const program = async (file) => {
      const editor = makeEditor({
        history: { file, maxEntries: 60_000, maxFileEntries: Infinity },
      });
      await echo(editor);
      report([editor.history.length, editor.history.at(0), editor.history.get()[30_000]]);
    };
    const term = await launch(program, { backend, data: file });
    assert.equal(await term.enter('new'), 'new');
    assert.equal(await term.enter(ctrl('r'), 'é', ctrl('g'), UP, UP), entries.at(-1));
    assert.equal(await term.enter(ctrl('r'), 'r 5', ...Array(3).fill(ctrl('r'))), entries.at(-4));
    assert.deepEqual(await entriesAfter(term), [60_000, entries[3], entries[30_003]]);
  });

  test('a file of megabytes comes in after the prompt, and keys that are early wait for it', async () => {
    const entry = (index) => `entry ${index} `.padEnd(60, '.');
    const records = Array.from({ length: 90_000 }, (_, index) => `${entry(index)}\n`);
    records[40_000] = 'if x:\r\n  y\n';
    const program = async ({ file, changes }) => {
      const editor = makeEditor({ history: { file } });
      if (changes) require('node:fs').writeFileSync(file, 'rewritten\n');
      await echo(editor, '> ', { record: false });
      report([editor.history.length, editor.history.at(40_000)]);
    };
    const file = join(scratch({ '.python_history': records.join('') }), '.python_history');
    const term = await launch(program, { backend, data: { file } });
    assert.equal(await term.enter(ctrl('r'), 'y 0'), entry(0));
    assert.equal(await term.enter(UP), entry(89_999));
    assert.deepEqual(await entriesAfter(term), [90_000, 'if x:\n  y']);
    const changed = await launch(program, { backend, data: { file, changes: true } });
    assert.equal(await changed.enter(UP), 'rewritten');
  });

  test('a file that cannot be used warns once and costs no line', async () => {
    const term = await launch(withHistory, { backend, columns: 200, data: { file: scratch() } });
    await term.shows('History is not being saved');
    assert.deepEqual(await entriesAfter(term, 'one', 'two'), ['one', 'two']);
    assert.equal(term.text.split('History is not').length, 2);
  });

  test('expansion', async () => {
    const program = async () => {
      const editor = makeEditor({ history: { expand: true } });
      editor.history.set(['ls -l /usr/lib/libc.so.6', 'git commit -m "a b"', 'echo one two three']);
      await echo(editor, '> ', { record: false });
      await echo(editor);
      report(editor.history.get().slice(3));
    };
    const term = await launch(program, { backend });
    for (const [line, expanded] of EXPANSIONS) assert.equal(await term.enter(line), expanded);
    await term.prompts();
    term.type(ctrl('d'));
    await term.gives(null);
    await term.prompts();
    term.type('!nothing', ENTER, '!git:0:p', ENTER, '!1:0', TAB);
    await term.shows('> !nothing\n!nothing: event not found\n> !git:0:p\ngit\n> ls');
    term.type(ENTER);
    await term.gives('ls');
    assert.deepEqual(await entriesAfter(term), ['git', 'ls']);
  });

  test('comments are recorded but not returned, and ! is plain unless asked for', async () => {
    const term = await launch(withHistory, { backend, data: { comment: '#' } });
    assert.equal(await term.enter('# note', ENTER, '!! # not one'), '!! # not one');
    assert.deepEqual(await entriesAfter(term), ['# note', '!! # not one']);
  });

  test('running processes share a file', async () => {
    const data = { file: join(scratch(), 'history'), shared: true };
    const [one, two] = await Promise.all([1, 2].map(() => launch(withHistory, { backend, data })));
    await one.enter('from one');
    assert.equal(await two.enter(UP, ' to two'), 'from one to two');
    assert.deepEqual(await entriesAfter(one), ['from one', 'from one to two']);
    assert.deepEqual(await entriesAfter(two), ['from one', 'from one to two']);
  });
});

for (const backend of ['readline', 'editline', 'node']) {
  const entries = Array.from({ length: 200_000 }, (_, index) => `git commit -m "change ${index}"`);
  const fileOf = () => join(scratch({ history: `${entries.join('\n')}\n` }), 'history');
  const copiesIn = (file, entry) =>
    readFileSync(file, 'utf8')
      .split('\n')
      .filter((line) => line === entry).length;

  for (const ending of ['close', 'exit']) {
    test(`a repeated line is saved at once, and its old copy goes at ${ending}, on ${backend}`, async () => {
      const program = async ({ file, ending }) => {
        const editor = makeEditor({ history: { file, removeDuplicates: true } });
        for (let line; (line = await editor.read('> ')) !== null;)
          report([line, editor.history.length]);
        if (ending === 'exit') process.exit();
        editor.close();
      };
      const file = fileOf();
      const term = await launch(program, { backend, data: { file, ending } });
      const [old, newest] = [entries[7], entries.at(-1)];
      for (const line of [old, newest]) assert.deepEqual(await term.enter(line), [line, 200_000]);
      assert.ok(readFileSync(file, 'utf8').endsWith(`${old}\n${newest}\n`));
      assert.deepEqual(await term.enter(UP, UP, UP), [entries.at(-2), 200_000]);
      // The entry before the old copy is now followed by the one after it.
      assert.deepEqual(await term.enter(ctrl('r'), 'change 6"', ctrl('n')), [entries[8], 200_000]);
      await term.prompts();
      term.type(ctrl('d'));
      await term.exited();
      assert.deepEqual(
        [old, newest, entries[8]].map((entry) => copiesIn(file, entry)),
        [1, 1, 1],
      );
    });
  }

  test(`a large shared file follows appends and rewrites, on ${backend}`, async () => {
    const file = fileOf();
    const term = await launch((file) => echo(makeEditor({ history: { file, shared: true } })), {
      backend,
      data: file,
    });
    assert.equal(await term.enter(UP), entries.at(-1));
    await term.prompts();
    writeFileSync(file, 'from another\n', { flag: 'a' });
    assert.equal(await term.enter(UP), 'from another');
    await term.prompts();
    writeFileSync(file, `${entries.toReversed().join('\n')}\n`);
    assert.equal(await term.enter(UP), entries[0]);
  });
}
