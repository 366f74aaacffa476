import type { Completer } from '../completion/types';
import type { HistoryFormat } from '../history/formats';
import type { LineEditor } from './line-editor';

/** Text, or a function that gives it. It may hold colours, with or without `\x01` and `\x02`. */
export type Prompt = string | (() => string);

/** `'vi'` starts a line in insert mode. */
export type EditingMode = 'emacs' | 'vi' | 'vi-command';

/** What a bound key runs. `count` is the numeric argument. */
export type BoundFunction = (editor: LineEditor, count: number) => unknown;

export interface HistoryOptions {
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

export interface CompletionOptions {
  wordBreaks?: string | undefined;
  /** Characters that break a word but stay in it, such as `$`. */
  specialPrefixes?: string | undefined;
  /** Follows an only match. A space by default. */
  append?: string | undefined;
  /** False offers nothing, rather than file names, when the completer has nothing. */
  fallback?: boolean | undefined;
  /** What Tab does with several matches: list at the second press, at the first, or cycle. */
  style?: 'complete' | 'list' | 'cycle' | undefined;
  /** Asks before listing more than this many. By default inputrc decides. */
  askAbove?: number | undefined;
  /** Pauses a list at each screenful. By default inputrc decides. */
  pager?: boolean | undefined;
}

export interface KeyOptions {
  /** The inputrc or editrc to read in place of the person's own; false reads none. */
  initFile?: string | false | undefined;
  mode?: EditingMode | undefined;
  /** Milliseconds to wait after ESC for the rest of a key; 0 does not wait. */
  escapeTimeout?: number | undefined;
  /** Functions that an init file or `bind` can name. */
  commands?: Readonly<Record<string, BoundFunction>> | undefined;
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

/** Options of the editor that one read can replace, or switch off with null. */
export interface LineOptions {
  completer?: Completer | null | undefined;
  /** While this says false, Enter adds a line. */
  isComplete?: ((text: string) => boolean) | null | undefined;
  /** Gives the same text with colour sequences added. */
  highlight?: ((text: string) => string) | null | undefined;
  /** Gives grey text to show after the cursor, which Right accepts. */
  hint?: ((text: string, editor: LineEditor) => string | null | undefined) | null | undefined;
  /** The prompt of later lines. A function gets the line's number, from 2. */
  continuationPrompt?: string | ((lineNumber: number) => string) | null | undefined;
  rightPrompt?: Prompt | null | undefined;
}

export interface EditorOptions extends LineOptions {
  /** For `$if name` in inputrc and `[name]` in the rc file. `'node'` by default. */
  name?: string | undefined;
  input?: NodeJS.ReadableStream | undefined;
  output?: NodeJS.WritableStream | undefined;
  /** Whether the streams are a terminal. By default, whether both say so. */
  terminal?: boolean | undefined;
  history?: HistoryOptions | undefined;
  completion?: CompletionOptions | undefined;
  keys?: KeyOptions | undefined;
  display?: DisplayOptions | undefined;
  /** Enter after a final backslash turns it into a new line. */
  continueOnBackslash?: boolean | undefined;
  /** Runs every `interval` milliseconds (1,000 by default) while a read is pending. */
  heartbeat?: { interval?: number | undefined; callback: (editor: LineEditor) => void } | undefined;
  /** Runs for Ctrl-D on an empty line, and the read goes on unless it returns true. */
  onEndOfInput?: ((editor: LineEditor) => unknown) | false | undefined;
}

export interface ReadOptions extends LineOptions {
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
