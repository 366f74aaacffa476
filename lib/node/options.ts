import { selectLibrary } from '../engine/select';
import { checkBoolean, checkText } from '../support/check';
import { env } from '../support/permissions';
import type { Input } from '../terminal/streams';
import type { BridgeOptions } from './interface/bridge';

/** The options that the drop-ins accept in addition to Node's. */
export interface ExtraOptions {
  /** The program name that `$if name` in inputrc matches. The default is `'node'`. */
  name?: string | undefined;
  /** If true, output printed during a prompt appears above the line. The default is false. */
  printAbove?: boolean | undefined;
}

/** Checks the extra options and the environment, before Node's constructor touches the terminal. */
export function bridgeOptionsFrom([first, , , terminal]: unknown[]): BridgeOptions {
  if (env('READLINE_NATIVE_BACKEND')) selectLibrary();
  const given = (typeof first === 'object' && first) || {};
  const isStream = !('input' in given) && typeof (given as Partial<Input>).on === 'function';
  const options = (isStream ? { terminal } : given) as Record<string, unknown>;
  const { name, printAbove, escapeCodeTimeout } = options;
  // Prompt libraries pass their own options on, where `name` can be anything.
  if (typeof name === 'string') checkText(name, 'options.name');
  if (printAbove !== undefined) checkBoolean(printAbove, 'options.printAbove');
  const escapeTimeout =
    typeof escapeCodeTimeout === 'number' ? Math.max(0, Math.trunc(escapeCodeTimeout)) : undefined;
  return {
    options: {
      name: typeof name === 'string' ? name : undefined,
      display: { printAbove },
      keys: { escapeTimeout },
    },
    declaredTerminal: Boolean(options.terminal),
    takesHistorySize: options.historySize === undefined,
  };
}
