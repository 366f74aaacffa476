// The steps that the scripts of a checkout share.
import { spawnSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
} from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describeMissing, gypEnvironment } from './toolchain.mjs';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const CACHE = join(ROOT, '.cache');

export const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));

function newest(path) {
  const full = join(ROOT, path);
  if (!existsSync(full)) return 0;
  if (!statSync(full).isDirectory()) return statSync(full).mtimeMs;
  return Math.max(0, ...readdirSync(full).map((name) => newest(join(path, name))));
}

/** Whether `product` is missing, or older than any file in `sources`. */
export const isStale = (product, ...sources) => newest(product) < Math.max(...sources.map(newest));

/** Ends the script if anything is missing, naming each with its install command. */
export function stopFor(missing) {
  for (const item of missing) console.error(describeMissing(item));
  if (missing.length > 0) process.exit(1);
}

/** Runs a step quietly. If it fails, shows its output and ends the script. */
export function step(description, [command, ...args], options) {
  console.error(`${description}...`);
  const settings = { cwd: ROOT, encoding: 'utf8', maxBuffer: Infinity, ...options };
  const { status, stdout, stderr, error } = spawnSync(command, args, settings);
  if (status === 0) return;
  console.error(`${error?.message ?? stdout + stderr}\n${[command, ...args].join(' ')} failed.`);
  process.exit(1);
}

/** Compiles the binding.gyp in `cwd`, with variables such as `strict=1`. */
export function compile(description, cwd, ...variables) {
  const gyp = join(ROOT, 'node_modules/node-gyp/bin/node-gyp.js');
  const defines = variables.map((variable) => `-D${variable}`);
  const command = [process.execPath, gyp, 'rebuild', '--jobs', 'max', '--', ...defines];
  step(description, command, { cwd, env: gypEnvironment() });
}

// `npm pack --dry-run` passes its flag down, where it would turn an install into nothing.
const NPM_INSTALL = ['npm', 'install', '--no-save', '--ignore-scripts', '--no-dry-run'];

/** Brings node_modules in line with the lock file, unless it is so already. */
export function installPackages() {
  const differs = ([path, { version, optional }]) =>
    existsSync(join(ROOT, path, 'package.json'))
      ? readJson(ROOT, path, 'package.json').version !== version
      : !optional;
  if (Object.entries(readJson(ROOT, 'package-lock.json').packages).some(differs)) {
    step('Installing packages', [...NPM_INSTALL, '--include=dev']);
  }
}

/** Installs a package that only some checks need, beside the project's own. Returns its folder. */
export function fetchPackage(name, version) {
  const prefix = join(CACHE, `${name.split('/').at(-1)}-${version}`);
  const folder = join(prefix, 'node_modules', name);
  if (!existsSync(folder)) {
    mkdirSync(prefix, { recursive: true });
    // Without --force, npm refuses a package for another system, such as one to run in an emulator.
    const flags = ['--force', '--prefix', prefix];
    step(`Fetching ${name} ${version}`, [...NPM_INSTALL, ...flags, `${name}@${version}`]);
  }
  return folder;
}

/** The path of the latest release of a major version of Node, from npm. Linux only. */
export function fetchNode(version) {
  return join(fetchPackage(`node-${process.platform}-${process.arch}`, version), 'bin/node');
}

/** Copies `paths` to a new folder, so that a special build leaves the checkout's own alone. */
export function stage(name, paths = ['package.json', 'binding.gyp', 'src-native']) {
  const folder = join(CACHE, name);
  rmSync(folder, { recursive: true, force: true });
  for (const path of paths) {
    cpSync(join(ROOT, path), join(folder, path), { recursive: true, preserveTimestamps: true });
  }
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'));
  return folder;
}

/** As `stage`, with all that the tests need but the addon. */
export function stageCheckout(name) {
  const leftBehind = ['.cache', '.git', 'build', 'node_modules'];
  return stage(
    name,
    readdirSync(ROOT).filter((entry) => !leftBehind.includes(entry)),
  );
}
