import { type Addon, loadAddon } from '../native/addon';
import { oneOf } from '../support/check';
import { codedError, codeOf, messageOf } from '../support/errors';
import { installation } from '../support/installation';
import { denoDenies, env } from '../support/permissions';
import { warnOnce } from '../support/warn';
import type { Backend, Engine, LibraryBackend } from './engine';
import { GnuEngine } from './gnu/engine';
import { installEither, installTools } from './install-advice';
import { LibeditEngine } from './libedit/engine';

/** Why no library is in use, and how to get one. */
export interface UnavailableReason {
  cause: string;
  cure: string;
}

export type Selection =
  | { library: Engine; file: string; fallback?: undefined }
  | { library?: undefined; file?: undefined; fallback: UnavailableReason };

const LIBRARY_FILES: Record<LibraryBackend, string[]> =
  process.platform === 'darwin'
    ? {
        readline: ['/opt/homebrew/opt/readline', '/usr/local/opt/readline', '/opt/local'].map(
          (prefix) => `${prefix}/lib/libreadline.8.dylib`,
        ),
        editline: ['/usr/lib/libedit.3.dylib'],
      }
    : {
        readline: ['libreadline.so.8', 'libreadline.so.7'],
        editline: ['libedit.so.2', 'libedit.so.0'],
      };

const IN_WORKER = {
  cause: 'a library works on the main thread only',
  cure: 'read on the main thread',
};
const ON_WINDOWS = { cause: 'neither GNU readline nor libedit runs on Windows', cure: 'use WSL' };
const BUNDLED = {
  cause: 'readline-native was put into a bundle, which cannot hold its addon',
  cure:
    'install readline-native beside the bundle, and mark it external (esbuild: ' +
    "--external:readline-native; webpack: externals: [/^readline-native/], externalsType: 'node-commonjs')",
};
const DENIED_BY_NODE = {
  cause: "Node's options forbid addons",
  cure: 'run with --allow-addons, and without --no-addons',
};
const DENIED_BY_DENO = {
  cause: "Deno's permissions forbid loading the addon",
  cure: 'run with --allow-ffi --allow-read --allow-env --allow-sys',
};
const TAKEN_OVER = {
  cause: 'a later load of readline-native in this process has taken the library',
  cure: 'read through that later load',
};

const GIVE_UP = Symbol.for('readline-native.giveUp');

/** These callbacks run before another load of the package takes over the library. */
export const beforeTakeOver = new Set<() => void>();
let selection: Selection | undefined;
/** The addon loads with the package, whose folder may be gone or mocked by the first prompt. */
const earlyAddon = env('READLINE_NATIVE_BACKEND') === 'node' ? undefined : openAddon();

/** Returns the backend that READLINE_NATIVE_BACKEND forces, if any. */
export function forcedBackend(): Backend | undefined {
  const value = env('READLINE_NATIVE_BACKEND');
  if (!value) return undefined;
  oneOf('readline', 'editline', 'node')(value, 'READLINE_NATIVE_BACKEND');
  return value as Backend;
}

/** Opens the process's one library at the first call. Throws if a forced backend is missing. */
export function selectLibrary(): Selection {
  if (selection) return selection;
  const forced = forcedBackend();
  if (forced === 'node') {
    const cure = `unset it, and if need be ${installEither()}`;
    return (selection = { fallback: { cause: 'READLINE_NATIVE_BACKEND is node', cure } });
  }
  const found = openFirst(forced ? [forced] : ['readline', 'editline']);
  if (forced && found.fallback && found.fallback !== IN_WORKER)
    throw noLibrary(`READLINE_NATIVE_BACKEND=${forced}`, found.fallback);
  return (selection = found);
}

/** Returns the library, if any. It warns if bundling has lost it, which the author may not know. */
export function libraryForTerminal(): Engine | undefined {
  const { library, fallback } = selectLibrary();
  if (fallback === BUNDLED) warnOnce(noLibrary('Your inputrc', fallback).message);
  return library;
}

/** Throws if there is no library, for a call that cannot do without one. */
export function requireLibrary(call: string): void {
  const { fallback } = selectLibrary();
  if (fallback) throw noLibrary(call, fallback);
}

function noLibrary(subject: string, { cause, cure }: UnavailableReason): Error {
  const message = `${subject} needs a line editing library, but ${cause}. To get one, ${cure}.`;
  return codedError('ERR_NO_LIBRARY', message);
}

function openAddon(): Addon | UnavailableReason {
  const { directory } = installation;
  if (process.platform === 'win32') return ON_WINDOWS;
  if (directory === undefined) return BUNDLED;
  if (['ffi', 'read', 'env', 'sys'].some((name) => denoDenies({ name }))) return DENIED_BY_DENO;
  try {
    return loadAddon(directory) ?? IN_WORKER;
  } catch (error) {
    if (codeOf(error) === 'ERR_DLOPEN_DISABLED') return DENIED_BY_NODE;
    const cause = `the addon did not load (${messageOf(error).trim().split('\n')[0]})`;
    const cure = `${installTools()}, then run: npm rebuild readline-native`;
    return { cause, cure };
  }
}

/** A test runner loads the package afresh for each file, and the addon once. The last load wins. */
function takeOver(addon: Addon, backend: LibraryBackend): Engine {
  const shared = addon as unknown as Record<symbol, (() => void) | undefined>;
  shared[GIVE_UP]?.();
  const library = backend === 'readline' ? new GnuEngine(addon) : new LibeditEngine(addon);
  shared[GIVE_UP] = () => {
    for (const leave of beforeTakeOver) leave();
    library.reset('', []);
    selection = { fallback: TAKEN_OVER };
  };
  return library;
}

function openFirst(backends: LibraryBackend[]): Selection {
  const addon = earlyAddon ?? openAddon();
  if ('cause' in addon) return { fallback: addon };
  const named = env('READLINE_NATIVE_LIBRARY');
  const failures = new Set<string>();
  for (const backend of backends) {
    for (const file of named ? [named] : LIBRARY_FILES[backend]) {
      try {
        addon.open(backend, file);
      } catch (error) {
        failures.add(messageOf(error));
        continue;
      }
      return { library: takeOver(addon, backend), file };
    }
  }
  const cure = named
    ? `correct or unset READLINE_NATIVE_LIBRARY, and if need be ${installEither()}`
    : installEither();
  return { fallback: { cause: `none could be opened (${[...failures].join('; ')})`, cure } };
}
