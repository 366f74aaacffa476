// Built as dist/load.js, through which every entry point reaches the parts of the package.
import type { Installation } from '../support/installation';
import { pendingRegister } from '../support/pending-register';
import { PartCompiler, type PartMaker } from './code-cache';
import { claimFirst, findFirst, loadInstalled } from './copies';

type Modules = typeof import('node:module');

/** What scripts/bundle.mjs gives this file. A module's id is `#part/name`. */
declare const BUILD: {
  /** Every global that any part uses, as it was before a REPL's code could change it. */
  globals: object;
  entries: Record<string, string>;
  builtIn: Record<string, PartMaker>;
  /** By `require`, which a bundler or a test runner can follow. */
  parts: Record<string, () => PartMaker>;
};

/** These need no terminal, so each copy of the package keeps its own. */
const UNSHARED = ['history', 'command'];

// A bundler moves this code, and in an ES module leaves it neither a file name nor `require`.
const file = typeof __filename === 'string' ? __filename : process.argv[1];
const directory = /^(.*)[\\/]dist[\\/]load\.js$/.exec(file ?? '')?.[1];
// `node:module` takes a while to load, and on Node itself a module's class has all that is needed.
const ownClass = directory === undefined ? undefined : (module.constructor as Partial<Modules>);
const modules = ownClass?.createRequire
  ? (ownClass as Modules)
  : (process.getBuiltinModule?.('node:module') ?? (require('node:module') as Modules));
const load = modules.createRequire(file?.startsWith('/') ? file : process.execPath);

const compiler = directory === undefined ? undefined : PartCompiler.ifUsable(load);

const own = { entry, saveCache: () => compiler?.save() };
if (directory === undefined) loadInstalled(load);
const firstCopy = findFirst(load, own);
if (!firstCopy && directory !== undefined) claimFirst(own);

const installation: Installation = { directory, firstCopy, modules, load };
const loaded = new Map<string, unknown>();
const entries = new Map<string, object>();

function loadPart(name: string): void {
  const make =
    BUILD.builtIn[name] ??
    compiler?.compile(`${directory}/dist/parts/${name}.js`) ??
    BUILD.parts[name]?.();
  const modules = make?.(moduleFor, installation, BUILD.globals) ?? {};
  for (const id of Object.keys(modules)) loaded.set(id, modules[id]);
}

/** The `require` of every part. */
function moduleFor(id: string): unknown {
  if (loaded.has(id)) return loaded.get(id);
  if (id.startsWith('#')) loadPart(id.slice(1, id.indexOf('/')));
  else loaded.set(id, load(id));
  return loaded.get(id);
}

/** An entry point's exports, as a plain object that programs can patch as they do Node's. */
function entry(name: string): object {
  if (name !== 'history') pendingRegister()?.();
  if (firstCopy && !UNSHARED.includes(name)) return firstCopy.entry(name);
  let exported = entries.get(name) as Record<string, unknown> | undefined;
  if (!exported) {
    exported = { ...(moduleFor(BUILD.entries[name] ?? '') as object) };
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
