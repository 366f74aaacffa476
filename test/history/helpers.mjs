import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { chmodSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after } from 'node:test';

const entryPoint = createRequire(import.meta.url).resolve('readline-native/history');
const root = mkdtempSync(join(tmpdir(), 'history-test-'));
chmodSync(root, 0o755);
after(() => rmSync(root, { recursive: true }));

// Locks that cannot stand beside their file go to TMPDIR; this keeps them inside `root`.
process.env.TMPDIR = folder();
chmodSync(process.env.TMPDIR, 0o1777);

export const FORMATS = ['plain', 'bash', 'libedit', 'node', 'python'];

export function folder() {
  const path = mkdtempSync(join(root, 'case-'));
  chmodSync(path, 0o755);
  return path;
}

/** A path in a folder of its own. Without `content` there is no file yet. */
export function fileWith(content, name = 'history') {
  const path = join(folder(), name);
  if (content !== undefined) writeFileSync(path, content);
  return path;
}

export function numbered(count, prefix = 'entry') {
  return Array.from({ length: count }, (_, index) => `${prefix} ${index + 1}`);
}

export function lines(entries) {
  return entries.map((entry) => `${entry}\n`).join('');
}

export function latin1(text) {
  return Buffer.from(text, 'latin1');
}

/** The command line of a Node process that calls `main(HistoryFile, fs, ...args)`. */
export function nodeCommand(main, ...args) {
  const modules = `require(${JSON.stringify(entryPoint)}).HistoryFile, require('node:fs')`;
  return [process.execPath, '-e', `(${main})(${modules}, ...${JSON.stringify(args)})`];
}

/** Runs a command that must succeed, and returns its output. */
export function run([command, ...args], options) {
  const result = spawnSync(command, args, { encoding: 'utf8', ...options });
  assert.ifError(result.error);
  assert.equal(result.status, 0, result.stderr);
  return result.stdout;
}

export function start([command, ...args], options) {
  return spawn(command, args, { stdio: ['pipe', 'pipe', 'inherit'], ...options });
}

/** A reason to skip, if `command` does not succeed here. */
export function unless([command, ...args], what) {
  return spawnSync(command, args).status === 0 ? false : `needs ${what}`;
}
