// Bundles lib/ into dist/core.js and writes a small file for each entry point.
// One file loads faster than fifty, and gives `import` and `require` the same instance.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { globalsPattern } from './support/globals.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));
const entries = Object.entries({
  readline: 'lib/node/readline.ts',
  promises: 'lib/node/promises.ts',
  repl: 'lib/node/repl.ts',
  register: 'lib/node/register.ts',
  command: 'lib/cli/command.ts',
  python: 'lib/python/index.ts',
  editor: 'lib/editor/index.ts',
  history: 'lib/history/index.ts',
});
/** They go in, since finding and compiling them would slow the start. */
const INCLUDED = ['node-gyp-build', 'js-tokens', 'get-east-asian-width'];
const shared = { absWorkingDir: root, bundle: true, platform: 'node', target: 'node20' };

async function compile(options) {
  const { outputFiles } = await build({ ...shared, ...options, write: false });
  return outputFiles[0].text.replace(/^"use strict";/, '');
}

function licenceOf(name) {
  const folder = join(root, 'node_modules', name);
  return readFileSync(
    join(
      folder,
      readdirSync(folder).find((file) => /^license$/i.test(file)),
    ),
  );
}

function save(name, lines, mode = 0o644) {
  mkdirSync(join(root, 'dist'), { recursive: true });
  writeFileSync(join(root, 'dist', name), `${lines.join('\n')}\n`, { mode });
}

const core = await compile({
  stdin: {
    contents: entries
      .map(([name, source]) => `exports.${name} = () => require('./${source}');`)
      .join('\n'),
    resolveDir: root,
  },
  // Names stay, for stack traces, and lines stay short, since Node prints the one that threw.
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 120,
  alias: { fs: './lib/loader/forgiving-fs.ts' },
  define: { __webpack_require__: 'undefined' },
});
// With `require` as a parameter, a program's bundler leaves what is loaded here alone.
const coreGlobals = globalsPattern(core, ['require', 'INSTALLATION', 'exports']);
save('core.js', [
  "'use strict';",
  `module.exports = (function (require, INSTALLATION, ${coreGlobals}) {`,
  'const exports = {};',
  core,
  'return exports;',
  '});',
  ...INCLUDED.map((name) => `/*! Includes ${name}.\n\n${licenceOf(name)}*/`),
]);

const loader = await compile({
  entryPoints: ['lib/loader/entry-points.ts'],
  external: ['./core.js'],
  logOverride: { 'commonjs-variable-in-esm': 'silent' },
});
const loaderGlobals = globalsPattern(loader, ['require', 'module', '__filename']);
save('load.js', ["'use strict';", `((${loaderGlobals}) => {`, loader, '})(globalThis);']);

const { metafile } = await build({
  ...shared,
  entryPoints: Object.fromEntries(entries),
  format: 'esm',
  outdir: 'dist',
  metafile: true,
  write: false,
});

// NODE_OPTIONS preloads this into every Node there is, so it is old syntax, and never throws.
const REGISTER = `try {
  if (parseInt(process.versions.node, 10) >= 20) require('./load.js').entry('register');
} catch (error) {
  if (error.code !== 'ERR_ACCESS_DENIED') process.emitWarning(error);
}`;

for (const [name] of entries) {
  const names = metafile.outputs[`dist/${name}.js`].exports.filter((each) => each !== 'default');
  const lines = [
    ...(name === 'command' ? ['#!/usr/bin/env node'] : []),
    "'use strict';",
    name === 'register' ? REGISTER : `module.exports = require('./load.js').entry('${name}');`,
    // Never run: it is how Node's `import` learns the names.
    ...(names.length > 0 ? [`0 && (module.exports = { ${names.join(', ')} });`] : []),
  ];
  save(`${name}.js`, lines, name === 'command' ? 0o755 : undefined);
}

execFileSync(process.execPath, [join(root, 'scripts/code-cache.mjs')], { stdio: 'inherit' });
