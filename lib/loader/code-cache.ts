// Compiling the package takes longer than all else that it does before a first prompt, so
// installing it saves V8's compiled form beside the bundle. Without that file, as on another
// version of Node, the bundle is loaded in the ordinary way. Nothing is written at run time.
import type { Script } from 'node:vm';
import type { Installation } from '../support/installation';

export type Core = Record<string, () => object | undefined>;
/** What dist/core.js exports. */
export type CoreMaker = (load: NodeJS.Require, installation: Installation, globals: object) => Core;

type Fs = typeof import('node:fs');

/** V8 checks only the length of the source, so the name ties a cache to one state of the file. */
function cacheFile(fs: Fs, bundle: string): string {
  const changed = Math.floor(fs.statSync(bundle).mtimeMs);
  return `${bundle}-${process.versions.v8}-${process.arch}-${changed}.cache`;
}

function compile(load: NodeJS.Require, bundle: string, cachedData?: Buffer): [CoreMaker, Script] {
  // The bundle is ASCII.
  const source = (load('node:fs') as Fs).readFileSync(bundle, 'latin1');
  const vm = load('node:vm') as typeof import('node:vm');
  const script = new vm.Script(`(module) => {${source}\n}`, { filename: bundle, cachedData });
  const module: { exports?: CoreMaker } = {};
  (script.runInThisContext() as (module: object) => void)(module);
  return [module.exports as CoreMaker, script];
}

export function loadCached(load: NodeJS.Require, bundle: string): CoreMaker | undefined {
  const fs = load('node:fs') as Fs;
  // The cache is Node's, and would run outside a test runner's sandbox.
  if (process.versions.deno || Object.getPrototypeOf(fs) !== Object.prototype) return undefined;
  try {
    return compile(load, bundle, fs.readFileSync(cacheFile(fs, bundle)))[0];
  } catch {
    return undefined;
  }
}

/** Saves what V8 has compiled by the time that `exercise` is done. */
export async function saveCache(
  load: NodeJS.Require,
  bundle: string,
  exercise: (makeCore: CoreMaker) => Promise<void>,
): Promise<void> {
  const fs = load('node:fs') as Fs;
  const [makeCore, script] = compile(load, bundle);
  await exercise(makeCore);
  const file = cacheFile(fs, bundle);
  fs.writeFileSync(`${file}.new`, script.createCachedData());
  fs.renameSync(`${file}.new`, file);
}
