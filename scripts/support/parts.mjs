// Cuts lib/ into parts, so that a program parses only the code that it runs.
import { build } from 'esbuild';

/** Every program loads these, so they stand in dist/load.js itself. */
export const BUILT_IN = [
  [
    'lib/support/lazy.ts',
    'lib/support/installation.ts',
    'lib/support/permissions.ts',
    'lib/history/keeping-out.ts',
  ],
  ['lib/node/readline.ts', 'lib/node/repls.ts'],
  ['lib/node/register.ts'],
];
/** A module that several parts need goes to the first. */
const FIRST = [
  ...BUILT_IN,
  ['lib/editor/engine.ts'],
  ['lib/node/served.ts'],
  ['lib/display/painters.ts'],
  ['lib/native/libedit/library.ts'],
  ['lib/completion/completers.ts', 'lib/completion/file-names.ts', 'lib/completion/word.ts'],
  ['lib/line/commands/index.ts'],
  ['lib/editor/check-options.ts'],
  ['lib/editor/line-editor.ts', 'lib/editor/history-hint.ts'],
  ['lib/history/store.ts'],
];

export const nameOf = (file) =>
  file.replace(/^(?:lib|.*node_modules)\/|(?:\/index)?\.[jt]s$/g, '').replaceAll('/', '-');

/**
 * Returns the graph of imports, and for each module the name of its part. A part is a module that
 * is an entry point or is loaded late by `require`, with all that it imports and no earlier part has.
 */
export async function planParts(options, entryPoints) {
  const { metafile } = await build({
    ...options,
    entryPoints,
    outdir: 'dist',
    format: 'esm',
    metafile: true,
    write: false,
  });
  const { inputs } = metafile;
  const importsOf = (file) => inputs[file].imports.filter(({ external }) => !external);
  const isLate = (file, { kind }) => kind === 'require-call' && file.startsWith('lib/');
  const late = Object.keys(inputs).flatMap((file) =>
    importsOf(file)
      .filter((each) => isLate(file, each))
      .map(({ path }) => path),
  );
  const partOf = new Map();
  const claim = (file, part) => {
    if (partOf.has(file)) return;
    partOf.set(file, part);
    for (const each of importsOf(file)) if (!isLate(file, each)) claim(each.path, part);
  };
  for (const roots of [
    ...FIRST,
    ...[...late, ...Object.values(entryPoints)].map((file) => [file]),
  ]) {
    for (const file of roots) claim(file, nameOf(roots[0]));
  }
  // A part runs whole, and loading an entry point has effects.
  for (const [file, part] of partOf) {
    for (const { path } of importsOf(file)) {
      const owner = Object.values(entryPoints).find((entry) => nameOf(entry) === partOf.get(path));
      if (owner && owner !== path && partOf.get(path) !== part && !BUILT_IN.flat().includes(owner))
        throw new Error(`${file} would load ${owner}. Give ${path} a place in FIRST.`);
    }
  }
  return { metafile, partOf, importsOf, isLate };
}
