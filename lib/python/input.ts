import type { EditorCore } from '../editor/core';
import type { Settings } from '../editor/options';
import { read, readSync, settingsFor } from '../editor/read';
import type { Outcome } from '../line/settings';
import { checkString } from '../support/check';
import { codedError, codeOf } from '../support/errors';
import { functionOrNull } from './arguments';
import { complete, get_completer_delims } from './completion';
import { theCore } from './core';
import { matchDisplay } from './display-hook';
import { recordTyped } from './history-list';
import { clearSpareBuffer } from './line-buffer';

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

function isEndedByKey(outcome: Outcome): boolean {
  if (outcome.kind === 'error') return codeOf(outcome.error) === 'ERR_INTERRUPTED';
  return outcome.kind === 'end' && outcome.byKey === true;
}

/** The getters let a hook, a completer or a timer change a setting in the middle of a read. */
function settingsOf(core: EditorCore, prompt: string): Settings {
  checkString(prompt, 'prompt');
  return {
    ...settingsFor(core, prompt),
    record: false,
    beforePrompt: () => startupHook?.(),
    afterPrompt: () => preInputHook?.(),
    completer: complete,
    completion: {
      ...core.options.completion,
      fallback: false,
      get wordBreaks() {
        return get_completer_delims();
      },
    },
    completesAsGnu: true,
    // CPython prints nothing for Ctrl-C or Ctrl-D, and leaves the newline to the program.
    ending: (outcome) => (isEndedByKey(outcome) ? '' : '\r\n'),
    get showMatches() {
      return matchDisplay();
    },
  };
}

function accept(core: EditorCore, line: string | null): string {
  if (line === null) throw codedError('ERR_END_OF_INPUT', 'The input ended before a line was read');
  if (core.terminal.isTerminal) recordTyped(line);
  return line;
}

/**
 * Shows the prompt and reads a line, without blocking the event loop. Rejects with the code
 * `ERR_END_OF_INPUT` at the end of input, and `ERR_INTERRUPTED` on Ctrl-C.
 */
export async function input(prompt = ''): Promise<string> {
  const core = theCore();
  try {
    return accept(core, await read(core, settingsOf(core, prompt)));
  } finally {
    clearSpareBuffer();
  }
}

/** Reads a line as `input` does, but blocks the event loop and throws instead of rejecting. */
export function input_sync(prompt = ''): string {
  const core = theCore();
  try {
    return accept(core, readSync(core, settingsOf(core, prompt)));
  } finally {
    clearSpareBuffer();
  }
}
