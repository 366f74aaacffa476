import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { HistoryFile } from 'readline-native/history';
import { fileWith, lines, numbered } from './helpers.mjs';

/** How many bytes `work` reads and writes. */
function traffic(work) {
  const { readSync, writeSync } = fs;
  let bytes = 0;
  const counted =
    (call) =>
    (...args) => {
      const count = call(...args);
      bytes += count;
      return count;
    };
  Object.assign(fs, { readSync: counted(readSync), writeSync: counted(writeSync) });
  try {
    work();
  } finally {
    Object.assign(fs, { readSync, writeSync });
  }
  return bytes;
}

for (const format of ['plain', 'bash', 'libedit']) {
  test(`${format}: an append costs no more in a large file, with no memory of the last`, () => {
    for (const [size, maxEntries] of [
      [2000, 2000],
      [50_000, 50_000],
      [50_000, undefined],
    ]) {
      const path = fileWith();
      new HistoryFile(path, { format }).save(numbered(size));
      const added = numbered(1500, 'later');
      const bytes = traffic(() => {
        for (const entry of added) new HistoryFile(path, { maxEntries }).append(entry);
      });
      assert.ok(bytes > 0 && bytes / added.length < 12_000, `${bytes} bytes for ${size} entries`);
    }
  });
}

test('a large file stays near its cap, and never falls below it', () => {
  const all = numbered(2400, 'x'.repeat(40));
  const path = fileWith(lines(all.slice(0, 400)));
  for (let count = 401; count <= all.length; count++) {
    new HistoryFile(path, { maxEntries: 400 }).append(all[count - 1]);
    const stored = fs.readFileSync(path, 'latin1').split('\n').length - 1;
    assert.ok(stored >= 400 && stored <= 560, `${stored} entries`);
  }
  assert.deepEqual(new HistoryFile(path, { maxEntries: 400 }).load(), all.slice(-400));
});

test('a file found far past its cap is trimmed by the next append', () => {
  const file = new HistoryFile(fileWith(lines(numbered(20_000))), { maxEntries: 5000 });
  const loaded = file.load();
  assert.equal(loaded[0], 'entry 15001');
  file.append('new');
  assert.equal(fs.readFileSync(file.path, 'utf8'), lines([...loaded.slice(1), 'new']));
});

test('a timestamp that a trim brings to the top of a large file joins no later lines', () => {
  const timed = numbered(20_000);
  const content = `first\n${lines(timed.map((entry) => `#1700000000\n${entry}`))}untimed\n`;
  const file = new HistoryFile(fileWith(content));
  const kept = [...timed.slice(5000), 'untimed', 'new'];
  const capped = new HistoryFile(file.path, { maxEntries: kept.length });
  capped.load();
  capped.append('new');
  assert.equal(lines(file.load()), lines(kept));
  assert.equal(file.load().length, kept.length);
});
