// Bundles lib/ into dist/load.js and dist/parts/, and writes a small file for each entry point.
// Those give `import` and `require` the same instance.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { globalsPattern } from './support/globals.mjs';
import { BUILT_IN, nameOf, planParts } from './support/parts.mjs';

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
/** They go in, so that they take their globals as the rest does. */
const INCLUDED = ['node-gyp-build', 'js-tokens', 'get-east-asian-width', 'acorn'];
const shared = {
  absWorkingDir: root,
  bundle: true,
  platform: 'node',
  target: 'node20',
  alias: { fs: './lib/loader/forgiving-fs.ts' },
  define: { __webpack_require__: 'undefined' },
};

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
  mkdirSync(join(root, 'dist/parts'), { recursive: true });
  writeFileSync(join(root, 'dist', name), `${lines.join('\n')}\n`, { mode });
}

const { metafile, partOf, importsOf, isLate } = await planParts(
  shared,
  Object.fromEntries(entries),
);
const idOf = (file) => `#${partOf.get(file)}/${nameOf(file)}`;
/** The imports of a file that go through the `require` of lib/loader/. */
const linksOf = (file) =>
  importsOf(file).filter(
    (each) => isLate(file, each) || partOf.get(each.path) !== partOf.get(file),
  );
const linked = new Set([
  ...entries.map(([, file]) => file),
  ...[...partOf.keys()].flatMap(linksOf).map(({ path }) => path),
]);

const linking = {
  name: 'parts',
  setup: (esbuild) =>
    esbuild.onResolve({ filter: /./ }, ({ importer, path }) => {
      const file = relative(root, importer);
      const link = partOf.has(file) && linksOf(file).find(({ original }) => original === path);
      return link ? { path: idOf(link.path), external: true } : undefined;
    }),
};

/** A statement that hands a module to other parts. */
function handOut(file, index) {
  return metafile.inputs[file].format === 'cjs'
    ? `EXPORTS['${idOf(file)}'] = require('./${file}');`
    : `import * as module${index} from './${file}'; EXPORTS['${idOf(file)}'] = { ...module${index} };`;
}

const code = new Map();
for (const part of new Set(partOf.values())) {
  const contents = [...linked]
    .filter((file) => partOf.get(file) === part)
    .map(handOut)
    .join('\n');
  // Names stay, for stack traces, and lines stay short, since Node prints the one that threw.
  const small = { minifyWhitespace: true, minifySyntax: true, lineLimit: 120 };
  code.set(
    part,
    await compile({ ...small, stdin: { contents, resolveDir: root }, plugins: [linking] }),
  );
}

// With `require` as a parameter, a program's bundler leaves what is loaded in a part alone.
const globalsOf = (text) => globalsPattern(text, ['require', 'INSTALLATION', 'EXPORTS']);
const wrapped = (text) =>
  `(function (require, INSTALLATION, ${globalsOf(text)}) {\nconst EXPORTS = {};\n${text}return EXPORTS;\n})`;

const laterParts = [...code];
const builtInParts = laterParts.splice(0, BUILT_IN.length);
rmSync(join(root, 'dist/parts'), { recursive: true, force: true });
for (const [part, text] of laterParts) {
  const holds = (name) =>
    [...partOf].some(([file, owner]) => owner === part && file.includes(`node_modules/${name}/`));
  const licences = INCLUDED.filter(holds).map(
    (name) => `/*! Includes ${name}.\n\n${licenceOf(name)}*/`,
  );
  save(`parts/${part}.js`, ["'use strict';", `module.exports = ${wrapped(text)};`, ...licences]);
}

const loader = await compile({
  entryPoints: ['lib/loader/entry-points.ts'],
  logOverride: { 'commonjs-variable-in-esm': 'silent' },
});
const everyGlobal = globalsOf([...code.values()].map((text) => `{${text}}`).join(''));
save('load.js', [
  "'use strict';",
  `((${globalsPattern(loader, ['require', 'module', '__filename', 'BUILD'])}, BUILD) => {`,
  loader,
  '})(globalThis, {',
  `globals: ((${everyGlobal}) => (${everyGlobal}))(globalThis),`,
  `entries: ${JSON.stringify(Object.fromEntries(entries.map(([name, file]) => [name, idOf(file)])))},`,
  'builtIn: {',
  ...builtInParts.map(([part, text]) => `'${part}': ${wrapped(text).slice(1, -1)},`),
  '}, parts: {',
  ...laterParts.map(([part]) => `'${part}': () => require('./parts/${part}.js'),`),
  '} });',
]);

// NODE_OPTIONS preloads this into every Node there is, so it is old syntax, and never throws.
const register = await compile({
  entryPoints: ['lib/loader/register.ts'],
  external: ['./load.js'],
  target: 'es2015',
  logOverride: { 'commonjs-variable-in-esm': 'silent' },
});
const REGISTER = `if (parseInt(process.versions.node, 10) >= 20) {\n${register}}`;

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
