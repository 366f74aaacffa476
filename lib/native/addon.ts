import { installation } from '../support/installation';
import { loadAddonFinder } from '../support/lazy';
import { env, fileExists } from '../support/permissions';

/** Why an engine has stopped. The values from 0 match those in src-native/library.h. */
export enum Stop {
  /** The engine has appended a typed key to the line, and needs the next. */
  Appended = -1,
  /** The engine needs a key. */
  Input,
  /** The engine needs a key, or a call of `expire` if none comes within `timeout()`. */
  Timeout,
  /** The engine has reached a command that JavaScript defines. */
  Command,
  Line,
  End,
  TooLong,
  /** The last command has rung the bell or printed something, which `takeOutput` returns. */
  Output,
  /** The engine needs an `offer`. The count of `command()` is the code of `rl_completion_type`. */
  Complete,
  /** The matches of `listed` must be shown. The count of `command()` is the width of the widest. */
  List,
  /** The engine has paused a long search, and continues when it is run again. */
  Busy,
}

/** The slots from this one on wrap the library's own commands: see text-commands.ts. */
export const COMMAND_SLOTS = 136;
/** An answer to a command: read another key, and ask again. */
export const MORE_KEYS = '?';
/** An answer to a text command: run the library's own, which gets the last key that was read. */
export const ORIGINAL = '=';

/** The command at which the library has stopped. */
export interface Request {
  slot: number;
  count: number;
  /** Whether the user typed the count. */
  counted: boolean;
  /** The command's last key, and those that it has read since. */
  keys: string;
}

export interface NativeState {
  text: string;
  cursor: number;
  mark: number;
  blink: number | undefined;
  regionActive: boolean;
  nested: boolean;
  searching: boolean;
  message: string | undefined;
  /**
   * The text typed so far at a `message` that prompts for one, as a non-incremental search does.
   */
  answer: string | undefined;
}

/** All of the addon's functions. It never calls JavaScript, and indexes count UTF-16 code units. */
export interface Addon {
  open(backend: 'readline' | 'editline', path: string): void;
  reset(programName: string): void;
  parse(line: string): void;

  start(prompt: string, limit: number, secret: boolean): void;
  /** Resumes, with `keys` ahead of the unread ones. `answer` is for a parked command. */
  run(keys: string, answer: string): Stop;
  /** Works like `run`, for one ASCII key. Only this call can return `Appended`. */
  type(code: number): Stop;
  request(): Request;
  timeout(): number;
  expire(): void;
  abortPendingCommand(): void;
  cancel(): void;
  takeLine(): string;
  takeUnread(): string;
  takeOutput(): string;

  state(): NativeState;
  /** Returns `state().nested`, without copying the line. */
  isNested(): boolean;
  insert(text: string): void;
  delete(from: number, to: number): void;
  setCursor(index: number): void;

  // GNU readline only.
  addKill(text: string, backward: boolean): void;
  newestKill(): string;
  inViCommandMode(): boolean;
  setViCommandMode(on: boolean): void;
  /** Returns the command slot of an ASCII key in vi's command mode, or -1. */
  viSlotOf(code: number): number;

  clearHistory(firstNumber: number): void;
  /** Returns how many entries were appended. */
  appendHistory(entries: Buffer, terminator: '\0' | '\n'): number;
  /** With `keepsNumbers`, the entries after it keep their history numbers. */
  removeHistory(index: number, keepsNumbers: boolean): void;

  defineCommand(slot: number, name: string): void;
  version(): string;
  /** Returns errno. */
  readInitFile(path: string): number;
  hasCommand(name: string): boolean;
  isBound(keys: string): boolean;
  variable(name: string): string | undefined;
  dumpVariables(): void;
  forgetTypedText(): void;
  setMark(index: number, active: boolean): void;
  groupUndo(begins: boolean): void;
  /** Returns whether there was anything to undo. */
  undo(): boolean;
  /** Takes the fields of an `Offer`, in order. Each match ends in a NUL. */
  offer(...fields: (string | number | boolean | undefined)[]): void;
  /** Returns the matches' common prefix and then each match, all ending in NUL. */
  listed(): string;
  setPrompt(prompt: string): void;
  /**
   * Returns the output that updates the terminal, or undefined if the library cannot draw this
   * line.
   */
  draw(afresh: boolean, mostBytes: number): string | undefined;
  cursorRow(): number;
  resize(columns: number, rows: number): void;
  setTerminal(name: string): void;

  // These need no library.
  width(codePoint: number): number;
  /**
   * Arranges to restore the terminal, and write `farewell`, at one of `signals`. `input` is the
   * descriptor whose mode is restored, or -1 to leave that to libuv.
   */
  guardTerminal(input: number, output: number, farewell: string, ...signals: number[]): void;
  releaseTerminal(): void;
  waitForInput(fd: number, timeout: number): boolean;
  /** Returns how many bytes were written, or -1. */
  write(fd: number, text: string): number;
  /** Whether the terminal hides what is typed, as after `stty -echo`. Raw mode does not count. */
  isEchoOff(fd: number): boolean;
  /**
   * Returns the characters that `stty` sets (NUL if disabled), or undefined if `fd` is no terminal.
   */
  specialKeys(fd: number): string | undefined;
  windowSize(fd: number): [columns: number, rows: number];
}

let addon: Addon | undefined;

/**
 * Finds the addon in its usual places, which saves node-gyp-build's search of several milliseconds.
 */
function usualFile(directory: string): string | undefined {
  if (env('READLINE_NATIVE_PREBUILD') || env('PREBUILDS_ONLY') || env('LIBC')) return undefined;
  const built = `${directory}/build/Release/readline_native.node`;
  if (fileExists(built)) return built;
  const prebuilt = `${directory}/prebuilds/${process.platform}-${process.arch}/readline-native.glibc.node`;
  return fileExists(prebuilt) && !fileExists('/etc/alpine-release') ? prebuilt : undefined;
}

/** Returns undefined in a Worker, where the addon has no functions. */
export function loadAddon(directory: string): Addon | undefined {
  const file = usualFile(directory);
  const exported = (
    file ? installation.load(file) : loadAddonFinder()(directory)
  ) as Partial<Addon>;
  return (addon = exported.open ? (exported as Addon) : undefined);
}

/** Returns the addon if it is already loaded. */
export function loadedAddon(): Addon | undefined {
  return addon;
}
