// These modules load on demand, since a plain prompt never needs them and they would slow its
// start.
import { pendingRegister } from './pending-register';

export const loadChildProcess = (): typeof import('node:child_process') =>
  require('node:child_process') as typeof import('node:child_process');

export const loadOs = (): typeof import('node:os') =>
  require('node:os') as typeof import('node:os');

export const loadAddonFinder = (): ((directory: string) => unknown) =>
  require('node-gyp-build') as (directory: string) => unknown;

let nodeReadline: typeof import('node:readline') | undefined;

/** Returns a copy of `node:readline` from before `register` patched it. */
export const loadNodeReadline = (): typeof import('node:readline') =>
  (nodeReadline ??= pendingRegister()?.originals ?? {
    ...(require('node:readline') as typeof import('node:readline')),
  });

export const loadTty = (): typeof import('node:tty') =>
  require('node:tty') as typeof import('node:tty');
