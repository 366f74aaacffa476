// Makes a checkout ready to run: checks the system, then installs and builds whatever is stale.
// With --tests it also provides what only the tests need.
import { join } from 'node:path';
import { compile, installPackages, isStale, ROOT, step, stopFor } from './support/project.mjs';
import { lacks, missingBuildTools, succeeds } from './support/toolchain.mjs';

const LIBRARIES = [
  {
    backend: 'readline',
    what: 'GNU readline',
    debian: 'libreadline8',
    mac: 'brew install readline',
  },
  { backend: 'editline', what: 'libedit', debian: 'libedit2' },
];

const evaluates = (source, env) => succeeds(process.execPath, ['-e', source], { cwd: ROOT, env });

function cannotOpen({ backend }, file) {
  const env = { ...process.env, READLINE_NATIVE_BACKEND: backend, READLINE_NATIVE_LIBRARY: file };
  return !evaluates("new (require('./dist/editor.js').LineEditor)().close()", env);
}

/** A library that READLINE_NATIVE_LIBRARY names stands in for the system's of the same kind. */
function isMissing(library) {
  const own = process.env.READLINE_NATIVE_LIBRARY;
  return cannotOpen(library, '') && (!own || cannotOpen(library, own));
}

function build() {
  const needsAddon = isStale('build/Release/readline_native.node', 'src-native', 'binding.gyp');
  if (needsAddon) stopFor(missingBuildTools());
  installPackages();
  if (needsAddon) compile('Building the addon', ROOT);
  if (isStale('dist/load.js', 'lib', 'scripts/bundle.mjs', 'scripts/support')) {
    step('Building the JavaScript', [process.execPath, 'scripts/bundle.mjs']);
  }
  // A build that does not load must not pass for a missing library.
  const load = "require('./dist/editor.js'); require('node-gyp-build')('.')";
  if (!evaluates(load)) step('Loading the build', [process.execPath, '-e', load]);
}

function missingTestTools() {
  const python = { what: "Python 3's readline module", debian: 'python3' };
  return [
    ...(lacks('bash') ? [{ what: 'bash', debian: 'bash' }] : []),
    ...(succeeds('python3', ['-c', 'import readline']) ? [] : [python]),
  ];
}

function buildForTests() {
  // Starting a program is the test: the prebuilt helper for macOS loads, but is not executable.
  if (!evaluates("require('node-pty').spawn('true', [])")) {
    stopFor(missingBuildTools());
    compile('Building node-pty', join(ROOT, 'node_modules/node-pty'));
  }
  if (isStale('dist/types', 'lib', 'tsconfig.json')) {
    step('Building the types', [process.execPath, 'node_modules/typescript/bin/tsc']);
  }
}

build();
if (process.argv.includes('--tests')) {
  stopFor([...missingTestTools(), ...LIBRARIES.filter(isMissing)]);
  buildForTests();
} else if (LIBRARIES.every(isMissing)) {
  stopFor(LIBRARIES.slice(0, 1));
}
