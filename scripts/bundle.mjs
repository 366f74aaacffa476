// Bundles lib/ into dist/bundle.js, and writes its loader and a small file for each entry point.
// Those give `import` and `require` the same instance.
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
const shared = {
  absWorkingDir: root,
  bundle: true,
  platform: 'node',
  target: 'node20',
  alias: { fs: './lib/loader/forgiving-fs.ts' },
  define: { __webpack_require__: 'undefined' },
  logOverride: { 'commonjs-variable-in-esm': 'silent' },
};

async function compile(options) {
  const { outputFiles } = await build({ ...shared, ...options, write: false });
  return outputFiles[0].text.replace(/^"use strict";/, '');
}

function licenceOf(name) {
  const folder = join(root, 'node_modules', name);
  const file = readdirSync(folder).find((each) => /^license$/i.test(each));
  return `/*! Includes ${name}.\n\n${readFileSync(join(folder, file))}*/`;
}

function save(name, lines, mode = 0o644) {
  mkdirSync(join(root, 'dist'), { recursive: true });
  writeFileSync(join(root, 'dist', name), `${lines.join('\n')}\n`, { mode });
}

/** Compiles `contents` into the body of a function that returns what it assigns to `EXPORTS`. */
async function compileBody(contents, options) {
  // Names stay, for stack traces, and lines stay short, since Node prints the one that threw.
  const small = { minifyWhitespace: true, lineLimit: 120 };
  const code = await compile({ ...small, ...options, stdin: { contents, resolveDir: root } });
  // With `require` as a parameter, a program's bundler leaves what this code loads alone.
  const globals = globalsPattern(code, ['require', 'INSTALLATION', 'EXPORTS']);
  return `(function (require, INSTALLATION, ${globals}) {\nlet EXPORTS;\n${code}return EXPORTS;\n})`;
}

// An entry point's module runs only when a program asks for it, since some have effects.
const table = entries.map(([name, file]) => `${name}: () => require('./${file}')`);
const parserApart = {
  name: 'acorn',
  setup: (esbuild) =>
    esbuild.onResolve({ filter: /^acorn$/ }, () => ({ path: './acorn.js', external: true })),
};
save('bundle.js', [
  "'use strict';",
  `module.exports = ${await compileBody(`EXPORTS = { ${table} };`, { plugins: [parserApart] })};`,
  ...['node-gyp-build', 'js-tokens', 'get-east-asian-width'].map(licenceOf),
]);

// Only the command loads the parser, as it starts.
save('acorn.js', [
  "'use strict';",
  `module.exports = ${await compileBody("EXPORTS = require('acorn');")}(null, null, globalThis);`,
  licenceOf('acorn'),
]);

const loader = await compile({
  entryPoints: ['lib/loader/entry-points.ts'],
  external: ['./bundle.js'],
});
save('load.js', [
  "'use strict';",
  `((${globalsPattern(loader, ['require', 'module', '__filename'])}) => {`,
  loader,
  '})(globalThis);',
]);

// NODE_OPTIONS preloads this into every Node there is, so it is old syntax, and never throws.
const register = await compile({
  entryPoints: ['lib/loader/register.ts'],
  external: ['./load.js'],
  target: 'es2015',
});
const REGISTER = `if (parseInt(process.versions.node, 10) >= 20) {\n${register}}`;

const { metafile } = await build({
  ...shared,
  entryPoints: Object.fromEntries(entries),
  outdir: 'dist',
  format: 'esm',
  metafile: true,
  write: false,
});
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
