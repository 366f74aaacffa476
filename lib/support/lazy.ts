// Modules that a plain prompt never needs, and that would slow its start.
import { pendingRegister } from './pending-register';

export const loadChildProcess = (): typeof import('node:child_process') =>
  require('node:child_process') as typeof import('node:child_process');

export const loadOs = (): typeof import('node:os') =>
  require('node:os') as typeof import('node:os');

export const loadAddonFinder = (): ((directory: string) => unknown) =>
  require('node-gyp-build') as (directory: string) => unknown;

let nodeReadline: typeof import('node:readline') | undefined;

/** Node's own module as it was at the first call, which `register` makes before it changes any. */
export const loadNodeReadline = (): typeof import('node:readline') =>
  (nodeReadline ??= pendingRegister()?.originals ?? {
    ...(require('node:readline') as typeof import('node:readline')),
  });

export const loadTty = (): typeof import('node:tty') =>
  require('node:tty') as typeof import('node:tty');
