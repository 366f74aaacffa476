// History files where symbolic links are missing, and with the calls that Windows refuses failing.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { dirname } from 'node:path';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { HistoryFile } from 'readline-native/history';
import { fileWith, lines, nodeCommand, numbered, run, start } from './helpers.mjs';

const preload = fileURLToPath(new URL('refusals.cjs', import.meta.url));

function refusing(SYMLINKS, more) {
  const NODE_OPTIONS = `--require ${JSON.stringify(preload)}`;
  return { env: { ...process.env, NODE_OPTIONS, SYMLINKS, ...more } };
}

function assertTidy(path) {
  assert.deepEqual(fs.readdirSync(dirname(path)), ['history']);
}

for (const [name, settings, isRenamed] of [
  ['symbolic links work', refusing('work'), true],
  ['another program has the file open', refusing('work', { OPEN_ELSEWHERE: '1' }), false],
  ['symbolic links fail', refusing('fail'), false],
  ['the symlink call creates nothing', refusing('pretend'), false],
]) {
  test(`a save, a trim and an append in Node's format work when ${name}`, () => {
    const main = (HistoryFile, fs, path, format) => {
      const file = new HistoryFile(path, { format, maxEntries: 2 });
      const { ino } = fs.statSync(path);
      file.save(['a'.repeat(5000)]);
      console.log(fs.statSync(path).ino !== ino);
      file.append('b');
      file.append('c');
    };
    for (const [format, content] of [
      ['plain', 'b\nc\n'],
      ['node', 'c\nb'],
    ]) {
      const path = fileWith('old\n');
      assert.equal(run(nodeCommand(main, path, format), settings), `${isRenamed}\n`);
      assert.equal(fs.readFileSync(path, 'utf8'), content);
      assertTidy(path);
    }
  });
}

const EACH = 40;

function appendMany(HistoryFile, fs, path, writer, count) {
  console.log('ready');
  process.stdin.resume().on('end', () => {
    const file = new HistoryFile(path, { format: 'node' });
    for (let index = 0; index < count; index++) file.append(`${writer} ${index}`);
  });
}

/** Follows earlier releases, which wait only for a link, beside the file or else in TMPDIR. */
function appendAsEarlierRelease(HistoryFile, fs, path, writer, count) {
  const pause = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
  const lock = (base) => {
    for (const name = `${base}.rln-lock`; ; pause()) {
      try {
        try {
          fs.symlinkSync(`${process.pid}::elsewhere:${Math.random()}`, name);
          return name;
        } catch (error) {
          if (error.code !== 'EEXIST') throw error;
          fs.readlinkSync(name);
        }
      } catch (error) {
        if (error.code !== 'ENOENT') return undefined;
      }
    }
  };
  console.log('ready');
  process.stdin.resume().on('end', () => {
    for (let index = 0; index < count; index++) {
      const byName = lock(path);
      const fd = fs.openSync(path, 'r+');
      const { dev, ino } = fs.fstatSync(fd, { bigint: true });
      const held =
        byName ?? lock(`${process.env.TMPDIR}/readline-native-${process.geteuid()}-${dev}-${ino}`);
      const old = fs.readFileSync(fd, 'utf8');
      pause();
      fs.writeSync(fd, `${writer} ${index}\n${old}`, 0);
      fs.closeSync(fd);
      fs.unlinkSync(held);
      pause();
    }
  });
}

const current = (symlinks) => [appendMany, symlinks];
const earlier = (symlinks) => [appendAsEarlierRelease, symlinks];

for (const [name, kindOf] of [
  ['with no symbolic links', () => current('fail')],
  ['with and without symbolic links', (n) => current(['work', 'fail', 'pretend'][n % 3])],
  ['of two releases, with symbolic links', (n) => (n % 2 ? earlier : current)('work')],
  ['of two releases, with no links there', (n) => (n % 2 ? earlier : current)('work-in-tmpdir')],
  ['with lock files, and one older', (n) => (n ? current('work-in-tmpdir') : earlier('work'))],
]) {
  test(`eight writers ${name} lose nothing`, async () => {
    const path = fileWith('old');
    const children = Array.from({ length: 8 }, (_, writer) => {
      const [main, symlinks] = kindOf(writer);
      return start(nodeCommand(main, path, writer, EACH), refusing(symlinks));
    });
    await Promise.all(children.map((child) => once(child.stdout, 'data')));
    const exits = Promise.all(children.map((child) => once(child, 'exit')));
    for (const child of children) child.stdin.end();
    for (const [status] of await exits) assert.equal(status, 0);

    const next = Array(8).fill(0);
    for (const entry of new HistoryFile(path, { format: 'node' }).load().slice(1)) {
      const writer = parseInt(entry);
      assert.equal(entry, `${writer} ${next[writer]++}`);
    }
    assert.deepEqual(next, Array(8).fill(EACH));
    assertTidy(path);
  });
}

/** Dies at its `step`th change to the disk. The first is the write of its token to the lock file. */
function dieAtStep(HistoryFile, fs, path, platform, entries, step) {
  Object.defineProperty(process, 'platform', { value: platform });
  for (const name of ['writeSync', 'unlinkSync', 'ftruncateSync']) {
    const call = fs[name];
    fs[name] = (...args) => {
      if (--step > 0) return call(...args);
      if (name === 'writeSync' && args[1].length > 8192) call(args[0], args[1], 0, 8192);
      process.kill(process.pid, 'SIGKILL');
    };
  }
  new HistoryFile(path).save(entries);
}

/** Prints how long it waited, by a clock that gains a quarter of a second at each look. */
function appendAfter(HistoryFile, fs, path, platform) {
  Object.defineProperty(process, 'platform', { value: platform });
  let now = 0;
  performance.now = () => (now += 250);
  const { readFileSync } = fs;
  fs.readFileSync = (name, ...rest) => {
    if (platform !== 'linux' && String(name).startsWith('/proc')) process.exit(1);
    return readFileSync(name, ...rest);
  };
  new HistoryFile(path).append('after');
  console.log(now);
}

for (const platform of ['linux', 'darwin']) {
  test(`${platform}: a writer with lock files that is killed at any step blocks nobody`, () => {
    const old = numbered(2000);
    const outcomes = new Set();
    for (let step = 1, signal = 'SIGKILL'; signal; step++) {
      const path = fileWith(lines(old));
      const [node, ...args] = nodeCommand(dieAtStep, path, platform, old.slice(500), step);
      ({ signal } = spawnSync(node, args, refusing('fail')));
      if (step === 1) assert.equal(fs.readFileSync(`${path}.rln-lock`, 'utf8'), '');
      const waited = run(nodeCommand(appendAfter, path, platform), refusing('fail'));
      assert.ok(Number(waited) <= 2000, `${waited} ms after step ${step}`);
      outcomes.add(lines(new HistoryFile(path).load()));
      assertTidy(path);
    }
    assert.deepEqual(
      [...outcomes],
      [old, old.slice(500)].map((entries) => lines([...entries, 'after'])),
    );
  });
}
