// This file detects each of Node's REPLs at its first prompt, and attaches an adapter.
import { beforeEachPrompt } from '../interface/hooks';
import { symbolNamed } from '../node-internals';
import { ReplAdapter, type ReplSetup, type Server } from './adapter';

const adapters = new WeakMap<object, ReplAdapter | undefined>();
let nextSetup: ReplSetup = {};

/** Runs `construct`, and applies `setup` to the REPL that it creates. */
export function withReplSetup<Result>(setup: ReplSetup, construct: () => Result): Result {
  const outer = nextSetup;
  nextSetup = { ...setup, ...outer };
  try {
    return construct();
  } finally {
    nextSetup = outer;
  }
}

export function adapterOf(server: object): ReplAdapter | undefined {
  return adapters.get(server);
}

/** From now on, attaches an adapter to each REPL that inherits the package's hooks. */
export function watchForRepls(): void {
  beforeEachPrompt((rl) => {
    if (adapters.has(rl) || !('commands' in rl && 'displayPrompt' in rl)) return;
    adapters.set(rl, undefined);
    const buffer = symbolNamed(rl, 'bufferedCommand');
    const adapter = buffer && new ReplAdapter(rl as Server, buffer, nextSetup);
    adapters.set(rl, adapter);
  });
}
