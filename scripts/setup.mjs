// Makes a checkout ready to run: checks the system, then installs and builds whatever is stale.
// With --tests it also checks for what only the tests need.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const forTests = process.argv.includes('--tests');
const onMac = process.platform === 'darwin';
const ADDON = 'build/Release/readline_native.node';

function stop(missing) {
  for (const { what, debian, mac = 'xcode-select --install' } of missing) {
    console.error(
      `Missing ${what}. Install it with: ${onMac ? mac : `sudo apt install ${debian}`}`,
    );
  }
  if (missing.length > 0) process.exit(1);
}

function lacks(program) {
  return spawnSync('sh', ['-c', `command -v ${program}`]).status !== 0;
}

function run(description, command, ...args) {
  console.error(`${description}...`);
  const { status, stdout, stderr } = spawnSync(command, args, { cwd: root, encoding: 'utf8' });
  if (status === 0) return;
  console.error(`${stdout ?? ''}${stderr ?? ''}\n${[command, ...args].join(' ')} failed.`);
  process.exit(1);
}

function newest(path) {
  const full = join(root, path);
  if (!existsSync(full)) return 0;
  if (!statSync(full).isDirectory()) return statSync(full).mtimeMs;
  return Math.max(0, ...readdirSync(full).map((name) => newest(join(path, name))));
}

const isStale = (product, ...sources) => newest(product) < Math.max(...sources.map(newest));

function canOpen(backend) {
  const env = { ...process.env, READLINE_NATIVE_BACKEND: backend };
  const probe = "new (require('./dist/editor.js').LineEditor)().close()";
  return spawnSync(process.execPath, ['-e', probe], { cwd: root, env }).status === 0;
}

const needsInstall = isStale('node_modules/.package-lock.json', 'package-lock.json');
const needsAddon = isStale(ADDON, 'src-native', 'binding.gyp');
const needsPty = () => {
  try {
    return !createRequire(import.meta.url)('node-pty');
  } catch {
    return true;
  }
};

const tools = [
  { what: 'a C++ compiler', debian: 'g++', program: process.env.CXX ?? 'c++' },
  { what: 'make', debian: 'make', program: 'make' },
  { what: 'Python 3', debian: 'python3', program: 'python3' },
];
const testTools = [{ what: 'bash', debian: 'bash', program: 'bash' }];
stop(
  [...(needsAddon || forTests ? tools : []), ...(forTests ? testTools : [])].filter(({ program }) =>
    lacks(program),
  ),
);

// The builds below are the only install scripts that matter, and they report better from here.
if (needsInstall) run('Installing packages', 'npm', 'ci', '--ignore-scripts', '--include=dev');
const gyp = join(root, 'node_modules/node-gyp/bin/node-gyp.js');
if (needsAddon) run('Building the addon', process.execPath, gyp, 'rebuild', '--jobs', 'max');
if (isStale('dist/core.js', 'lib', 'scripts/bundle.mjs')) {
  run('Building the JavaScript', process.execPath, 'scripts/bundle.mjs');
}
if (forTests && needsPty()) {
  run(
    'Building node-pty',
    process.execPath,
    gyp,
    'rebuild',
    '--jobs',
    'max',
    '-C',
    'node_modules/node-pty',
  );
}
if (forTests && isStale('dist/types', 'lib')) {
  run('Building the types', process.execPath, 'node_modules/typescript/bin/tsc');
}

const libraries = [
  {
    backend: 'readline',
    what: 'GNU readline',
    debian: 'libreadline8',
    mac: 'brew install readline',
  },
  { backend: 'editline', what: 'libedit', debian: 'libedit2' },
];
if (forTests) stop(libraries.filter(({ backend }) => !canOpen(backend)));
else if (!libraries.some(({ backend }) => canOpen(backend))) stop(libraries.slice(0, 1));
