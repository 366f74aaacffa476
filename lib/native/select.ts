import { oneOf } from '../support/check';
import { codedError, messageOf } from '../support/errors';
import { type Addon, loadAddon } from './addon';
import type { Driver, LibraryBackend } from './driver';
import { GnuDriver } from './gnu';

export type Backend = LibraryBackend | 'node';

/** Why no library is at work, and what would bring one. */
export interface Fallback {
  cause: string;
  cure: string;
}

export type Selection =
  { driver: Driver; fallback?: undefined } | { driver?: undefined; fallback: Fallback };

const INSTALL =
  'install GNU readline (Debian: apt install libreadline8; Fedora: dnf install readline; ' +
  'Alpine: apk add readline; macOS: brew install readline) or libedit (Debian: apt install libedit2)';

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

const IN_WORKER = { cause: 'one serves the main thread only', cure: 'read on the main thread' };

let selection: Selection | undefined;

/** The backend that READLINE_NATIVE_BACKEND asks for, if any. */
export function forcedBackend(): Backend | undefined {
  const value = process.env.READLINE_NATIVE_BACKEND;
  if (!value) return undefined;
  oneOf('readline', 'editline', 'node')(value, 'READLINE_NATIVE_BACKEND');
  return value as Backend;
}

/** Opens the process's one library, at the first call. A forced one that is missing throws. */
export function selectLibrary(): Selection {
  if (selection) return selection;
  const forced = forcedBackend();
  if (forced === 'node') {
    const cure = `unset it, and if need be ${INSTALL}`;
    return (selection = { fallback: { cause: 'READLINE_NATIVE_BACKEND is node', cure } });
  }
  const found = openFirst(forced ? [forced] : ['readline', 'editline']);
  if (forced && found.fallback && found.fallback !== IN_WORKER)
    throw noLibrary(`READLINE_NATIVE_BACKEND=${forced}`, found.fallback);
  return (selection = found);
}

/** The library, for a call that cannot do without one. */
export function requireLibrary(call: string): Driver {
  const { driver, fallback } = selectLibrary();
  if (fallback) throw noLibrary(call, fallback);
  return driver;
}

function noLibrary(subject: string, { cause, cure }: Fallback): Error {
  const message = `${subject} needs a line editing library, but ${cause}. To get one, ${cure}.`;
  return codedError('ERR_NO_LIBRARY', message);
}

function openFirst(backends: LibraryBackend[]): Selection {
  if (process.platform === 'win32') {
    return {
      fallback: { cause: 'neither runs on Windows', cure: `use WSL, and there ${INSTALL}` },
    };
  }
  let addon: Addon | undefined;
  try {
    addon = loadAddon();
  } catch (error) {
    const cause = `the addon did not load (${messageOf(error).trim().split('\n')[0]})`;
    const cure =
      'install a C++ compiler, make and python3 (Debian: apt install g++ make python3 libreadline8), ' +
      'then run: npm rebuild readline-native';
    return { fallback: { cause, cure } };
  }
  if (!addon) return { fallback: IN_WORKER };
  const named = process.env.READLINE_NATIVE_LIBRARY;
  const failures = new Set<string>();
  for (const backend of backends) {
    for (const file of named ? [named] : LIBRARY_FILES[backend]) {
      try {
        addon.open(backend, file);
      } catch (error) {
        failures.add(messageOf(error));
        continue;
      }
      if (backend === 'readline') return { driver: new GnuDriver(addon, file) };
      const { LibeditDriver } = require('./libedit') as typeof import('./libedit');
      return { driver: new LibeditDriver(addon, file) };
    }
  }
  const cure = named
    ? `correct or unset READLINE_NATIVE_LIBRARY, and if need be ${INSTALL}`
    : INSTALL;
  return { fallback: { cause: `none could be opened (${[...failures].join('; ')})`, cure } };
}
