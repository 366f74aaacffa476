// `Editor` is what a callback is given: the `LineEditor`, or nothing once it has been bound to one.
import type { CompletionOptions } from '../completion/types';
import type { Prompt } from '../display/prompts';
import type { HistoryFormat } from '../history/file/formats';
import type { AllRecordingRules } from '../history/list/recorder';
import type { EditingMode, Hooks, LineOptions } from '../line/settings';

/** What a bound key runs. `count` is the numeric argument. */
export type Action<Editor> = (editor: Editor, count: number) => unknown;

export interface HistoryOptions extends AllRecordingRules {
  /** Loaded at the start; each entry is appended as it is added. */
  file?: string | undefined;
  format?: HistoryFormat | undefined;
  /** By default inputrc's `history-size`, else unlimited with a file and 10,000 without. */
  maxEntries?: number | undefined;
  /** By default `maxEntries` if that is given, else unlimited. */
  maxFileEntries?: number | undefined;
  /** Takes in the entries that other processes add to `file`. */
  shared?: boolean | undefined;
  /** Expands `!!`, `!$`, `!n`, `^a^b` and the like. */
  expand?: boolean | undefined;
  /** Lines that begin with this are recorded but not returned. */
  comment?: string | undefined;
  /** Told when `file` cannot be read or written. By default there is one warning. */
  onError?: ((error: Error) => void) | undefined;
}

export interface KeyOptions<Editor> {
  /** The inputrc or editrc to read in place of the user's own; false reads none. */
  initFile?: string | false | undefined;
  mode?: EditingMode | undefined;
  /** Milliseconds to wait after ESC for the rest of a key; 0 does not wait. */
  escapeTimeout?: number | undefined;
  /** Functions that an init file or `bind` can name. */
  commands?: Readonly<Record<string, Action<Editor>>> | undefined;
}

export interface DisplayOptions {
  /** False leaves what the program prints during a read to land where the cursor is. */
  printAbove?: boolean | undefined;
  /** The terminal's title during a read. */
  title?: string | undefined;
  /** Shows the history number for `!` in a prompt, and `!` for `!!`. */
  historyNumber?: boolean | undefined;
  /** Runs in place of the bell; false silences it. */
  bell?: (() => void) | false | undefined;
  /** Keeps `COLUMNS` and `LINES` in the environment current. */
  exportSize?: boolean | undefined;
}

export interface Options<Editor> extends LineOptions<Editor> {
  /** For `$if name` in inputrc and `[name]` in the rc file. `'node'` by default. */
  name?: string | undefined;
  input?: NodeJS.ReadableStream | undefined;
  output?: NodeJS.WritableStream | undefined;
  /** Whether the streams are a terminal. By default, whether both say so. */
  terminal?: boolean | undefined;
  /** Uses the process's terminal (`/dev/tty`), even if stdin or stdout is a pipe. */
  tty?: boolean | undefined;
  history?: HistoryOptions | undefined;
  completion?: CompletionOptions | undefined;
  keys?: KeyOptions<Editor> | undefined;
  display?: DisplayOptions | undefined;
  /** Enter after a final backslash turns it into a new line. */
  continueOnBackslash?: boolean | undefined;
  /** Runs every `interval` milliseconds (1,000 by default) while a read is pending. */
  heartbeat?: { interval?: number | undefined; callback: (editor: Editor) => void } | undefined;
  /** Runs for Ctrl-D on an empty line, and the read goes on unless it returns true. */
  onEndOfInput?: ((editor: Editor) => unknown) | false | undefined;
}

export interface OneReadOptions<Editor> extends LineOptions<Editor> {
  initial?: string | undefined;
  /** Where the cursor starts in `initial`. At the end by default. */
  cursor?: 'start' | 'end' | number | undefined;
  /** Shows `initial` as selected, so that typing replaces it. */
  selected?: boolean | undefined;
  /** Hides the text: true shows `*` for each character, a string shows that, `''` nothing. */
  mask?: boolean | string | undefined;
  mode?: EditingMode | undefined;
  /** False keeps this line out of the history. */
  record?: boolean | undefined;
  /** Aborting it rejects the read with the code `ABORT_ERR`. */
  signal?: AbortSignal | undefined;
  /** Asks now, even during another read. That read's draft is erased, and comes back afterwards. */
  preempt?: boolean | undefined;
  /** Overrides these fields of the editor's `completion` option. */
  completion?: CompletionOptions | undefined;
}

/** Everything that one read goes by: the editor's options under the read's own. */
export interface Settings extends Options<void>, Omit<OneReadOptions<void>, 'mask'>, Hooks {
  prompt: Prompt;
  /** What stands for each character, if the text is secret. */
  mask?: string | undefined;
  /** The history entry that the line is to replace. */
  amends?: string | undefined;
  resumes?: boolean;
}

/** Settings with some changed. A copy would freeze those that are getters. */
export function withChanges(settings: Settings, changes: Partial<Settings>): Settings {
  return Object.create(settings, Object.getOwnPropertyDescriptors(changes)) as Settings;
}

/** Line options, with each callback given `editor`. */
export function lineOptionsFor<Editor, Given extends LineOptions<Editor>>(
  editor: Editor,
  options: Given,
): Omit<Given, keyof LineOptions<void>> & LineOptions<void> {
  const { hint, status, onPaste, onEscape } = options;
  return {
    ...options,
    hint: hint && ((text: string) => hint(text, editor)),
    status: typeof status === 'function' ? () => status(editor) : status,
    onPaste: onPaste && ((text: string) => onPaste(text, editor)),
    onEscape: onEscape && (() => onEscape(editor)),
  };
}

/** The options, with each callback given `editor`. */
export function boundTo<Editor>(editor: Editor, options: Options<Editor>): Options<void> {
  const { heartbeat, onEndOfInput, keys } = options;
  const commands = Object.entries(keys?.commands ?? {}).map(
    ([name, action]) => [name, (_: void, count: number) => action(editor, count)] as const,
  );
  return {
    ...lineOptionsFor(editor, options),
    heartbeat: heartbeat && { ...heartbeat, callback: () => heartbeat.callback(editor) },
    onEndOfInput: onEndOfInput && (() => onEndOfInput(editor)),
    keys: keys && { ...keys, commands: Object.fromEntries(commands) },
  };
}
