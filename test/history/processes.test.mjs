import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { dirname } from 'node:path';
import { test } from 'node:test';
import { Worker } from 'node:worker_threads';
import { HistoryFile } from 'readline-native/history';
import { fileWith, lines, nodeCommand, numbered, start } from './helpers.mjs';

const WRITERS = 8;
const EACH = 60;

function appendMany(HistoryFile, fs, path, options, writer, count) {
  console.log('ready');
  process.stdin.resume().on('end', () => {
    const file = new HistoryFile(path, options);
    for (let index = 0; index < count; index++)
      file.append(`${writer} ${index}\n${'x'.repeat(300)}`);
  });
}

function hardLinkTo(path) {
  const link = fileWith();
  fs.linkSync(path, link);
  return link;
}

for (const [name, format, linked] of [
  ['a plain file', 'plain', false],
  ["Node's file", 'node', false],
  ['two hard links to a bash file', 'bash', true],
]) {
  test(`eight processes append to ${name} while it is trimmed, and lose nothing`, async () => {
    const options = { format, maxEntries: WRITERS * EACH };
    const file = new HistoryFile(fileWith(), options);
    file.save(numbered(options.maxEntries, 'old'));
    const paths = [file.path, linked ? hardLinkTo(file.path) : file.path];
    // All of them meet a dead owner's lock at once.
    fs.symlinkSync('1:1:elsewhere:a', `${file.path}.rln-lock`);
    fs.lutimesSync(`${file.path}.rln-lock`, 0, 0);
    const children = Array.from({ length: WRITERS }, (_, writer) =>
      start(nodeCommand(appendMany, paths[writer % 2], options, writer, EACH)),
    );
    await Promise.all(children.map((child) => once(child.stdout, 'data')));
    const exits = Promise.all(children.map((child) => once(child, 'exit')));
    for (const child of children) child.stdin.end();
    for (const [status] of await exits) assert.equal(status, 0);

    const next = Array(WRITERS).fill(0);
    for (const entry of file.load()) {
      const writer = parseInt(entry);
      assert.equal(entry, `${writer} ${next[writer]++}\n${'x'.repeat(300)}`);
    }
    assert.deepEqual(next, Array(WRITERS).fill(EACH));
    assert.equal(new HistoryFile(file.path, { format }).load().includes('old 1'), false);
    assert.deepEqual(fs.readdirSync(dirname(file.path)), ['history']);
  });
}

test('two sessions that take turns keep all their entries', () => {
  const path = fileWith();
  const sessions = [new HistoryFile(path), new HistoryFile(path)];
  for (const session of sessions) session.load();
  numbered(4).forEach((entry, turn) => sessions[turn % 2].append(entry));
  assert.deepEqual(sessions[0].load(), numbered(4));
});

/** Dies at its `step`th change to the disk; in a write, at a page boundary, as the kernel would. */
function dieAtStep(HistoryFile, fs, path, method, argument, step) {
  for (const name of ['writeSync', 'renameSync', 'unlinkSync', 'ftruncateSync']) {
    const call = fs[name];
    fs[name] = (...args) => {
      if (--step > 0) return call(...args);
      if (name === 'writeSync' && args[1].length > 8192) call(args[0], args[1], 0, 8192);
      process.kill(process.pid, 'SIGKILL');
    };
  }
  new HistoryFile(path)[method](argument);
}

const OLD = numbered(2000);
const LONG = 'x'.repeat(40_000);

for (const [name, linked, method, argument, expected] of [
  ['an append', false, 'append', LONG, [...OLD, LONG]],
  ['a save', false, 'save', [LONG], [LONG]],
  ['a save that grows a hard-linked file', true, 'save', [LONG], [LONG]],
  ['a save that shrinks a hard-linked file', true, 'save', OLD.slice(500), OLD.slice(500)],
]) {
  test(`kill -9 at each step of ${name} leaves the old entries or the new`, () => {
    const outcomes = new Set();
    for (let step = 1, signal = 'SIGKILL'; signal; step++) {
      const path = fileWith(lines(OLD));
      if (linked) hardLinkTo(path);
      const [node, ...args] = nodeCommand(dieAtStep, path, method, argument, step);
      ({ signal } = spawnSync(node, args));
      new HistoryFile(path).append('after');
      outcomes.add(lines(new HistoryFile(path).load()));
      assert.deepEqual(fs.readdirSync(dirname(path)), ['history']);
    }
    assert.deepEqual([...outcomes], [lines([...OLD, 'after']), lines([...expected, 'after'])]);
  });
}

test('what another program writes after a crash is not repaired away', () => {
  const path = fileWith(lines(OLD));
  const [node, ...args] = nodeCommand(dieAtStep, path, 'append', LONG, 3);
  assert.equal(spawnSync(node, args).signal, 'SIGKILL');
  fs.appendFileSync(path, '\nfrom bash\n');
  assert.equal(new HistoryFile(path).load().at(-1), 'from bash');
});

/** Stops for good while it holds the lock. */
function holdLock(HistoryFile, fs, path) {
  const { writeSync } = fs;
  fs.writeSync = () => {
    const { parentPort } = require('node:worker_threads');
    if (parentPort) parentPort.postMessage('holding');
    else writeSync(1, 'holding');
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
  };
  new HistoryFile(path).append('never');
}

/** Makes each look at the clock find it a second later. */
function hurryClock(t) {
  let seconds = 0;
  return t.mock.method(performance, 'now', () => 1000 * seconds++).mock;
}

test("a live owner's lock is respected, and is free once the owner is killed", async (t) => {
  const file = new HistoryFile(fileWith('old\n'));
  const owner = start(nodeCommand(holdLock, file.path));
  t.after(() => owner.kill('SIGKILL'));
  await once(owner.stdout, 'data');
  const clock = hurryClock(t);
  const message = new RegExp(`Process ${owner.pid} `);
  assert.throws(() => file.append('new'), { code: 'ERR_HISTORY_LOCKED', message });
  clock.restore();
  // With no turn of the event loop to reap it, the owner stays a zombie.
  owner.kill('SIGKILL');
  file.append('new');
  assert.deepEqual(file.load(), ['old', 'new']);
});

test('the lock of a terminated worker thread is free', async () => {
  const file = new HistoryFile(fileWith('old\n'));
  const worker = new Worker(nodeCommand(holdLock, file.path).at(-1), { eval: true });
  await once(worker, 'message');
  await worker.terminate();
  file.append('new');
  assert.deepEqual(file.load(), ['old', 'new']);
});

test('a lock from another machine is waited for, then taken over', (t) => {
  const file = new HistoryFile(fileWith('old\n'));
  fs.symlinkSync('1:1:elsewhere:a', `${file.path}.rln-lock`);
  const clock = hurryClock(t);
  assert.deepEqual(file.load(), ['old']);
  assert.ok(clock.callCount() > 5);
});
