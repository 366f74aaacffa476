/** How a copy of the package hands out its entry points, to programs and to other copies. */
export interface Copy {
  entry(name: string): object;
}

/** What the loader knows about this copy of the package. */
export interface Installation extends Copy {
  /** The package's folder, unless a bundler has taken the code out of it. */
  directory: string | undefined;
  /** The copy that was loaded first and does all the reading, unless it is this one. */
  firstCopy: Copy | undefined;
  modules: Pick<typeof import('node:module'), 'syncBuiltinESMExports'>;
  /** Node's own `require`, which no bundler has changed. */
  load: (id: string) => unknown;
}

/** A parameter of the function that scripts/bundle.mjs wraps around the bundle. */
declare const INSTALLATION: Installation;

export const installation = INSTALLATION;
