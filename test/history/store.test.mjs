// HistoryStore is closed to users of the package, so these tests bundle it for themselves.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { fileWith, folder, FORMATS, latin1, lines, numbered } from './helpers.mjs';

const outfile = fileWith(undefined, 'store.cjs');
const source = fileURLToPath(new URL('../../lib/history/file/store.ts', import.meta.url));
buildSync({ entryPoints: [source], bundle: true, platform: 'node', outfile });
const { HistoryStore } = createRequire(import.meta.url)(outfile);

const added = (...entries) => ({ rewritten: false, entries });
const REWRITTEN = { rewritten: true, entries: [] };

function entriesOf(loaded) {
  return [...(loaded?.older.map((piece) => piece.read()) ?? []), loaded?.recent ?? []].flatMap(
    (part) => (Array.isArray(part) ? part : part.toString().split('\n').slice(0, -1)),
  );
}

function follow(store) {
  store.startFollowing();
  return entriesOf(store.loadLines(store.startSlowRead()?.finish()));
}

function assertRewritten(store, entries) {
  assert.deepEqual(store.changes(), REWRITTEN);
  assert.deepEqual(follow(store), entries);
}

for (const format of FORMATS) {
  test(`${format}: replaceNewest changes the last occurrence, or appends`, () => {
    const store = new HistoryStore(fileWith(), { format });
    store.save(['if (a) {', 'if (a) {', 'other']);
    store.replaceNewest('if (a) {', 'if (a) {\n}');
    store.replaceNewest('absent', 'new');
    assert.deepEqual(store.load(), ['if (a) {', 'if (a) {\n}', 'other', 'new']);
  });

  test(`${format}: changes gives what others add, and never our own entries`, () => {
    const path = fileWith();
    const [ours, theirs] = [0, 1].map(() => new HistoryStore(path, { format }));
    assert.deepEqual(follow(ours), []);
    theirs.append(['a']);
    assert.deepEqual(ours.changes(), added('a'));
    ours.append(['b']);
    assert.equal(ours.changes(), undefined);
    theirs.append(['c\nd']);
    ours.append(['e']);
    if (format === 'node') assertRewritten(ours, ['a', 'b', 'c\nd', 'e']);
    else assert.deepEqual(ours.changes(), added('c\nd'));
    theirs.save(['a longer history than before', 'x'.repeat(100)]);
    assertRewritten(ours, theirs.load());
    fs.rmSync(path);
    assertRewritten(ours, []);
    assert.equal(ours.changes(), undefined);
  });
}

test('changes sees a rewrite in place, and a line that was finished later', () => {
  const store = new HistoryStore(fileWith('one\n'));
  follow(store);
  fs.writeFileSync(store.path, 'two\nthr');
  assertRewritten(store, ['two', 'thr']);
  fs.appendFileSync(store.path, 'ee\n');
  assertRewritten(store, ['two', 'three']);
});

for (const moment of ['during', 'after']) {
  test(`an entry added ${moment} a slow read arrives exactly once`, () => {
    const old = numbered(400_000);
    const store = new HistoryStore(fileWith(lines(old)));
    store.startFollowing();
    const slow = store.startSlowRead();
    slow.step();
    if (moment === 'during') fs.appendFileSync(store.path, 'theirs\n');
    assert.equal(store.changes(), undefined);
    const snapshot = slow.finish();
    if (moment === 'after') fs.appendFileSync(store.path, 'theirs\n');
    const loaded = store.loadLines(snapshot);
    assert.ok(loaded.older.every((piece) => piece.read().length < 132_000));
    fs.appendFileSync(store.path, 'later\n');
    const all = entriesOf(loaded).concat(store.changes().entries);
    assert.equal(lines(all), lines([...old, 'theirs', 'later']));
  });
}

test('changes leaves a large addition, and a load that failed, to the next load', () => {
  const store = new HistoryStore(fileWith(Buffer.alloc(10)));
  assert.throws(() => follow(store), { code: 'ERR_HISTORY_BINARY' });
  fs.writeFileSync(store.path, '');
  assertRewritten(store, []);
  fs.appendFileSync(store.path, lines(numbered(60_000)));
  assertRewritten(store, numbered(60_000));
});

test('changes costs one stat when nothing has happened', (t) => {
  const store = new HistoryStore(fileWith('one\n'));
  follow(store);
  const spies = ['statSync', 'openSync', 'symlinkSync'].map((name) => t.mock.method(fs, name).mock);
  store.changes();
  assert.deepEqual(
    spies.map((spy) => spy.callCount()),
    [1, 0, 0],
  );
});

test('keep trims a large file exactly, and verbatim writes one-line entries bare', () => {
  const store = new HistoryStore(fileWith(lines(numbered(5000))));
  const entries = ['', '#12', 'a\r', '_HiStOrY_V2_'];
  store.append(['a', 'b'], { keep: 5000 });
  assert.deepEqual(store.load(), [...numbered(5000).slice(2), 'a', 'b']);
  store.save(['dropped', ...entries], { keep: 4, verbatim: true });
  store.append(entries, { verbatim: true });
  assert.equal(fs.readFileSync(store.path, 'utf8'), lines([...entries, ...entries]));
});

test('create says how much of a missing path may be made', () => {
  const store = new HistoryStore(fileWith());
  assert.throws(() => store.append(['a'], { create: 'nothing' }), { code: 'ENOENT' });
  assert.equal(store.load(), undefined);
  const deeper = new HistoryStore(join(folder(), 'missing/history'));
  assert.throws(() => deeper.save(['a'], { create: 'file' }), { code: 'ENOENT' });
});

test('loadLines gives bytes only when each line is an entry as it stands', () => {
  const load = (content) =>
    new HistoryStore(fileWith(content), { maxEntries: 2 }).loadLines().recent;
  assert.deepEqual(load('old\n\n# é\nb #1700000000'), Buffer.from('# é\nb #1700000000\n'));
  for (const content of [
    '\né\n',
    'é\n\n',
    'é\r\n',
    'é\n#1700000000\n',
    '#\x1e"é"\n',
    latin1('é'),
  ]) {
    assert.deepEqual(load(content), ['é']);
  }
});

for (const format of FORMATS) {
  test(`${format}: dropOlderCopies and revise remove records from any piece of a large file`, () => {
    const repeats = ['git status', 'if a:\n  "b"', 'é', ''];
    const all = numbered(30_000).map((entry, at) => (at % 997 ? entry : repeats[at % 4]));
    const store = new HistoryStore(fileWith(), { format });
    for (const dropped of [repeats.slice(1), [...repeats, ...numbered(50)], ['absent']]) {
      store.save(all);
      store.dropOlderCopies(new Set(dropped));
      const isKept = (entry, at) => !dropped.includes(entry) || at === all.lastIndexOf(entry);
      assert.equal(lines(store.load()), lines(all.filter(isKept)));
    }
    store.revise(new Map(Object.entries({ 'git status': 1, é: Infinity })), ['new']);
    const left = all.toSpliced(all.lastIndexOf('git status'), 1).filter((entry) => entry !== 'é');
    assert.equal(lines(store.load()), lines([...left, 'new']));
  });
}

test("dropOlderCopies keeps other records' bytes, and creates no file", () => {
  const kept = '#1700000002\nna\xefve\r\n#1700000003\nls\n';
  const store = new HistoryStore(fileWith(latin1(`#1700000001\nls\n${kept}`)));
  store.dropOlderCopies(new Set(['ls']));
  assert.equal(fs.readFileSync(store.path, 'latin1'), kept);
  fs.rmSync(store.path);
  store.dropOlderCopies(new Set(['ls']));
  assert.equal(fs.existsSync(store.path), false);
});
