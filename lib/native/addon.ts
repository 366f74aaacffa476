import { installation } from '../support/installation';
import { loadAddonFinder } from '../support/lazy';
import { env, fileExists } from '../support/permissions';

/** Why the library has stopped. The numbers from 0 are those of src-native/library.h. */
export enum Stop {
  /** It has added a typed key at the end of the line, and wants the next. */
  Appended = -1,
  /** It wants a key. */
  Input,
  /** It wants a key, or to hear that none came within `timeout()`. */
  Timeout,
  /** It reached a command that JavaScript defines. */
  Command,
  Line,
  End,
  TooLong,
  /** Its last command has rung the bell or printed something, which `takeOutput` has. */
  Output,
  /** It wants an `offer`. The count of `command()` is the code of `rl_completion_type`. */
  Complete,
  /** It wants the matches of `listed` shown. The count of `command()` is the width of the widest. */
  List,
  /** It is in the middle of a long search, and goes on when it is run again. */
  Busy,
}

/** The slots from here on stand in front of the library's own commands: see text-commands.ts. */
export const COMMAND_SLOTS = 136;
/** An answer to a command: read another key, and ask again. */
export const MORE_KEYS = '?';
/** An answer to a text command: run the library's own, which gets the last key that was read. */
export const ORIGINAL = '=';

/** The command at which the library has stopped. */
export interface Request {
  slot: number;
  count: number;
  /** The count was typed. */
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
  /** What has been typed at the `message`, if that asks for a text of its own. */
  answer: string | undefined;
}

/** The whole native boundary. The addon never calls back; indexes are JavaScript's. */
export interface Addon {
  open(backend: 'readline' | 'editline', path: string): void;
  reset(programName: string): void;
  parse(line: string): void;

  start(prompt: string, limit: number, secret: boolean): void;
  /** Goes on with `keys` in front of the unread ones; `answer` is for a parked command. */
  run(keys: string, answer: string): Stop;
  /** As `run`, for one ASCII key, and the only call that can give `Appended`. */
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
  /** `state().nested`, without copying the line. */
  isNested(): boolean;
  insert(text: string): void;
  delete(from: number, to: number): void;
  setCursor(index: number): void;

  // GNU readline only.
  addKill(text: string, backward: boolean): void;
  newestKill(): string;
  inViCommandMode(): boolean;
  setViCommandMode(on: boolean): void;
  /** The slot that an ASCII key has in vi's command mode, or -1. */
  viSlotOf(code: number): number;

  clearHistory(firstNumber: number): void;
  /** Returns how many there were. */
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
  /** The fields of an `Offer`, in order. Each match is ended by a NUL. */
  offer(...fields: (string | number | boolean | undefined)[]): void;
  /** What the matches share, then each of them, all ended by NULs. */
  listed(): string;
  setPrompt(prompt: string): void;
  /** What to send to the terminal, or nothing if the library cannot show this line. */
  draw(afresh: boolean, mostBytes: number): string | undefined;
  cursorRow(): number;
  resize(columns: number, rows: number): void;
  setTerminal(name: string): void;

  // These need no library.
  width(codePoint: number): number;
  /** `input` is the terminal to leave in its usual mode, or -1 where libuv knows how. */
  guardTerminal(input: number, output: number, farewell: string, ...signals: number[]): void;
  releaseTerminal(): void;
  waitForInput(fd: number, timeout: number): boolean;
  /** How many bytes went out, or -1. */
  write(fd: number, text: string): number;
  /** Whether the terminal hides what is typed, as after `stty -echo`. Raw mode does not count. */
  isEchoOff(fd: number): boolean;
  /** The characters that `stty` sets, with NUL for one that is off; nothing if `fd` is no terminal. */
  specialKeys(fd: number): string | undefined;
  windowSize(fd: number): [columns: number, rows: number];
}

let addon: Addon | undefined;

/** Where node-gyp-build would find it, for the common cases. Its search takes several milliseconds. */
function usualFile(directory: string): string | undefined {
  if (env('READLINE_NATIVE_PREBUILD') || env('PREBUILDS_ONLY') || env('LIBC')) return undefined;
  const built = `${directory}/build/Release/readline_native.node`;
  if (fileExists(built)) return built;
  const prebuilt = `${directory}/prebuilds/${process.platform}-${process.arch}/readline-native.glibc.node`;
  return fileExists(prebuilt) && !fileExists('/etc/alpine-release') ? prebuilt : undefined;
}

/** Gives nothing in a Worker, where the addon has no functions. */
export function loadAddon(directory: string): Addon | undefined {
  const file = usualFile(directory);
  const exported = (
    file ? installation.load(file) : loadAddonFinder()(directory)
  ) as Partial<Addon>;
  return (addon = exported.open ? (exported as Addon) : undefined);
}

/** The addon, if something has loaded it already. */
export function loadedAddon(): Addon | undefined {
  return addon;
}
