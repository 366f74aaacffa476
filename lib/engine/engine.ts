import type { FileSearch } from '../completion/file-names';
import type { HistoryList } from '../history/list/list';
import { HistoryView } from '../history/list/view';
import type { Stop } from '../native/addon';
import { codedError } from '../support/errors';

export type LibraryBackend = 'readline' | 'editline';
/** Names an engine: GNU readline, libedit, or `'node'` for the built-in engine and for a pipe. */
export type Backend = LibraryBackend | 'node';
export type KeymapName = 'emacs' | 'vi-insert' | 'vi-command';
export type Binding = { command: string } | { macro: string };

/** The features that differ between engines. On a pipe, all are false. */
export interface Capabilities {
  /** The line can be edited, with key bindings and history search. */
  editing: boolean;
  /** The engine has vi mode. Without it, a request for vi mode is ignored. */
  viMode: boolean;
  /** The engine has every inputrc variable and command of GNU readline. */
  inputrc: boolean;
  /** Undo goes back many steps, in emacs mode too. */
  undo: boolean;
  /** Killed text is kept in a ring, which `yank-pop` cycles through. */
  killRing: boolean;
  /** The user can record and replay keys, with `Ctrl-X (`, `Ctrl-X )` and `Ctrl-X e`. */
  keyboardMacros: boolean;
  /** A bound function is called with the numeric argument. */
  commandCount: boolean;
  /** The `show-mode-in-prompt` variable shows the editing mode in the prompt. */
  modeIndicator: boolean;
  /** `screen.reset` accepts a terminal type. */
  terminalTypes: boolean;
  /** Pasted text and the match of a search are highlighted. */
  activeRegion: boolean;
  /** The `search-ignore-case` variable makes history search ignore case. */
  searchIgnoreCase: boolean;
  /** Alt-X runs a command by its name. */
  commandPrompt: boolean;
}

export const NO_CAPABILITIES: Capabilities = {
  editing: false,
  viMode: false,
  inputrc: false,
  undo: false,
  killRing: false,
  keyboardMacros: false,
  commandCount: false,
  modeIndicator: false,
  terminalTypes: false,
  activeRegion: false,
  searchIgnoreCase: false,
  commandPrompt: false,
};

export interface Text {
  text: string;
  cursor: number;
}

export interface LineState extends Text {
  mark: number;
  /** Where the cursor is shown for a moment, to point at a matching bracket. */
  blink?: number | undefined;
  /** The text between cursor and mark is shown as selected. */
  regionActive: boolean;
  /** Keys go to a search just now. */
  searching: boolean;
  /** Replaces the last line of the prompt, as during a search. */
  message?: string | undefined;
  /** A row below the text. With `hasCursor`, the cursor is at its end. */
  footer?: { text: string; hasCursor: boolean };
}

/** GNU readline's own redisplay. */
export interface LibraryDisplay {
  setPrompt(prompt: string): void;
  /** Makes the library draw for this value of `TERM`. */
  setTerminal(name: string): void;
  resize(columns: number, rows: number): void;
  /**
   * Returns the output that updates the terminal, or undefined if the library cannot draw this
   * line.
   */
  draw(afresh: boolean, mostBytes: number): string | undefined;
  /** Returns how many rows below the prompt the last `draw` left the cursor. */
  cursorRow(): number;
}

/** The matches that can replace the text from `start` to the cursor. */
export interface Offer {
  start: number;
  matches: readonly string[] | FileSearch;
  /** Is inserted in place of the matches' common prefix. */
  substitute?: string | undefined;
  /** Whether a sole match also closes the quote that stands just before `start`. */
  closesQuote?: boolean;
  appendsSpace?: boolean;
  sorts?: boolean;
  /** Whether the library stops with `Stop.List`, so that the package lists the matches. */
  listsItself?: boolean;
}

/** GNU readline's own completion, which inserts, cycles through and lists the matches. */
export interface LibraryCompletion {
  /** Answers `Stop.Complete`. If this is not called, the command does nothing. */
  offer(offer: Offer): void;
  /** At `Stop.List`, returns the matches' common prefix and then each match. */
  listed(): string[];
}

/** The command at which an engine has stopped. */
export interface CommandRequest {
  name: string;
  count: number;
  /** Whether the user typed the count. */
  counted: boolean;
  /** The command's last key, and those that it has read since. */
  keys: string;
  /** Whether the command comes from text-commands.ts, and not from `defineCommand`. */
  isTextCommand: boolean;
}

/** The changes that an editing command makes. */
export interface EditableText {
  state(): Text;
  /** Replaces a range. The cursor ends up after `text`; a plain deletion leaves it in its place. */
  replace(from: number, to: number, text: string): void;
  setCursor(index: number): void;
  /** Adds text to the kill ring. Consecutive kills are joined, at the front if `backward`. */
  addKill(text: string, backward?: boolean): void;
  /** Groups the changes that `edit` makes into one undo step. */
  asOneChange(edit: () => void): void;
  /** Undoes one step, and returns whether there was one. */
  undo(): boolean;
}

const HISTORY_TURN_MS = 15;

/**
 * Turns keys into edits, and owns the text of the line: GNU readline, libedit or the built-in engine.
 * All three use GNU readline's names for commands and variables. An engine never waits and never calls
 * out. It returns a `Stop`, and line/edit.ts answers that and runs it again.
 */
export abstract class Engine implements EditableText {
  abstract readonly backend: Backend;
  abstract readonly name: string;
  abstract readonly version: string | undefined;
  abstract readonly capabilities: Capabilities;
  /** The longest line, in bytes of UTF-8. */
  abstract readonly lineLimit: number;
  /** GNU readline's own drawing and completion. For the other engines the package does both. */
  readonly display: LibraryDisplay | undefined;
  readonly completion: LibraryCompletion | undefined;
  /** The lines of init files that only GNU readline could apply, each with the reason. */
  readonly skipped: string[] = [];
  /** The history that the line began with. */
  history = new HistoryView();
  /** Is incremented whenever the state may have changed. */
  changes = 0;

  private cachedState: LineState | undefined;
  private historyList: HistoryList | undefined;

  // Settings.

  /** Restores the default keys and variables. The engine will stop at each of `commands`. */
  abstract reset(programName: string, commands: Iterable<string>): void;
  /** Makes the engine stop at this command, whether it is new or one of its own. */
  abstract defineCommand(name: string): void;
  abstract hasCommand(name: string): boolean;
  /** Returns whether exactly this sequence is bound in the current keymap. */
  abstract isBound(keys: string): boolean;
  /** Binds in `keymap`, or else in emacs mode and vi's insert mode. */
  abstract bind(keys: string, binding: Binding, keymap?: KeymapName): void;
  /** Applies one line of an init file. Returns an error message, or '' if there is none. */
  abstract parse(line: string): string;
  /** Returns the error messages for the file's bad lines. Throws if it cannot be read. */
  abstract readInitFile(path: string): string;
  abstract defaultInitFile(): string | undefined;
  /** Returns undefined if the engine has no such variable. */
  abstract variable(name: string): string | undefined;

  // Running a line.

  /** Starts a line. If it is `secret`, history search is disabled. */
  abstract start(prompt: string, secret: boolean): void;
  /** Resumes, with `keys` ahead of the unread ones. `next` answers the last `Stop.Command`. */
  abstract run(keys: string, next?: string): Stop;
  /** Runs one ASCII key by the fast path. Only this method can return `Stop.Appended`. */
  abstract type(code: number): Stop;
  abstract command(): CommandRequest;
  /** Whether a command is waiting for a further key. */
  abstract readonly isNested: boolean;
  /** Returns how many milliseconds to wait after `Stop.Timeout`, before `expire` and `run`. */
  abstract timeout(): number;
  abstract expire(): void;
  /** Aborts a search, a count or a half-typed command. */
  abstract abortPendingCommand(): void;
  abstract cancel(): void;
  abstract takeLine(): string;
  abstract takeUnread(): string;
  /** Returns what the engine has written by itself: the bell, or a list. */
  abstract takeOutput(): string;
  /**
   * Wipes the kill ring and the like, between lines. Returns true if the settings were lost too.
   */
  abstract forgetTypedText(): boolean;

  // The text.

  abstract replace(from: number, to: number, text: string): void;
  abstract setCursor(index: number): void;
  /** After a paste, the engine may show the text up to the mark as selected. */
  abstract setMark(index: number, pasted?: boolean): void;
  abstract addKill(text: string, backward?: boolean): void;
  abstract newestKill(): string;
  abstract asOneChange(edit: () => void): void;
  abstract undo(): boolean;
  abstract inViCommandMode(): boolean;
  abstract setViCommandMode(on: boolean): void;
  /** Returns a key's command in vi's command mode, if the engine stops at that command. */
  abstract viCommandFor(key: string): string | undefined;
  protected abstract readState(): LineState;

  state(): LineState {
    return (this.cachedState ??= this.readState());
  }

  /** The engine's name, for the start of a message. */
  get title(): string {
    return this.backend === 'node' ? 'The built-in editor' : this.name;
  }

  isOn(variable: string): boolean {
    return this.variable(variable) === 'on';
  }

  /** Returns the error for an unknown name: invalid on GNU readline, and unsupported elsewhere. */
  unknown(kind: 'command' | 'variable', name: string): Error {
    const code = this.capabilities.inputrc ? 'ERR_INVALID_ARG_VALUE' : 'ERR_UNSUPPORTED';
    return codedError(code, `${this.title} has no ${kind} named ${name}`);
  }

  /** Sets the engine's history. `loadMoreHistory` loads a large one in steps. */
  showHistory(list: HistoryList): void {
    this.historyList = list;
    if (!list.isArriving) this.history = list.view();
  }

  get isLoadingHistory(): boolean {
    return this.historyList?.isLoading === true;
  }

  /** Loads for one turn of the event loop, and returns whether there is still more. */
  loadMoreHistory(): boolean {
    if (!this.historyList || !this.isLoadingHistory) return false;
    const end = performance.now() + HISTORY_TURN_MS;
    while (this.isLoadingHistory && performance.now() < end) {
      this.loadHistoryStep(this.historyList);
      this.showHistory(this.historyList);
    }
    return this.isLoadingHistory;
  }

  protected loadHistoryStep(list: HistoryList): void {
    list.loadMore();
  }

  /** Call this whenever the state may change, so that `state` reads it again. */
  protected invalidateState(): void {
    this.cachedState = undefined;
    this.changes++;
  }
}
