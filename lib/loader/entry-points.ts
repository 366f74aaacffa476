// Built as dist/load.js, through which every entry point reaches dist/core.js.
import { type Core, type CoreMaker, loadCached, saveCache } from './code-cache';
import { claimFirst, findFirst, loadInstalled } from './copies';

/** These need no terminal, so each copy of the package keeps its own. */
const UNSHARED = ['history', 'command'];

// A bundler moves this code, and in an ES module leaves it neither a file name nor `require`.
const file = typeof __filename === 'string' ? __filename : process.argv[1];
const directory = /^(.*)[\\/]dist[\\/]load\.js$/.exec(file ?? '')?.[1];
const modules =
  process.getBuiltinModule?.('node:module') ??
  (require('node:module') as typeof import('node:module'));
const load = modules.createRequire(file?.startsWith('/') ? file : process.execPath);
const bundle = `${directory}/dist/core.js`;

const own = {
  entry,
  saveCache: (exercise: (core: Core) => Promise<void>) =>
    saveCache(load, bundle, (makeCore) => exercise(coreFrom(makeCore))),
};
if (directory === undefined) loadInstalled(load);
const firstCopy = findFirst(load, own);
if (!firstCopy && directory !== undefined) claimFirst(own);

let core: Core | undefined;
const entries = new Map<string, object>();

function coreFrom(makeCore: CoreMaker): Core {
  return makeCore(load, { directory, firstCopy }, globalThis);
}

/** An entry point's exports, as a plain object that programs can patch as they do Node's. */
function entry(name: string): object {
  if (firstCopy && !UNSHARED.includes(name)) return firstCopy.entry(name);
  let exported = entries.get(name) as Record<string, unknown> | undefined;
  if (!exported) {
    core ??= coreFrom(
      (directory && loadCached(load, bundle)) || (require('./core.js') as CoreMaker),
    );
    exported = { ...core[name]?.() };
    // Bundling renames what two modules call the same, such as `Interface`.
    for (const [key, value] of Object.entries(exported)) {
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

module.exports = own;
