// The packed package on Windows' Node, under Wine. `npm run test:wine` runs it.
// Wine cannot judge Ctrl-C, or what Windows refuses to do to an open file.
import assert from 'node:assert/strict';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { describe, test } from 'node:test';
import { BACKSPACE, ctrl, END, ENTER, HOME, LEFT, TAB, UP } from '../support/keys.mjs';
import { installOutput, launchOnConsole, MANIFEST, PROJECT, run } from './wine.mjs';

const linesOf = (name) => readFileSync(join(PROJECT, name), 'utf8').match(/[^\r\n]+/g);

describe('the installed package', () => {
  test('runs its install script, which builds nothing', () => {
    assert.match(installOutput, /> node scripts\/install\.mjs/);
    assert.doesNotMatch(installOutput, /gyp (info|ERR)/);
  });

  test('loads every entry point, by require and by import', async () => {
    const names = Object.keys(MANIFEST.exports).map((path) => posix.join(MANIFEST.name, path));
    const program = async (names) => {
      const loaded = [];
      for (const name of names) {
        if (require(name) === (await import(name)).default) loaded.push(name);
      }
      console.log(JSON.stringify({ platform: process.platform, loaded }));
    };
    assert.deepEqual(await run(program, names), { platform: 'win32', loaded: names });
  });
});

/** Numbers each prompt and each answer, since Wine's console passes on only what it shows. */
async function askForever() {
  const { commands, LineEditor } = require('readline-native/editor');
  const editor = new LineEditor({
    completer: commands(['select', 'update']),
    history: { file: 'typed' },
  });
  console.log(`backend ${editor.backend}.`);
  for (let count = 1, line; ; count++) {
    if (line === 'bind') {
      editor.bind('\\C-xf', () => editor.insert('function'));
      editor.bind('\\C-xm', { macro: 'macro' });
      editor.bind('\\C-xb', 'beginning-of-line');
    }
    line = await editor.read(`${count}> `, { mask: line === 'mask' });
    console.log(`${count} gave ${JSON.stringify(line)}.`);
  }
}

async function start(history = '') {
  writeFileSync(join(PROJECT, 'typed'), history);
  const term = await launchOnConsole(askForever, 'backend node.');
  let count = 1;
  const type = async (...keys) => {
    await term.shows(`${count}>`);
    term.type(...keys);
  };
  const enter = async (...keys) => {
    await type(...keys, ENTER);
    // Wine counts the characters of an escape sequence as cells, and so may indent the answer.
    const answer = new RegExp(`^ *${count++} gave (.*)\\.$`, 'm');
    await term.shows(answer);
    return JSON.parse(answer.exec(term.text)[1]);
  };
  return { term, type, enter };
}

describe('a LineEditor on the console', () => {
  test('edits, recalls, and appends to its history file', async () => {
    const { enter } = await start('old\n');
    assert.equal(await enter(UP, 'er'), 'older');
    assert.equal(await enter('adx', BACKSPACE, LEFT, 'bc', HOME, '<', END, '>'), '<abcd>');
    assert.equal(await enter('one twö', ctrl('w'), ctrl('a'), ctrl('y')), 'twöone ');
    assert.deepEqual(linesOf('typed'), ['old', 'older', '<abcd>', 'twöone ']);
  });

  test('completes an only match, and adds a space', async () => {
    const { term, type, enter } = await start();
    await type('se', TAB);
    await term.shows('1> select');
    assert.equal(await enter('1'), 'select 1');
  });

  test('masks a line, and keeps it out of history', async () => {
    const { term, type, enter } = await start();
    await enter('mask');
    await type('hunter2');
    await term.shows('2> *******');
    assert.doesNotMatch(term.output, /hunter/);
    assert.equal(await enter(), 'hunter2');
    assert.deepEqual(linesOf('typed'), ['mask']);
  });

  test('searches history with Ctrl-R', async () => {
    const { term, type, enter } = await start('danger one\ndanger two\nlast\n');
    await type(ctrl('r'), 'dan');
    await term.shows(/reverse-i-search.*dan.*danger two/);
    term.type(ctrl('r'), ctrl('e'));
    assert.equal(await enter('!'), 'danger one!');
  });

  test('binds a function, a macro and a command', async () => {
    const { enter } = await start();
    await enter('bind');
    assert.equal(await enter(ctrl('x'), 'f', ctrl('x'), 'b', ctrl('x'), 'm '), 'macro function');
  });
});

describe('a history file', () => {
  /** Makes the calls on a file in a new folder, which must then hold nothing else. */
  async function change(name, options, calls) {
    const program = ({ name, options, calls }) => {
      const file = new (require('readline-native/history').HistoryFile)(name, options);
      for (const [method, argument] of calls) file[method](argument);
      console.log(JSON.stringify(file.load()));
    };
    const loaded = await run(program, { name: `${name}\\history`, options, calls });
    assert.deepEqual(readdirSync(join(PROJECT, name)), ['history']);
    return { loaded, lines: linesOf(`${name}/history`) };
  }
  const appends = (...entries) => entries.map((entry) => ['append', entry]);

  test('is appended to', async () => {
    const result = await change('appended', {}, appends('a', '漢字'));
    assert.deepEqual(result, { loaded: ['a', '漢字'], lines: ['a', '漢字'] });
  });

  test('is replaced by save', async () => {
    const result = await change('saved', {}, [...appends('old', 'older'), ['save', ['a', 'b']]]);
    assert.deepEqual(result, { loaded: ['a', 'b'], lines: ['a', 'b'] });
  });

  test('is trimmed', async () => {
    const result = await change('trimmed', { maxEntries: 2 }, appends('a', 'b', 'c', 'd'));
    assert.deepEqual(result, { loaded: ['c', 'd'], lines: ['c', 'd'] });
  });

  test("is kept in Node's format", async () => {
    const program = () => {
      const { HistoryFile } = require('readline-native/history');
      const file = new HistoryFile('.node_repl_history');
      for (const entry of ['a', 'b', 'c']) file.append(entry);
      console.log(JSON.stringify(file.load()));
    };
    assert.deepEqual(await run(program), ['a', 'b', 'c']);
    assert.deepEqual(linesOf('.node_repl_history'), ['c', 'b', 'a']);
  });

  // In Node's format each append rewrites the file, so only a lock keeps the entries.
  for (const format of ['plain', 'node']) {
    test(`in the ${format} format loses nothing to several writers at once`, async () => {
      const writers = ['a', 'b', 'c'];
      const entriesOf = (writer) => Array.from({ length: 40 }, (_, index) => writer + index);
      const program = async ({ format, entries, count }) => {
        const fs = require('node:fs');
        const { HistoryFile } = require('readline-native/history');
        const file = new HistoryFile(`shared-${format}`, { format });
        // No writer starts until all are ready.
        fs.writeFileSync(`ready-${format}/${entries[0]}`, '');
        while (fs.readdirSync(`ready-${format}`).length < count) await new Promise(setImmediate);
        for (const entry of entries) file.append(entry);
        console.log(JSON.stringify(file.load().includes(entries.at(-1))));
      };
      mkdirSync(join(PROJECT, `ready-${format}`));
      const write = (writer) =>
        run(program, { format, entries: entriesOf(writer), count: writers.length });
      assert.deepEqual(await Promise.all(writers.map(write)), [true, true, true]);
      const lines = linesOf(`shared-${format}`);
      if (format === 'node') lines.reverse();
      const byWriter = lines.toSorted((one, other) => one[0].localeCompare(other[0]));
      assert.deepEqual(byWriter, writers.flatMap(entriesOf));
    });
  }
});
