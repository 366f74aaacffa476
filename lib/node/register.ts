import { installation } from '../support/installation';
import * as promises from './promises';
import * as readline from './readline';
import { serveRepls } from './repls';

// Changing the built-in modules themselves covers every way to load them, with no loader hook.
for (const [name, { Interface, createInterface }] of [
  ['node:readline', readline],
  ['node:readline/promises', promises],
] as const) {
  Object.assign(require(name) as object, { Interface, createInterface });
}

// Loading node:repl changes how errors are handled, so it is left until a program asks for it.
// It then builds on the Interface above. One that is loaded already has built on Node's.
serveRepls();
if ((process as { moduleLoadList?: string[] }).moduleLoadList?.includes('NativeModule repl')) {
  const { REPLServer, start } = require('./repl') as typeof import('./repl');
  Object.assign(require('node:repl') as object, { REPLServer, start });
}

installation.modules.syncBuiltinESMExports();
