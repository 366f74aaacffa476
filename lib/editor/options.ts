// `Editor` is the type of a callback's editor argument: `LineEditor`, or `void` once it is bound.
import type { CompletionOptions } from '../completion/types';
import type { Prompt } from '../display/prompts';
import type { HistoryFormat } from '../history/file/formats';
import type { AllRecordingRules } from '../history/list/recorder';
import type { EditingMode, Hooks, LineOptions } from '../line/settings';

/** A function that a key runs. `count` is the numeric argument, which is 1 if none was typed. */
export type Action<Editor> = (editor: Editor, count: number) => unknown;

export interface HistoryOptions extends AllRecordingRules {
  /** The history file. It is loaded at the start, and each new entry is appended to it. */
  file?: string | undefined;
  /** The format of a new or empty `file`. An existing file keeps its own. */
  format?: HistoryFormat | undefined;
  /**
   * The most entries to keep in memory. The default is inputrc's `history-size`; without that,
   * there is no limit with a `file`, and 10,000 with none.
   */
  maxEntries?: number | undefined;
  /**
   * The most entries to keep in `file`. The default is `maxEntries` if that is set, or no limit.
   */
  maxFileEntries?: number | undefined;
  /** Loads the entries that other processes add to `file`, at each prompt and at its first key. */
  shared?: boolean | undefined;
  /** Expands `!!`, `!$`, `!n`, `^a^b` and the like in an entered line, as bash does. */
  expand?: boolean | undefined;
  /** A text whose lines all start with this prefix is recorded, and the editor prompts again. */
  comment?: string | undefined;
  /** Is called when `file` cannot be read or written. By default the editor warns once. */
  onError?: ((error: Error) => void) | undefined;
}

export interface KeyOptions<Editor> {
  /** The inputrc or editrc to read in place of the user's own. With `false`, none is read. */
  initFile?: string | false | undefined;
  /** The mode in which each line starts. It overrides the init file. */
  mode?: EditingMode | undefined;
  /**
   * How many milliseconds to wait after ESC for the rest of a key, where 0 does not wait. It
   * overrides `keyseq-timeout`.
   */
  escapeTimeout?: number | undefined;
  /** Defines commands, by name, that an init file or `bind` can bind keys to. */
  commands?: Readonly<Record<string, Action<Editor>>> | undefined;
}

export interface DisplayOptions {
  /** During a read, output to stdout and stderr appears above the line. `false` turns that off. */
  printAbove?: boolean | undefined;
  /** The terminal's title during a read. */
  title?: string | undefined;
  /** Replaces `!` in a prompt with the next history number, and `!!` with `!`. */
  historyNumber?: boolean | undefined;
  /** Is called in place of ringing the bell. `false` silences the bell. */
  bell?: (() => void) | false | undefined;
  /** Updates `COLUMNS` and `LINES` in the environment during a read. */
  exportSize?: boolean | undefined;
}

export interface Options<Editor> extends LineOptions<Editor> {
  /**
   * The program's name, for `$if name` in inputrc and `[name]` in the rc file. The default is
   * `'node'`.
   */
  name?: string | undefined;
  /** The stream to read from. The default is `process.stdin`. */
  input?: NodeJS.ReadableStream | undefined;
  /** The stream to write to. The default is `process.stdout`. */
  output?: NodeJS.WritableStream | undefined;
  /** Whether the streams are a terminal. By default they are if both have `isTTY` set. */
  terminal?: boolean | undefined;
  /** Uses the process's terminal (`/dev/tty`), even if stdin or stdout is a pipe. */
  tty?: boolean | undefined;
  /** Sets the history's file and size, and which lines are recorded. */
  history?: HistoryOptions | undefined;
  /** Sets how words are completed and how matches are shown. */
  completion?: CompletionOptions | undefined;
  /** Sets the init file, the editing mode and the program's own commands. */
  keys?: KeyOptions<Editor> | undefined;
  /** Sets how the editor treats other output, the window's title and the bell. */
  display?: DisplayOptions | undefined;
  /** If the text ends in a backslash, Enter replaces it with a newline and the read continues. */
  continueOnBackslash?: boolean | undefined;
  /** Calls `callback` every `interval` milliseconds (1,000 by default) during a read. */
  heartbeat?: { interval?: number | undefined; callback: (editor: Editor) => void } | undefined;
  /**
   * Is called for Ctrl-D on an empty line, and ends the read only by returning true. With `false`,
   * the key is ignored.
   */
  onEndOfInput?: ((editor: Editor) => unknown) | false | undefined;
}

export interface OneReadOptions<Editor> extends LineOptions<Editor> {
  /** The text that the line starts with. */
  initial?: string | undefined;
  /** Where the cursor starts in `initial`. The default is `'end'`. */
  cursor?: 'start' | 'end' | number | undefined;
  /** Shows `initial` as selected, so that typing replaces it. */
  selected?: boolean | undefined;
  /**
   * Hides the text. `true` shows `*` for each character, a character shows that one, and `''` shows
   * nothing. A masked line is never recorded.
   */
  mask?: boolean | string | undefined;
  /** The mode in which this line starts. */
  mode?: EditingMode | undefined;
  /** `false` keeps this line out of the history. */
  record?: boolean | undefined;
  /** Aborting this signal rejects the read with the code `ABORT_ERR`. */
  signal?: AbortSignal | undefined;
  /**
   * Prompts now, even during another read. That read's draft is erased, and restored afterwards.
   */
  preempt?: boolean | undefined;
  /** Overrides these fields of the editor's `completion` option. */
  completion?: CompletionOptions | undefined;
}

/** The settings of one read: the editor's options, overridden by the read's own. */
export interface Settings extends Options<void>, Omit<OneReadOptions<void>, 'mask'>, Hooks {
  prompt: Prompt;
  /** The character that is shown for each one typed, if the line is masked. */
  mask?: string | undefined;
  /** The history entry that the line is to replace. */
  amends?: string | undefined;
  resumes?: boolean;
}

/**
 * Returns the settings with some overridden. It inherits them, since a copy would freeze getters.
 */
export function withChanges(settings: Settings, changes: Partial<Settings>): Settings {
  return Object.create(settings, Object.getOwnPropertyDescriptors(changes)) as Settings;
}

/** Returns the line options with each callback bound to `editor`. */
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

/** Returns the options with each callback bound to `editor`. */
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
