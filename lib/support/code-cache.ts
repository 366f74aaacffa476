// Compiling the package takes longer than all else that it does before a first prompt, so
// installing it saves V8's compiled form beside the bundle. Without that file, as on another
// version of Node, the bundle is loaded in the ordinary way. Nothing is written at run time.
import type { Script } from 'node:vm';

const fs = require('node:fs') as typeof import('node:fs');

export type Core = Record<string, () => object | undefined>;
type Wrapper = (exports: Core, load: NodeJS.Require, directory: string) => void;

const BUNDLE = `${__dirname}/core.js`;

/** V8 checks only the length of the source, so the name ties a cache to one state of the file. */
function cacheFile(): string {
  const changed = Math.floor(fs.statSync(BUNDLE).mtimeMs);
  return `${__dirname}/core-${process.versions.v8}-${process.arch}-${changed}.cache`;
}

function compile(cachedData?: Buffer): { core: Core; script: Script } {
  // The bundle is ASCII.
  const source = `(function (exports, require, __dirname) {${fs.readFileSync(BUNDLE, 'latin1')}\n})`;
  const vm = require('node:vm') as typeof import('node:vm');
  const script = new vm.Script(source, { filename: BUNDLE, cachedData });
  const core = {};
  (script.runInThisContext() as Wrapper)(core, require, __dirname);
  return { core, script };
}

export function loadCore(): Core {
  let cachedData: Buffer | undefined;
  try {
    // A test runner's sandbox has globals of its own, which only its `require` provides.
    if (Object.getPrototypeOf(fs) === Object.prototype) cachedData = fs.readFileSync(cacheFile());
  } catch {
    // There is none, or a bundler has moved this file.
  }
  return cachedData ? compile(cachedData).core : (require('./core.js') as Core);
}

/** Saves what V8 has compiled by the time that `exercise` is done. */
export async function saveCache(exercise: (core: Core) => Promise<void>): Promise<void> {
  const { core, script } = compile();
  await exercise(core);
  const file = cacheFile();
  fs.writeFileSync(`${file}.new`, script.createCachedData());
  fs.renameSync(`${file}.new`, file);
}
