// The tarball, and empty projects to install it in.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readJson, ROOT } from '../support/project.mjs';

const base = mkdtempSync(join(tmpdir(), 'readline-native-package-'));
process.on('exit', () => rmSync(base, { recursive: true, force: true }));

export const newFolder = () => mkdtempSync(join(base, 'folder-'));

export const MANIFEST = readJson(ROOT, 'package.json');
export const ENTRY_POINTS = Object.keys(MANIFEST.exports).map((path) => join(MANIFEST.name, path));

// `npm run` puts the checkout's own tools on the PATH, and a user has none of them.
const PATH = process.env.PATH.split(':')
  .filter((folder) => !folder.endsWith('node_modules/.bin'))
  .join(':');

/** Runs a command that must succeed, and returns all that it printed. */
export function run(cwd, [command, ...args], env) {
  const options = { cwd, env: { ...process.env, PATH, ...env }, encoding: 'utf8' };
  const { status, stdout, stderr, error } = spawnSync(command, args, options);
  assert.equal(status, 0, `${[command, ...args].join(' ')}\n${error?.message ?? stdout + stderr}`);
  return stdout + stderr;
}

export const tool = (name) => join(ROOT, 'node_modules/.bin', name);

/** An environment whose PATH has enough to run npm, and no compiler, make or Python. */
export const NO_COMPILER = { PATH: newFolder() };
symlinkSync(process.execPath, join(NO_COMPILER.PATH, 'node'));
for (const program of ['npm', 'sh', 'env', 'stty']) {
  const path = run(ROOT, ['sh', '-c', `which ${program}`]).trim();
  symlinkSync(path, join(NO_COMPILER.PATH, program));
}

run(ROOT, ['npm', 'pack', '--pack-destination', base]);
export const TARBALL = join(base, `${MANIFEST.name}-${MANIFEST.version}.tgz`);

/** A new folder with the files of the tarball. */
export function unpack() {
  const folder = newFolder();
  run(folder, ['tar', '-xzf', TARBALL, '--strip-components=1']);
  return folder;
}

/** A new project with the package in its node_modules, and `files` (a name to its content). */
export function projectWith(files = {}, folder = newFolder()) {
  const installed = join(folder, 'node_modules', MANIFEST.name);
  mkdirSync(installed, { recursive: true });
  run(installed, ['tar', '-xzf', TARBALL, '--strip-components=1']);
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return { project: folder, installed };
}

/** Installs `spec` in a new project that allows its install script. */
export function install(spec, { args = [], env } = {}) {
  const project = newFolder();
  const manifest = { name: 'consumer', private: true, allowScripts: { [spec]: true } };
  writeFileSync(join(project, 'package.json'), JSON.stringify(manifest));
  const flags = ['--prefer-offline', '--foreground-scripts', '--loglevel=notice'];
  const output = run(project, ['npm', 'install', ...flags, spec, ...args], env);
  return { project, output, installed: join(project, 'node_modules', MANIFEST.name) };
}
