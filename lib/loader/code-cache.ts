// Compiling the bundle takes longer than running it, so installing the package saves V8's compiled
// form beside it. Without that file, as on another version of Node, the bundle is compiled as usual.
// Nothing is written at run time.

type Fs = typeof import('node:fs');

export interface CompiledFile {
  exports: unknown;
  /** Saves what V8 has compiled so far. */
  saveCache(): void;
}

/** Loads a file with its code cache. Returns nothing on another runtime, or in a test's sandbox. */
export function loadWithCache(load: NodeJS.Require, file: string): CompiledFile | undefined {
  const fs = load('node:fs') as Fs;
  const isNode = !process.versions.deno && !process.versions.bun;
  if (!isNode || Object.getPrototypeOf(fs) !== Object.prototype) return undefined;
  // V8 checks only the length of the source, so the name ties a cache to one state of the file.
  const changed = Math.floor(fs.statSync(file).mtimeMs);
  const cache = `${file}-${process.versions.v8}-${process.arch}-${changed}.cache`;
  const cachedData = fs.existsSync(cache) ? fs.readFileSync(cache) : undefined;
  // The bundle is ASCII.
  const source = `(function (module) {${fs.readFileSync(file, 'latin1')}\n})`;
  const { Script } = load('node:vm') as typeof import('node:vm');
  const script = new Script(source, { filename: file, cachedData });
  const module = {
    exports: undefined,
    saveCache(): void {
      fs.writeFileSync(`${cache}.new`, script.createCachedData());
      fs.renameSync(`${cache}.new`, cache);
    },
  };
  (script.runInThisContext() as (module: object) => void)(module);
  return module;
}
