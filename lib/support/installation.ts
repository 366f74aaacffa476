/** How a copy of the package hands out its entry points, to programs and to other copies. */
export interface Copy {
  entry(name: string): object;
}

/** Where this copy stands in the process. */
export interface Installation {
  /** The package's folder, unless a bundler has taken the code out of it. */
  directory: string | undefined;
  /** The copy that was loaded first and does all the reading, unless it is this one. */
  firstCopy: Copy | undefined;
}

/** A parameter of the function that scripts/bundle.mjs wraps round dist/core.js. */
declare const INSTALLATION: Installation;

export const installation = INSTALLATION;
