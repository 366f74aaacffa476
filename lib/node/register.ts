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

// Changing the built-in modules themselves covers every way to load them, with no loader hook. If
// loader/register.ts deferred this file, it has already installed its stand-ins there.
if (!pendingRegister()?.originals) {
  for (const [name, { Interface, createInterface }] of [
    ['node:readline', readline],
    ['node:readline/promises', promises],
  ] as const)
    replaceExports(name, { Interface, createInterface });
}

// Loading node:repl changes how errors are handled, so it is left until a program asks for it. It
// then extends the Interface above. If it is loaded already, it extends Node's, and is replaced.
watchForRepls();
if ((process as { moduleLoadList?: string[] }).moduleLoadList?.includes('NativeModule repl')) {
  const { REPLServer, start } = installation.entry('repl') as Record<string, unknown>;
  replaceExports('node:repl', { REPLServer, start });
}

installation.modules.syncBuiltinESMExports();
