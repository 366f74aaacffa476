// Built as dist/load.js, through which every entry point loads dist/core.js.
//
// Compiling the package takes longer than all else that it does before a first prompt, so
// installing it saves V8's compiled form beside the bundle. Without that file, as on another
// version of Node, the bundle is loaded in the ordinary way. Nothing is written at run time.
import type { Script } from 'node:vm';

const fs = require('node:fs') as typeof import('node:fs');

type Core = Record<string, () => object | undefined>;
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

function load(): Core {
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
async function saveCache(exercise: (core: Core) => Promise<void>): Promise<void> {
  const { core, script } = compile();
  await exercise(core);
  const file = cacheFile();
  fs.writeFileSync(`${file}.new`, script.createCachedData());
  fs.renameSync(`${file}.new`, file);
}

let loaded: Core | undefined;
const entries = new Map<string, object>();

/** An entry point's exports, as a plain object that programs can patch as they do Node's. */
function entry(name: string): object {
  let exported = entries.get(name);
  if (!exported) {
    exported = { ...(loaded ??= load())[name]?.() };
    // Bundling renames what two modules call the same, such as `Interface`.
    for (const [key, value] of Object.entries(exported as Record<string, unknown>)) {
      if (typeof value === 'function' && /\d$|^_/.test(value.name)) {
        Object.defineProperty(value, 'name', { value: key });
      }
    }
    // As in Node, `readline.promises` is the very object that its own entry point gives.
    if ('promises' in exported) exported.promises = entry('promises');
    entries.set(name, exported);
  }
  return exported;
}

module.exports = { entry, saveCache };
