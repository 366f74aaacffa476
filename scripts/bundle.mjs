// Bundles lib/ into dist/core.js and writes a small file for each entry point.
// One file loads faster than fifty, and gives `import` and `require` the same instance.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const root = fileURLToPath(new URL('..', import.meta.url));
const entries = Object.entries({
  readline: 'lib/node/readline.ts',
  promises: 'lib/node/promises.ts',
  repl: 'lib/node/repl.ts',
  register: 'lib/node/register.ts',
  command: 'lib/node/command.ts',
  python: 'lib/python/index.ts',
  editor: 'lib/editor/index.ts',
  history: 'lib/history/index.ts',
});
const LICENCE = join(root, 'node_modules/node-gyp-build/LICENSE');
const shared = {
  absWorkingDir: root,
  bundle: true,
  platform: 'node',
  target: 'node20',
  // node-gyp-build goes in, since finding and compiling it would add a third to the start-up.
  external: ['js-tokens'],
};

await build({
  ...shared,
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
  footer: { js: `/*! Includes node-gyp-build.\n\n${readFileSync(LICENCE, 'utf8')}*/` },
  outfile: 'dist/core.js',
});

await build({
  ...shared,
  entryPoints: ['lib/support/entry-points.ts'],
  external: ['./core.js'],
  logOverride: { 'commonjs-variable-in-esm': 'silent' },
  outfile: 'dist/load.js',
});

const { metafile } = await build({
  ...shared,
  entryPoints: Object.fromEntries(entries),
  format: 'esm',
  outdir: 'dist',
  metafile: true,
  write: false,
});

mkdirSync(join(root, 'dist'), { recursive: true });
for (const [name] of entries) {
  const names = metafile.outputs[`dist/${name}.js`].exports.filter((each) => each !== 'default');
  const lines = [
    ...(name === 'command' ? ['#!/usr/bin/env node'] : []),
    "'use strict';",
    `module.exports = require('./load.js').entry('${name}');`,
    // Never run: it is how Node's `import` learns the names.
    ...(names.length > 0 ? [`0 && (module.exports = { ${names.join(', ')} });`] : []),
  ];
  writeFileSync(join(root, `dist/${name}.js`), `${lines.join('\n')}\n`, {
    mode: name === 'command' ? 0o755 : 0o644,
  });
}

execFileSync(process.execPath, [join(root, 'scripts/code-cache.mjs')], { stdio: 'inherit' });
