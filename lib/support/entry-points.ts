// Built as dist/load.js, through which every entry point reaches dist/core.js.
import { type Core, loadCore, saveCache } from './code-cache';

let core: Core | undefined;
const entries = new Map<string, object>();

/** An entry point's exports, as a plain object that programs can patch as they do Node's. */
function entry(name: string): object {
  let exported = entries.get(name) as Record<string, unknown> | undefined;
  if (!exported) {
    exported = { ...(core ??= loadCore())[name]?.() };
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

module.exports = { entry, saveCache };
