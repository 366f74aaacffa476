// A process has one terminal and one library, so the copy of the package that is loaded first does
// the reading for all. No release may change this symbol, or the meaning of `entry`.
import type { Copy } from '../support/installation';
import { PENDING_REGISTER } from '../support/pending-register';

const FIRST_COPY = /* @__PURE__ */ Symbol.for('readline-native.firstCopy');

export function claimFirst(copy: Copy): void {
  Object.defineProperty(globalThis, FIRST_COPY, { value: copy, configurable: true });
}

export function findFirst(load: NodeJS.Require, own: Copy): Copy | undefined {
  const claimed = (globalThis as Record<symbol, Copy | undefined>)[FIRST_COPY];
  if (claimed || PENDING_REGISTER in globalThis) return claimed;
  // Version 0.1.0 does not set the symbol, so its loader is looked for in the module cache.
  return Object.keys(load.cache)
    .filter((file) => file.endsWith('/dist/load.js'))
    .map((file) => load.cache[file]?.exports as Copy | undefined)
    .find((copy) => copy !== own && typeof copy?.entry === 'function' && 'saveCache' in copy);
}

/** Loads the package, with its addon, from the node_modules beside a program's bundle. */
export function loadInstalled(load: NodeJS.Require): void {
  try {
    load('readline-native/history');
  } catch {
    // The bundle has been shipped alone.
  }
}
