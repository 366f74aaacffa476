import { installation } from '../support/installation';
import { pendingRegister } from '../support/pending-register';
import * as promises from './promises';
import * as readline from './readline';
import { watchForRepls } from './repl/discovery';

/** A module that the program has frozen stays as it is. */
function replaceExports(name: string, replacements: object): void {
  for (const [key, value] of Object.entries(replacements))
    Reflect.set(installation.load(name) as object, key, value);
}

// Changing the built-in modules themselves covers every way to load them, with no loader hook.
// A `register` that has waited until now has its stand-ins there already.
if (!pendingRegister()?.originals) {
  for (const [name, { Interface, createInterface }] of [
    ['node:readline', readline],
    ['node:readline/promises', promises],
  ] as const)
    replaceExports(name, { Interface, createInterface });
}

// Loading node:repl changes how errors are handled, so it is left until a program asks for it.
// It then builds on the Interface above. One that is loaded already has built on Node's.
watchForRepls();
if ((process as { moduleLoadList?: string[] }).moduleLoadList?.includes('NativeModule repl')) {
  const { REPLServer, start } = installation.entry('repl') as Record<string, unknown>;
  replaceExports('node:repl', { REPLServer, start });
}

installation.modules.syncBuiltinESMExports();
