// `Editor` is what a callback is given: the `LineEditor`, or nothing once it has been bound to one.
import type { CompletionOptions } from '../completion/types';
import type { Prompt } from '../display/prompts';
import type { HistoryFormat } from '../history/file/formats';
import type { RecordingRules } from '../history/list/recorder';
import type { EditingMode, Hooks, LineOptions } from '../line/settings';

/** What a bound key runs. `count` is the numeric argument. */
export type Action<Editor> = (editor: Editor, count: number) => unknown;

export interface HistoryOptions extends RecordingRules {
  /** Loaded at the start; each entry is appended as it is added. */
  file?: string | undefined;
  format?: HistoryFormat | undefined;
  /** By default inputrc's `history-size`, else unlimited with a file and 10,000 without. */
  maxEntries?: number | undefined;
  /** By default `maxEntries` if that is given, else unlimited. */
  maxFileEntries?: number | undefined;
  /** False records nothing but what `history.add` is given. */
  auto?: boolean | undefined;
  /** Shorter lines are not recorded. Blank ones never are. */
  minLength?: number | undefined;
  /** False records a line even if it equals the entry before. */
  skipRepeats?: boolean | undefined;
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
  signal?: AbortSignal | undefined;
}

/** Everything that one read goes by: the editor's options under the read's own. */
export interface Settings extends Options<void>, Omit<OneReadOptions<void>, 'mask'>, Hooks {
  prompt: Prompt;
  /** What stands for each character, if the text is secret. */
  mask?: string | undefined;
  /** The history entry that the line is to replace. */
  amends?: string | undefined;
}

/** The options, with each callback given `editor`. */
export function boundTo<Editor>(editor: Editor, options: Options<Editor>): Options<void> {
  const { hint, heartbeat, onEndOfInput, keys } = options;
  const commands = Object.entries(keys?.commands ?? {}).map(
    ([name, action]) => [name, (_: void, count: number) => action(editor, count)] as const,
  );
  return {
    ...options,
    hint: hint && ((text) => hint(text, editor)),
    heartbeat: heartbeat && { ...heartbeat, callback: () => heartbeat.callback(editor) },
    onEndOfInput: onEndOfInput && (() => onEndOfInput(editor)),
    keys: keys && { ...keys, commands: Object.fromEntries(commands) },
  };
}
