import assert from 'node:assert/strict';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { HistoryFile } from 'readline-native/history';
import { fileWith, folder, lines, nodeCommand, numbered, run, unless } from './helpers.mjs';

const NOBODY = 65534;
const isRoot = process.getuid() === 0;
const noMounts = unless(['unshare', '-rm', 'true'], 'mount namespaces');
const read = (path) => fs.readFileSync(path, 'utf8');

/** Saves, appends and trims, which leaves `b` and `c`. */
function exercise(HistoryFile, fs, path, user) {
  if (user && process.getuid() === 0) process.setuid(user);
  const file = new HistoryFile(path, { maxEntries: 2 });
  file.save(['a'.repeat(5000)]);
  file.append('b');
  file.append('c');
}

/** Prints the code with which a large append and a large save fail. */
function attempt(HistoryFile, fs, path, user) {
  if (user && process.getuid() === 0) process.setuid(user);
  const file = new HistoryFile(path);
  const entry = 'x'.repeat(40_000);
  for (const write of [() => file.append(entry), () => file.save([entry])]) {
    try {
      write();
    } catch (error) {
      console.log(error.code, error.message.includes(path));
    }
  }
}

test('a missing file loads as empty; a write makes it and its directories private', () => {
  const path = join(folder(), 'a/b/history');
  assert.deepEqual(new HistoryFile(path).load(), []);
  assert.equal(fs.existsSync(dirname(path)), false);
  exercise(HistoryFile, fs, path);
  assert.equal(fs.statSync(path).mode & 0o777, 0o600);
  assert.equal(fs.statSync(dirname(path)).mode & 0o777, 0o700);
  assert.deepEqual(fs.readdirSync(dirname(path)), ['history']);
});

test('an existing file keeps its mode and owner', () => {
  const path = fileWith('old\n');
  fs.chmodSync(path, 0o664);
  if (isRoot) fs.chownSync(path, NOBODY, NOBODY);
  const { mode, uid, gid } = fs.statSync(path);
  exercise(HistoryFile, fs, path);
  const after = fs.statSync(path);
  assert.deepEqual([after.mode, after.uid, after.gid, read(path)], [mode, uid, gid, 'b\nc\n']);
});

test("another user's writable file keeps its owner", { skip: !isRoot && 'needs root' }, () => {
  const path = fileWith('old\n');
  fs.chmodSync(path, 0o666);
  fs.chmodSync(dirname(path), 0o777);
  run(nodeCommand(exercise, path, NOBODY));
  assert.deepEqual([fs.statSync(path).uid, read(path)], [0, 'b\nc\n']);
  assert.deepEqual(fs.readdirSync(dirname(path)), ['history']);
});

for (const [name, link, content] of [
  ['a symbolic link', fs.symlinkSync, 'old\n'],
  ['a symbolic link to no file yet', fs.symlinkSync, undefined],
  ['a hard link', fs.linkSync, 'old\n'],
]) {
  test(`${name} stays what it is, and its target is written`, () => {
    const [target, path] = [fileWith(content), fileWith()];
    link(target, path);
    const { ino } = fs.lstatSync(path);
    exercise(HistoryFile, fs, path);
    assert.deepEqual([fs.lstatSync(path).ino, read(target)], [ino, 'b\nc\n']);
  });
}

test('a bind-mounted file is written through', { skip: noMounts }, () => {
  const [target, path] = [fileWith('old\n'), fileWith('covered\n')];
  const script = 'mount --bind "$0" "$1" && shift && exec "$@"';
  run(['unshare', '-rm', 'sh', '-c', script, target, path, ...nodeCommand(exercise, path)]);
  assert.deepEqual([read(target), read(path)], ['b\nc\n', 'covered\n']);
});

test('/dev/null takes everything and stays a device', () => {
  exercise(HistoryFile, fs, '/dev/null');
  assert.deepEqual(new HistoryFile('/dev/null').load(), []);
  assert.ok(fs.lstatSync('/dev/null').isCharacterDevice());
});

test('a writable file in a read-only directory is written', (t) => {
  const path = fileWith('old\n');
  fs.chmodSync(path, 0o666);
  fs.chmodSync(dirname(path), 0o555);
  t.after(() => fs.chmodSync(dirname(path), 0o755));
  run(nodeCommand(exercise, path, NOBODY));
  assert.equal(read(path), 'b\nc\n');
});

test('a name too long to take a suffix is written', () => {
  const path = fileWith('old\n', 'h'.repeat(255));
  exercise(HistoryFile, fs, path);
  assert.equal(read(path), 'b\nc\n');
});

test('a read-only file is refused, though its directory would allow a rename', () => {
  const path = fileWith('old\n');
  fs.chmodSync(path, 0o444);
  fs.chmodSync(dirname(path), 0o777);
  assert.equal(run(nodeCommand(attempt, path, NOBODY)), 'EACCES true\nEACCES true\n');
  assert.deepEqual(new HistoryFile(path).load(), ['old']);
});

test('a directory, a pipe and a loop of links are refused', () => {
  const [pipe, loop] = [fileWith(), fileWith()];
  run(['mkfifo', pipe]);
  fs.symlinkSync(loop, loop);
  for (const [path, code] of [
    [folder(), 'EISDIR'],
    [pipe, 'ERR_UNSUPPORTED'],
    [loop, 'ELOOP'],
  ]) {
    const file = new HistoryFile(path);
    assert.throws(() => file.load(), { code });
    assert.throws(() => file.append('a'), { code });
    assert.throws(() => file.save(['a']), { code });
  }
});

for (const [name, link] of [
  ['a file', 'true'],
  ['a hard-linked file', 'ln history link'],
]) {
  test(`a full disk leaves ${name} whole`, { skip: noMounts }, () => {
    const disk = folder();
    const script = `mount -t tmpfs -o size=32k none "$0" && cd "$0" &&
      echo old >history && ${link} && "$@" && cat history && ls`;
    const write = nodeCommand(attempt, join(disk, 'history'));
    const output = run(['unshare', '-rm', 'sh', '-c', script, disk, ...write]);
    assert.match(output, /^ENOSPC true\nENOSPC true\nold\nhistory\n(link\n)?$/);
  });
}

test('an append that stops halfway at a size limit is taken back', () => {
  const old = lines(numbered(5000));
  const path = fileWith(old);
  const append = (HistoryFile, fs, path) => {
    try {
      new HistoryFile(path).append('x'.repeat(2000));
    } catch (error) {
      console.log(error.code);
    }
  };
  const limit = `ulimit -f ${Math.ceil(old.length / 512)} && exec "$0" "$@"`;
  assert.equal(run(['sh', '-c', limit, ...nodeCommand(append, path)]), 'EFBIG\n');
  assert.equal(read(path), old);
});
