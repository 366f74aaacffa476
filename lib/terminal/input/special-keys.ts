import { loadedAddon } from '../../native/addon';

export const INTERRUPT = '\x03';
export const END_OF_INPUT = '\x04';
const SUSPEND = '\x1a';
export const QUIT = '\x1c';

/** The characters that `stty` sets. One that is switched off is ''. */
export type SpecialKeys = Record<(typeof NAMES)[number], string>;

/** In the order of src-native/terminal.cc. */
const NAMES = ['interrupt', 'quit', 'suspend', 'end', 'erase', 'wordErase', 'kill'] as const;

const USUAL: SpecialKeys = {
  ...{ interrupt: INTERRUPT, quit: QUIT, suspend: SUSPEND, end: END_OF_INPUT },
  ...{ erase: '\x7f', wordErase: '\x17', kill: '\x15' },
};

/** A socket has no quit key, since a remote user must not be able to end the process. */
export const REMOTE_KEYS: SpecialKeys = { ...USUAL, quit: '' };

export function specialKeysOf(fd: number | undefined): SpecialKeys {
  if (fd === undefined) return REMOTE_KEYS;
  const codes = loadedAddon()?.specialKeys(fd);
  if (!codes) return USUAL;
  const entries = NAMES.map((name, index) => [name, codes.charAt(index).replace('\0', '')]);
  return Object.fromEntries(entries) as SpecialKeys;
}

/** Returns bindings for the editing keys that `stty` has moved. The defaults are bound already. */
export function movedEditingKeys({
  erase,
  wordErase,
  kill,
}: SpecialKeys): [key: string, command: string][] {
  const bindings: [string, string][] = [];
  if (erase !== USUAL.erase && erase !== '\b') bindings.push([erase, 'backward-delete-char']);
  if (wordErase !== USUAL.wordErase) bindings.push([wordErase, 'unix-word-rubout']);
  if (kill !== USUAL.kill) bindings.push([kill, 'unix-line-discard']);
  return bindings.filter(([key]) => key !== '');
}

/** Owns the patterns that find signal keys and the end-of-input key, for one set of `stty` keys. */
export class ControlKeys {
  /** Maps each signal's key to that signal's default key. */
  readonly signals = new Map<string, string>();
  readonly endKeys: string[];
  readonly interrupt: RegExp;
  /**
   * Whether one of these keys is a printable character or Backspace, which rules out the fast path.
   */
  readonly isPrintable: boolean;
  /**
   * Each matches a signal key, a moved end key or a line's end. The second always matches Ctrl-D.
   */
  readonly patterns: [RegExp, RegExp];

  private static readonly made = new Map<string, ControlKeys>();

  /** With `keepsUsual`, Ctrl-C, Ctrl-D and Ctrl-Z work whatever `stty` says, as they do in Node. */
  static for(keys: SpecialKeys, keepsUsual: boolean): ControlKeys {
    const id = [keys.interrupt, keys.quit, keys.suspend, keys.end, keepsUsual].join();
    const controls = ControlKeys.made.get(id) ?? new ControlKeys(keys, keepsUsual);
    ControlKeys.made.set(id, controls);
    return controls;
  }

  private constructor(keys: SpecialKeys, keepsUsual: boolean) {
    const { signals } = this;
    signals.set(keys.quit, QUIT).set(keys.suspend, SUSPEND).set(keys.interrupt, INTERRUPT);
    if (keepsUsual) signals.set(SUSPEND, SUSPEND).set(INTERRUPT, INTERRUPT);
    signals.delete('');
    this.endKeys = keepsUsual ? [keys.end, END_OF_INPUT] : [keys.end];
    const escaped = (all: string[]): string =>
      [...all.join('')]
        .map((key) => `\\x${key.charCodeAt(0).toString(16).padStart(2, '0')}`)
        .join('');
    const moved = keys.end === END_OF_INPUT ? [] : [keys.end, END_OF_INPUT];
    const pattern = (...more: string[]): RegExp =>
      new RegExp(`[\\n\\r${escaped([...signals.keys(), ...moved, ...more])}]`);
    this.isPrintable = [...signals.keys(), keys.end].some((key) => key >= ' ');
    this.patterns = [pattern(), pattern(END_OF_INPUT)];
    this.interrupt = new RegExp(
      `[${escaped([...signals.keys()].filter((key) => signals.get(key) === INTERRUPT))}]`,
    );
  }

  get interruptKey(): string {
    return [...this.signals.keys()].find((key) => this.interrupt.test(key)) ?? '';
  }

  lastInterruptIn(text: string): number {
    const keys = [...this.signals.keys()].filter((key) => this.interrupt.test(key));
    return Math.max(...keys.map((key) => text.lastIndexOf(key)));
  }
}
