// A save, an append or a trim leaves each kept entry as its owner wrote it.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { HistoryFile } from 'readline-native/history';
import { fileWith, latin1, lines, nodeCommand, numbered } from './helpers.mjs';

const text = fc.constantFrom(
  'ls',
  'ls',
  'a b',
  '#12x',
  'caf\xc3\xa9',
  'na\xefve',
  '\xd6\xd0\xce\xc4',
  'a\\b',
  'a\rb',
);
const oneLine = text.filter((line) => !line.includes('\r'));
const several = fc.array(oneLine, { minLength: 1, maxLength: 3 });
const time = fc
  .integer({ min: 1_600_000_000, max: 1_700_000_000 })
  .map((seconds) => `#${seconds}\n`);
const timed = (content) => fc.tuple(time, content).map((parts) => parts.join(''));
const ended = text.map((line) => `${line}\n`);

/** For each kind of file: how it starts, and a record as its owner writes one. */
const OWNERS = {
  'bash with no timestamps': ['', ended],
  'bash with timestamps': ['', timed(several.map(lines))],
  'bash with timestamps now and then': ['first\n', fc.oneof(ended, timed(ended))],
  "Python's REPL": ['', several.map((each) => `${each.join('\r\n')}\n`)],
  Windows: ['', oneLine.map((line) => `${line}\r\n`)],
  'CR alone': ['', oneLine.map((line) => `${line}\r`)],
  libedit: [
    '_HiStOrY_V2_\n',
    fc.constantFrom('a\\040b\n', 'a\\sb\n', '\\M-C\\M-)\n', 'caf\xc3\xa9\n', '\\351\n'),
  ],
};

for (const [owner, [start, record]] of Object.entries(OWNERS)) {
  test(`${owner}: each kept record keeps its bytes`, () => {
    const property = fc.property(
      fc.array(record, { minLength: 1 }),
      fc.nat(),
      (records, number) => {
        const content = start + records.join('');
        const path = fileWith(
          latin1(content),
          owner.startsWith('Python') ? '.python_history' : 'history',
        );
        const stored = () => readFileSync(path, 'latin1');
        const file = new HistoryFile(path);
        const entries = file.load();
        assert.equal(entries.length, records.length + Number(start === 'first\n'));
        file.save(entries);
        assert.equal(stored(), content);
        file.save([...entries, entries[0]]);
        assert.ok(stored().startsWith(content), 'a repeat is a new record');
        copyFileSync(fileWith(latin1(content)), path);
        const kept = 1 + (number % records.length);
        new HistoryFile(path, { maxEntries: kept + 1 }).append('new');
        assert.ok(stored().includes(records.slice(-kept).join('')), JSON.stringify(stored()));
        assert.deepEqual(file.load(), [...entries.slice(-kept), 'new']);
      },
    );
    fc.assert(property, { seed: 15, numRuns: 60 });
  });
}

test("Python's format is kept wherever its first entry of several lines stands", () => {
  const content = `${lines(numbered(3000))}if x:\r\n  y\n${lines(numbered(3000))}`;
  const path = fileWith(content, '.python_history');
  const file = new HistoryFile(path);
  file.append('one');
  file.append('def f():\n  pass');
  assert.equal(file.load()[3000], 'if x:\n  y');
  assert.match(readFileSync(path, 'utf8'), /3000\none\ndef f\(\):\r\n {2}pass\n$/);
  const fresh = new HistoryFile(fileWith(undefined, '.python_history'));
  fresh.append('a\nb');
  assert.equal(readFileSync(fresh.path, 'utf8'), 'a\r\nb\n');
});

test("only the option, the name or $PYTHON_HISTORY makes a file Python's; others get one warning", () => {
  const main = (HistoryFile, fs, path, options) => {
    new HistoryFile(path, options).load();
    console.log(JSON.stringify(new HistoryFile(path, options).load()));
  };
  const mixed = 'a\r\nb\nc\n';
  for (const [content, name, options, variable, entries, warnings] of [
    [mixed, '.bash_history', {}, undefined, ['a', 'b', 'c'], 1],
    [mixed, 'history', {}, 'another', ['a', 'b', 'c'], 1],
    [mixed, 'history', {}, './history', ['a\nb', 'c'], 0],
    [mixed, '.python_history', {}, undefined, ['a\nb', 'c'], 0],
    [mixed, 'history', { format: 'python' }, undefined, ['a\nb', 'c'], 0],
    [mixed, '.python_history', { format: 'plain' }, undefined, ['a', 'b', 'c'], 0],
    ['a\nb\r\nc\r\n', 'history', {}, undefined, ['a', 'b', 'c'], 0],
  ]) {
    const path = fileWith(content, name);
    const [command, ...args] = nodeCommand(main, path, options);
    const settings = { cwd: dirname(path), env: { PYTHON_HISTORY: variable }, encoding: 'utf8' };
    const { stdout, stderr } = spawnSync(command, args, settings);
    assert.deepEqual(JSON.parse(stdout), entries);
    assert.equal(stderr.split("format: 'python'").length - 1, warnings, stderr);
  }
});

test('making a bash file of a plain one keeps the times that it has', () => {
  const file = new HistoryFile(fileWith('old\n#1700000000\nls\n'), { format: 'bash' });
  file.save(file.load());
  assert.match(readFileSync(file.path, 'utf8'), /^#\d{10}\nold\n#1700000000\nls\n$/);
});

test('damage costs only the damaged part', () => {
  const entries = numbered(5000);
  const file = new HistoryFile(fileWith(`${lines(entries)}${'\0'.repeat(9000)}`));
  file.append('after');
  assert.deepEqual(file.load(), [...entries, 'after']);
  file.save(file.load());
  assert.equal(readFileSync(file.path, 'utf8'), lines([...entries, 'after']));
  const cut = Buffer.from('\ufeffone\ntwo\n', 'utf16le').subarray(0, -1);
  for (const [content, sound] of [
    [`${'\0'.repeat(9000)}ls\n`, ['ls']],
    [cut, ['one', 'two']],
  ]) {
    const damaged = new HistoryFile(fileWith(content));
    damaged.append('new');
    assert.deepEqual(damaged.load(), [...sound, 'new']);
  }
});

test("a line that is not UTF-8 is read by the locale's character set, or else with one warning", () => {
  const main = (HistoryFile, fs, path) => {
    const file = new HistoryFile(path);
    file.save(file.load());
    console.log(file.load().join());
  };
  for (const [LANG, bytes, read] of [
    ['zh_CN.GBK', '\xd6\xd0\xce\xc4', '中文'],
    ['ja_JP.SJIS', '\x93\xfa\x96\x7b', '日本'],
    ['ja_JP.eucJP', '\xc6\xfc\xcb\xdc', '日本'],
    ['ru_RU.KOI8-R', '\xc4\xc1', 'да'],
    ['de_DE.iso885915@euro', '\xa4', '€'],
    ['en_US.UTF-8', '\xd6\xd0\xce\xc4', 'ÖÐÎÄ'],
  ]) {
    const content = latin1(`${bytes}\n\xc3\xa9\n${bytes}\n`);
    const path = fileWith(content);
    const [command, ...args] = nodeCommand(main, path);
    const { stdout, stderr } = spawnSync(command, args, { env: { LANG }, encoding: 'utf8' });
    assert.equal(stdout, `${read},é,${read}\n`);
    assert.equal(
      stderr.split(`${path} has lines that are not UTF-8`).length - 1,
      Number(LANG.includes('UTF')),
      stderr,
    );
    assert.deepEqual(readFileSync(path), content);
  }
});

test('the files that version 0.1.0 wrote load to the same entries', () => {
  const folder = new URL('fixtures/format-1/', import.meta.url);
  const entries = JSON.parse(readFileSync(new URL('entries.json', folder), 'utf8'));
  const names = readdirSync(folder).filter((name) => name !== 'entries.json');
  assert.equal(names.length, 7);
  for (const name of names) {
    const content = readFileSync(new URL(name, folder));
    const file = new HistoryFile(fileWith(content, name));
    assert.deepEqual(file.load(), entries, name);
    file.save(entries);
    assert.deepEqual(readFileSync(file.path), content, name);
    file.append('a\nb');
    assert.deepEqual(file.load(), [...entries, 'a\nb'], name);
  }
});

// Each folder is named after the commit whose build wrote its files. `expected.json` has the
// options that open each file, and the entries that the same build loaded from it.
for (const release of ['b7dabad', '01abaa8']) {
  test(`the files that release ${release} wrote open whole, and take an append`, () => {
    const folder = new URL(`fixtures/${release}/`, import.meta.url);
    const expected = JSON.parse(readFileSync(new URL('expected.json', folder), 'utf8'));
    assert.deepEqual(
      readdirSync(folder).sort(),
      [...Object.keys(expected), 'expected.json'].sort(),
    );
    for (const [name, { options, entries }] of Object.entries(expected)) {
      const content = readFileSync(new URL(name, folder));
      const file = new HistoryFile(fileWith(content, name), options);
      assert.deepEqual(file.load(), entries, name);
      file.save(entries);
      assert.deepEqual(readFileSync(file.path), content, name);
      file.append('a\nb');
      assert.deepEqual(file.load(), [...entries, 'a\nb'], name);
    }
  });
}
