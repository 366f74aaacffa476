import type { FileSearch } from '../completion/file-names';
import type { HistoryList } from '../history/list/list';
import { HistoryView } from '../history/list/view';
import type { Stop } from '../native/addon';
import { codedError } from '../support/errors';

export type LibraryBackend = 'readline' | 'editline';
export type Backend = LibraryBackend | 'node';
export type KeymapName = 'emacs' | 'vi-insert' | 'vi-command';
export type Binding = { command: string } | { macro: string };

/** What differs between the backends. */
export interface Capabilities {
  /** Key bindings, history search, and access to the line being edited. */
  editing: boolean;
  /** vi mode. Without it, a line is edited in emacs mode whatever is asked for. */
  viMode: boolean;
  /** All of inputrc: every variable and command of GNU readline. */
  inputrc: boolean;
  /** Undo of many steps, in emacs mode too. */
  undo: boolean;
  /** A ring of kills and yank-pop, as against one kill buffer. */
  killRing: boolean;
  keyboardMacros: boolean;
  /** A bound function is told the numeric argument. */
  commandCount: boolean;
  /** `show-mode-in-prompt`. */
  modeIndicator: boolean;
  /** Resetting the terminal to a named type. */
  terminalTypes: boolean;
  /** Pasted and found text is highlighted. */
  activeRegion: boolean;
  /** `search-ignore-case`. */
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
  /** Stands in for the last line of the prompt. */
  message?: string | undefined;
  /** Stands below the text; the cursor is at its end if it `hasCursor`. */
  footer?: { text: string; hasCursor: boolean };
}

/** Draws the line as the library itself does. */
export interface LibraryDisplay {
  setPrompt(prompt: string): void;
  /** Makes the library draw for this value of `TERM`. */
  setTerminal(name: string): void;
  resize(columns: number, rows: number): void;
  /** What to send to the terminal, or nothing if the library cannot show this line. */
  draw(afresh: boolean, mostBytes: number): string | undefined;
  /** How far below the prompt the last `draw` left the cursor. */
  cursorRow(): number;
}

/** What can take the place of the text from `start` to the cursor. */
export interface Offer {
  start: number;
  matches: readonly string[] | FileSearch;
  /** In place of what the matches share. */
  substitute?: string | undefined;
  /** A quote just before `start` is closed after an only match. */
  closesQuote?: boolean;
  appendsSpace?: boolean;
  sorts?: boolean;
  /** A list is JavaScript's to show, at `Stop.List`. */
  listsItself?: boolean;
}

/** The library's own completion, which inserts, cycles through and lists the matches. */
export interface LibraryCompletion {
  /** Answers `Stop.Complete`. With no offer, the command does nothing. */
  offer(offer: Offer): void;
  /** At `Stop.List`: what the matches share, and then each of them. */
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
  /** Whether it is one of text-commands.ts, as against one given to `defineCommand`. */
  isTextCommand: boolean;
}

/** The changes that an editing command makes. */
export interface EditableText {
  state(): Text;
  /** Leaves the cursor after `text` if there is any, and else in its place in what remains. */
  replace(from: number, to: number, text: string): void;
  setCursor(index: number): void;
  /** Puts text in the kill ring, joined to a kill just before at the right end. */
  addKill(text: string, backward?: boolean): void;
  /** Makes all that `edit` does one step to undo. */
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
  /** Grows whenever the state may have changed. */
  changes = 0;

  private cachedState: LineState | undefined;
  private historyList: HistoryList | undefined;

  // Settings.

  /** Goes back to the default keys and variables. The engine will stop at each of `commands`. */
  abstract reset(programName: string, commands: Iterable<string>): void;
  /** Makes the engine stop at this command, whether it is new or one of its own. */
  abstract defineCommand(name: string): void;
  abstract hasCommand(name: string): boolean;
  /** Whether this very sequence has a binding in the keymap that is in force. */
  abstract isBound(keys: string): boolean;
  /** Binds in `keymap`, or else in emacs mode and vi's insert mode. */
  abstract bind(keys: string, binding: Binding, keymap?: KeymapName): void;
  /** Runs one line of an init file, and returns a complaint or ''. */
  abstract parse(line: string): string;
  /** Returns the complaints. Throws if the file cannot be read. */
  abstract readInitFile(path: string): string;
  abstract defaultInitFile(): string | undefined;
  /** Returns nothing if the engine has no such variable. */
  abstract variable(name: string): string | undefined;

  // Running a line.

  /** A secret line cannot be searched. */
  abstract start(prompt: string, secret: boolean): void;
  /** Goes on with `keys` in front of the unread ones. `next` answers the last `Stop.Command`. */
  abstract run(keys: string, next?: string): Stop;
  /** Runs one ASCII key by the shortest way. Only this can return `Stop.Appended`. */
  abstract type(code: number): Stop;
  abstract command(): CommandRequest;
  /** Whether a command is waiting for a further key. */
  abstract readonly isNested: boolean;
  /** How many milliseconds to wait after `Stop.Timeout`, before calling `expire` and `run`. */
  abstract timeout(): number;
  abstract expire(): void;
  /** Backs out of a search, a count or a half-typed command. */
  abstract abortPendingCommand(): void;
  abstract cancel(): void;
  abstract takeLine(): string;
  abstract takeUnread(): string;
  /** Returns what the engine has written by itself: the bell, or a list. */
  abstract takeOutput(): string;
  /** Between lines, wipes the kill ring and the like. Returns true if that lost the settings too. */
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
  /** What a key does in vi's command mode, if that is a command at which the engine stops. */
  abstract viCommandFor(key: string): string | undefined;
  protected abstract readState(): LineState;

  state(): LineState {
    return (this.cachedState ??= this.readState());
  }

  /** The name as it stands in a message. */
  get title(): string {
    return this.backend === 'node' ? 'The built-in editor' : this.name;
  }

  isOn(variable: string): boolean {
    return this.variable(variable) === 'on';
  }

  /** With all of inputrc an unknown name is a mistake. Otherwise it may only be missing here. */
  unknown(kind: 'command' | 'variable', name: string): Error {
    const code = this.capabilities.inputrc ? 'ERR_INVALID_ARG_VALUE' : 'ERR_UNSUPPORTED';
    return codedError(code, `${this.title} has no ${kind} named ${name}`);
  }

  /** Gives the engine its history. A large one comes in by `loadMoreHistory`. */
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
