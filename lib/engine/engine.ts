import type { FileOffer } from '../completion/file-names';
import { type Addon, COMMAND_SLOTS, type NativeState, type Request, Stop } from '../native/addon';
import { codedError } from '../support/errors';
import { HistoryMirror } from './history-mirror';
import { actionOf, type TextCommands } from './text-commands';

export type LibraryBackend = 'readline' | 'editline';
export type KeymapName = 'emacs' | 'vi-insert' | 'vi-command';
export type Binding = { command: string } | { macro: string };

/** What differs between the backends. */
export interface Capabilities {
  /** Key bindings, vi mode, search, and access to the line being edited. */
  editing: boolean;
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

export interface LineState {
  text: string;
  cursor: number;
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
  resize(columns: number, rows: number): void;
  /** What to send to the terminal, or nothing if the library cannot show this line. */
  draw(afresh: boolean, mostBytes: number): string | undefined;
  /** How far below the prompt the last `draw` left the cursor. */
  cursorRow(): number;
}

/** What can take the place of the text from `start` to the cursor. */
export interface Offer {
  start: number;
  matches: readonly string[] | FileOffer;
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

/** Keys that the libraries leave unbound or disagree on. An init file may bind them anew. */
export const COMMON_KEYS: readonly (readonly [keys: string, command: string])[] = [
  ['\x1b[1~', 'beginning-of-line'],
  ['\x1b[7~', 'beginning-of-line'],
  ['\x1b[4~', 'end-of-line'],
  ['\x1b[8~', 'end-of-line'],
  ['\x1b[2~', 'overwrite-mode'],
  ['\x1b[3~', 'delete-char'],
  ['\x1b[3;5~', 'kill-word'],
  ['\x1b[1;5C', 'forward-word'],
  ['\x1b[1;3C', 'forward-word'],
  ['\x1b[1;5D', 'backward-word'],
  ['\x1b[1;3D', 'backward-word'],
  ['\x1b[5~', 'page-up'],
  ['\x1b[6~', 'page-down'],
  ['\x1b[Z', 'menu-complete-backward'],
  ['\x1b[13;2u', 'insert-newline'],
  ['\x18\r', 'insert-newline'],
  ['\x18\x05', 'edit-in-editor'],
  ['\x0c', 'clear-screen'],
];

/** Keys of vi's command mode that neither library has a meaning for. */
export const VI_LINE_KEYS: readonly (readonly [keys: string, command: string])[] = [
  ['o', 'vi-open-line-below'],
  ['O', 'vi-open-line-above'],
  ['J', 'vi-join-lines'],
  ['g', 'vi-first-line'],
  ['v', 'edit-in-editor'],
];

/**
 * One library behind one interface, in GNU readline's words: commands and variables have their
 * inputrc names, and keys are the characters that a terminal sends.
 */
export abstract class Engine {
  abstract readonly backend: LibraryBackend;
  abstract readonly name: string;
  abstract readonly version: string | undefined;
  abstract readonly capabilities: Capabilities;
  /** The longest line, in bytes of UTF-8. */
  abstract readonly lineLimit: number;
  abstract readonly display: LibraryDisplay | undefined;
  abstract readonly completion: LibraryCompletion | undefined;
  readonly history: HistoryMirror;

  protected abstract readonly textCommands: TextCommands;
  /** The name in each of the addon's command slots. */
  protected commands: string[] = [];
  protected reading = false;
  private cachedState: LineState | undefined;
  private changeCount = 0;

  constructor(
    protected readonly addon: Addon,
    readonly file: string,
  ) {
    this.history = new HistoryMirror(addon);
  }

  /** Goes back to the default keys and variables, with `commands` answered by JavaScript. */
  abstract reset(programName: string, commands: Iterable<string>): void;
  /** Between lines, wipes the kill buffers and the like; true if that took the settings too. */
  abstract forgetTypedText(): boolean;
  abstract hasCommand(name: string): boolean;
  /** Whether this very sequence has a binding in the keymap that is in force. */
  abstract isBound(keys: string): boolean;
  /** Binds in `keymap`, or else in emacs mode and vi's insert mode. */
  abstract bind(keys: string, binding: Binding, keymap?: KeymapName): void;
  /** Runs one line of an init file, and returns the library's complaint or ''. */
  abstract parse(line: string): string;
  /** Returns the library's complaints; a file that cannot be read throws. */
  abstract readInitFile(path: string): string;
  abstract defaultInitFile(): string | undefined;
  /** The lines of init files that were meant for GNU readline and could not be applied, with why. */
  readonly skipped: string[] = [];
  /** The value, or nothing if this library has no such variable. */
  abstract variable(name: string): string | undefined;
  /** After a paste, the library may show the text up to the mark as selected. */
  abstract setMark(index: number, pasted?: boolean): void;
  abstract enterViCommandMode(): void;
  abstract setTerminalType(name: string): void;
  /** What `show-mode-in-prompt` puts before the prompt. */
  abstract modeIndicator(): string;
  /** Makes `edit` one step to undo. */
  abstract asOneChange(edit: () => void): void;
  /** Undoes one step, and returns whether there was one. Only with the capability `undo`. */
  abstract undo(): boolean;
  protected abstract describe(state: NativeState): LineState;
  protected abstract advance(keys: string, fallback: string | undefined): Stop;
  /** Deals with the command at which the library has stopped, if it is the library's own. */
  protected abstract runOwnCommand(name: string): Stop | undefined;

  /** Throws for a variable that is known not to exist. `parse` has the last word. */
  checkVariable(name: string): void {
    if (!this.capabilities.inputrc && this.variable(name) === undefined)
      throw this.unknown('variable', name);
  }

  /** With all of inputrc an unknown name is a mistake; otherwise it may only be missing here. */
  unknown(kind: 'command' | 'variable', name: string): Error {
    const code = this.capabilities.inputrc ? 'ERR_INVALID_ARG_VALUE' : 'ERR_UNSUPPORTED';
    return codedError(code, `${this.name} has no ${kind} named ${name}`);
  }

  isOn(variable: string): boolean {
    return this.variable(variable) === 'on';
  }

  /** Makes the library stop at this command, whether it is new or one of its own. */
  defineCommand(name: string): void {
    if (this.commands.includes(name)) return;
    if (this.commands.length === COMMAND_SLOTS) {
      throw codedError(
        'ERR_UNSUPPORTED',
        `no room for ${name}: an editor holds about 90 functions`,
      );
    }
    this.invalidateState().defineCommand(this.commands.length, name);
    this.commands.push(name);
  }

  start(prompt: string, secret: boolean): void {
    this.invalidateState().start(prompt, this.lineLimit, secret);
    this.reading = true;
  }

  /** Runs until the library stops again. A parked command ends by running `fallback`, if given. */
  run(keys: string, fallback?: string): Stop {
    return this.stopped(this.advance(keys, fallback));
  }

  /** Runs one ASCII key by the shortest way. */
  type(code: number): Stop {
    return this.stopped(this.addon.type(code));
  }

  /** The command at which the library has stopped. */
  command(): Request & { name: string } {
    const request = this.addon.request();
    return { ...request, name: this.nameOf(request.slot, request.keys.charAt(0)) ?? '' };
  }

  /** What a key does in vi's command mode, if that is one of the commands that stop. */
  viCommandFor(key: string): string | undefined {
    return key < '\x80' ? this.nameOf(this.addon.viSlotOf(key.charCodeAt(0)), key) : undefined;
  }

  inViCommandMode(): boolean {
    return this.addon.inViCommandMode();
  }

  /** For a command that is parked. */
  setViCommandMode(on: boolean): void {
    this.invalidateState().setViCommandMode(on);
  }

  /** Puts text in the kill ring. GNU readline joins it to a kill just before, at the right end. */
  addKill(text: string, backward = false): void {
    if (text !== '') this.addon.addKill(text, backward);
  }

  newestKill(): string {
    return this.addon.newestKill();
  }

  /** A number that differs whenever the state may. */
  get changes(): number {
    return this.changeCount;
  }

  /** Whether a command is waiting for a further key. */
  get isNested(): boolean {
    return this.addon.isNested();
  }

  timeout(): number {
    return this.addon.timeout();
  }

  expire(): void {
    this.addon.expire();
  }

  /** Backs out of a search, a count or a half-typed command. */
  abortPendingCommand(): void {
    this.invalidateState().abortPendingCommand();
  }

  cancel(): void {
    this.invalidateState().cancel();
    this.reading = false;
  }

  takeLine(): string {
    return this.addon.takeLine();
  }

  takeUnread(): string {
    return this.addon.takeUnread();
  }

  /** What the library wrote by itself: the bell, or a listing such as `dump-functions`. */
  takeOutput(): string {
    return this.addon.takeOutput();
  }

  state(): LineState {
    return (this.cachedState ??= this.describe(this.addon.state()));
  }

  insert(text: string): void {
    this.invalidateState().insert(text);
  }

  delete(from: number, to: number): void {
    this.invalidateState().delete(from, to);
  }

  setCursor(index: number): void {
    this.invalidateState().setCursor(index);
  }

  /** Starts the command slots afresh. */
  protected defineCommands(names: Iterable<string>): void {
    this.textCommands.forEach(([own], index) =>
      this.addon.defineCommand(COMMAND_SLOTS + index, own),
    );
    this.commands = [];
    for (const name of names) this.defineCommand(name);
  }

  private nameOf(slot: number, key: string): string | undefined {
    const textCommand = this.textCommands[slot - COMMAND_SLOTS];
    return textCommand ? actionOf(textCommand, key) : this.commands[slot];
  }

  private stopped(first: Stop): Stop {
    let stop = first;
    for (
      let next;
      stop === Stop.Command && (next = this.runOwnCommand(this.command().name)) !== undefined;
    )
      stop = next;
    this.invalidateState();
    this.reading = stop !== Stop.Line && stop !== Stop.End;
    return stop;
  }

  /** The addon, for a call after which the state must be fetched again. */
  protected invalidateState(): Addon {
    this.cachedState = undefined;
    this.changeCount++;
    return this.addon;
  }
}
