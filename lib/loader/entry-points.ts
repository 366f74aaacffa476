// Built as dist/load.js. Every entry point gets its exports here, from the one bundle.
import type { Installation } from '../support/installation';
import { pendingRegister } from '../support/pending-register';
import { type CompiledFile, loadWithCache } from './code-cache';
import { claimFirst, findFirst, loadInstalled } from './copies';

type Modules = typeof import('node:module');
type Load = (id: string) => unknown;

/** What dist/bundle.js exports. It returns a function for each entry point, which runs its module. */
type Bundle = (
  load: Load,
  installation: Installation,
  globals: object,
) => Record<string, () => object>;

/** These need no terminal, so each copy of the package keeps its own. */
const UNSHARED = ['history', 'command'];

// A bundler moves this code, and in an ES module leaves it neither a file name nor `require`.
const file = typeof __filename === 'string' ? __filename : process.argv[1];
const directory = /^(.*)[\\/]dist[\\/]load\.js$/.exec(file ?? '')?.[1];
// `node:module` is slow to load, and on Node `module.constructor` has all that is needed.
const ownClass = directory === undefined ? undefined : (module.constructor as Partial<Modules>);
const modules = ownClass?.createRequire
  ? (ownClass as Modules)
  : (process.getBuiltinModule?.('node:module') ?? (require('node:module') as Modules));
const load = modules.createRequire(file?.startsWith('/') ? file : process.execPath);

const own = { entry, saveCache: () => compiled?.saveCache() };
if (directory === undefined) loadInstalled(load);
const firstCopy = findFirst(load, own);
if (!firstCopy && directory !== undefined) claimFirst(own);

const entries = new Map<string, object>();
const builtIns = new Map<string, unknown>();
let compiled: CompiledFile | undefined;
let entryModules: ReturnType<Bundle> | undefined;

/** The bundle's `require`. It caches Node's modules, which the bundle requires many times. */
function loadOnce(id: string): unknown {
  if (!builtIns.has(id)) builtIns.set(id, load(id));
  return builtIns.get(id);
}

function runBundle(): ReturnType<Bundle> {
  if (directory !== undefined) compiled = loadWithCache(load, `${directory}/dist/bundle.js`);
  // A program's bundler or test runner can follow this `require`.
  const bundle = (compiled?.exports ?? require('./bundle.js')) as Bundle;
  return bundle(loadOnce, { directory, firstCopy, modules, load, entry }, globalThis);
}

/**
 * Returns an entry point's exports, as a plain object that programs can patch as they do Node's.
 */
function entry(name: string): object {
  if (name !== 'history') pendingRegister()?.();
  if (firstCopy && !UNSHARED.includes(name)) return firstCopy.entry(name);
  let exported = entries.get(name) as Record<string, unknown> | undefined;
  if (!exported) {
    exported = { ...(entryModules ??= runBundle())[name]?.() };
    // esbuild renames a function whose name two modules use, such as `words`. This restores it.
    for (const [key, value] of Object.entries(exported)) {
      if (typeof value === 'function' && /\d$|^_/.test(value.name)) {
        Object.defineProperty(value, 'name', { value: key });
      }
    }
    // As in Node, `readline.promises` is the same object that its own entry point exports.
    if ('promises' in exported) exported.promises = entry('promises');
    entries.set(name, exported);
  }
  return exported;
}

module.exports = own;
