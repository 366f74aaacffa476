/** A global that exists from the start of `register` until it has loaded the package. */
export const PENDING_REGISTER = Symbol.for('readline-native.pendingRegister');

/** Calling it loads the package. `originals` is `node:readline` as it was before `register`. */
type PendingRegister = (() => void) & { originals?: typeof import('node:readline') };

export function pendingRegister(): PendingRegister | undefined {
  return (globalThis as Record<symbol, PendingRegister | undefined>)[PENDING_REGISTER];
}
