import type { EditorOptions } from '../editor/options';
import { forcedBackend, selectLibrary } from '../native/select';
import { checkBoolean, checkText } from '../support/check';
import type { Input } from '../terminal/streams';

/** What the drop-ins take beyond Node's options. */
export interface ExtraOptions {
  /** For `$if name` in inputrc. `'node'` by default. */
  name?: string | undefined;
  /** Shows what the program prints during a prompt above the line. */
  printAbove?: boolean | undefined;
}

/** Checks the extra options and the environment, before Node's constructor touches the terminal. */
export function editorOptionsFrom(given: unknown): EditorOptions {
  const { name, printAbove, escapeCodeTimeout, input } = (given ?? {}) as Record<string, unknown>;
  if (forcedBackend()) selectLibrary();
  // The first argument may be a stream.
  if (input === undefined && typeof (given as Partial<Input> | undefined)?.on === 'function')
    return {};
  // Prompt libraries pass their own options on, where `name` can be anything.
  if (typeof name === 'string') checkText(name, 'options.name');
  if (printAbove !== undefined) checkBoolean(printAbove, 'options.printAbove');
  const escapeTimeout =
    typeof escapeCodeTimeout === 'number' ? Math.max(0, Math.trunc(escapeCodeTimeout)) : undefined;
  return {
    name: typeof name === 'string' ? name : undefined,
    display: { printAbove },
    keys: { escapeTimeout },
  };
}

/** Whether the arguments of `createInterface` say `terminal: true`. */
export function declaresTerminal(args: unknown[]): boolean {
  return Boolean((args[0] as { terminal?: unknown } | undefined)?.terminal ?? args[3]);
}
