// Compiling a part takes longer than running it, so installing the package saves V8's compiled form
// beside each. Without that file, as on another version of Node, the part is compiled as usual.
// Nothing is written at run time.
import type { Script } from 'node:vm';
import type { Installation } from '../support/installation';

/** What a file in dist/parts/ exports. It returns modules by their ids. */
export type PartMaker = (
  load: (id: string) => unknown,
  installation: Installation,
  globals: object,
) => Record<string, unknown>;

type Fs = typeof import('node:fs');

/** Compiles parts by the shortest way, which is for Node itself and outside any sandbox. */
export class PartCompiler {
  private readonly scripts = new Map<string, Script>();

  private constructor(
    private readonly fs: Fs,
    private readonly vm: typeof import('node:vm'),
  ) {}

  static ifUsable(load: NodeJS.Require): PartCompiler | undefined {
    const fs = load('node:fs') as Fs;
    const isNode = !process.versions.deno && !process.versions.bun;
    if (!isNode || Object.getPrototypeOf(fs) !== Object.prototype) return undefined;
    // A copy, since a program may replace these functions before a part is needed.
    const { existsSync, readFileSync, statSync } = fs;
    const own = Object.assign(Object.create(fs) as Fs, { existsSync, readFileSync, statSync });
    return new PartCompiler(own, load('node:vm') as typeof import('node:vm'));
  }

  compile(file: string): PartMaker {
    const { fs } = this;
    const cache = this.cacheOf(file);
    const cachedData = fs.existsSync(cache) ? fs.readFileSync(cache) : undefined;
    // A part is ASCII.
    const source = `(function (module) {${fs.readFileSync(file, 'latin1')}\n})`;
    const script = new this.vm.Script(source, { filename: file, cachedData });
    const module: { exports?: PartMaker } = {};
    (script.runInThisContext() as (module: object) => void)(module);
    this.scripts.set(file, script);
    return module.exports as PartMaker;
  }

  /** Saves what V8 has compiled so far. */
  save(): void {
    for (const [file, script] of this.scripts) {
      const cache = this.cacheOf(file);
      this.fs.writeFileSync(`${cache}.new`, script.createCachedData());
      this.fs.renameSync(`${cache}.new`, cache);
    }
  }

  /** V8 checks only the length of the source, so the name ties a cache to one state of the file. */
  private cacheOf(file: string): string {
    const changed = Math.floor(this.fs.statSync(file).mtimeMs);
    return `${file}-${process.versions.v8}-${process.arch}-${changed}.cache`;
  }
}
