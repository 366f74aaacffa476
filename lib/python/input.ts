import type { Engine } from '../editor/engine';
import { read, readSync, type Request, requestFor } from '../editor/read';
import { checkString } from '../support/check';
import { codedError } from '../support/errors';
import { functionOrNull } from './arguments';
import { complete, get_completer_delims } from './completion';
import { matchDisplay } from './display-hook';
import { theEngine } from './engine';
import { recordTyped } from './history-list';
import { swapSpareBuffer } from './line-buffer';

export type Hook = () => unknown;

let startupHook: Hook | null = null;
let preInputHook: Hook | null = null;

/** Sets a function to run before each prompt is shown, or removes it. */
export function set_startup_hook(callback?: Hook | null): void {
  startupHook = functionOrNull(callback, 'hook');
}

/** Sets a function to run after each prompt is shown and before any key is read, or removes it. */
export function set_pre_input_hook(callback?: Hook | null): void {
  preInputHook = functionOrNull(callback, 'hook');
}

/** `node:readline` has no hooks, so they run first and the line starts with what they insert. */
function textFromHooks(): string {
  swapSpareBuffer('');
  startupHook?.();
  preInputHook?.();
  return swapSpareBuffer('');
}

/** The getters let a hook, a completer or a timer change a setting in the middle of a read. */
function requestOf(engine: Engine, prompt: string): Request {
  checkString(prompt, 'prompt');
  const hooksRunEarly = engine.isTerminal && !engine.library && !engine.pending;
  return {
    ...requestFor(engine, prompt),
    initial: hooksRunEarly ? textFromHooks() : undefined,
    record: false,
    beforePrompt: () => startupHook?.(),
    afterPrompt: () => preInputHook?.(),
    completer: complete,
    completion: {
      ...engine.options.completion,
      fallback: false,
      get wordBreaks() {
        return get_completer_delims();
      },
    },
    listsOnlyWhenUnchanged: true,
    get showMatches() {
      return matchDisplay();
    },
  };
}

function accept(engine: Engine, line: string | null): string {
  if (line === null) throw codedError('ERR_END_OF_INPUT', 'The input ended before a line was read');
  if (engine.isTerminal) recordTyped(line);
  return line;
}

/**
 * Reads a line while the event loop goes on. Rejects with the code `ERR_END_OF_INPUT` at the end
 * of input, and `ERR_INTERRUPTED` on Ctrl-C.
 */
export async function input(prompt = ''): Promise<string> {
  const engine = theEngine();
  try {
    return accept(engine, await read(engine, requestOf(engine, prompt)));
  } finally {
    swapSpareBuffer('');
  }
}

/** As `input`, but stops the event loop until the line is done. */
export function input_sync(prompt = ''): string {
  const engine = theEngine();
  try {
    return accept(engine, readSync(engine, requestOf(engine, prompt)));
  } finally {
    swapSpareBuffer('');
  }
}
