// Bundles lib/ into dist/core.js and writes a small file for each entry point.
// One file loads faster than fifty, and gives `import` and `require` the same instance.
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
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
}).filter(([, source]) => existsSync(join(root, source)));
const shared = {
  absWorkingDir: root,
  bundle: true,
  platform: 'node',
  target: 'node20',
  packages: 'external',
};

await build({
  ...shared,
  stdin: {
    contents: entries
      .map(([name, source]) => `exports.${name} = () => require('./${source}');`)
      .join('\n'),
    resolveDir: root,
  },
  outfile: 'dist/core.js',
});

const { metafile } = await build({
  ...shared,
  entryPoints: Object.fromEntries(entries),
  format: 'esm',
  outdir: 'dist',
  metafile: true,
  write: false,
});

/** `readline.promises` is the very object that its own entry point gives, as in Node. */
const valueOf = (name) => (name === 'promises' ? "require('./promises.js')" : `entry.${name}`);

mkdirSync(join(root, 'dist'), { recursive: true });
for (const [name] of entries) {
  const names = metafile.outputs[`dist/${name}.js`].exports;
  const load = `require('./core.js').${name}();`;
  const lines = [
    ...(name === 'command' ? ['#!/usr/bin/env node'] : []),
    "'use strict';",
    names.length > 0 ? `const entry = ${load}` : load,
    // Plain assignments are what Node's `import` recognises as named exports.
    ...names.map((exported) => `exports.${exported} = ${valueOf(exported)};`),
  ];
  writeFileSync(join(root, `dist/${name}.js`), `${lines.join('\n')}\n`, {
    mode: name === 'command' ? 0o755 : 0o644,
  });
}
