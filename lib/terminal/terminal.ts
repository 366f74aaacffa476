import { loadedAddon } from '../native/addon';
import { childMayRead, watchChildren } from './child-processes';
import { restoreAtFatalSignal } from './fatal-signals';
import { KeyQueue } from './input/key-queue';
import { ControlKeys, type SpecialKeys, specialKeysOf } from './input/special-keys';
import { BRACKETED_PASTE, FLASH, Modes, OWN_TITLE } from './modes';
import { OutputAbove } from './output/above';
import { RESET } from './output/ansi';
import { Screen } from './output/screen';
import { type Input, type Output, stopReading, terminalDescriptorOf } from './streams';
import { visible } from './text';

export interface Streams {
  input: Input;
  output: Output | undefined;
  terminal: boolean;
  /** Takes the place of `output.write`. */
  send?: (text: string) => void;
}

/** Listeners by event name. `resize` is an event of the output, and the others are of the input. */
export type Listeners = Record<
  'data' | 'end' | 'close' | 'error' | 'resize',
  (value: never) => void
>;

/** The state of an input before it was borrowed, which is restored afterwards. */
interface InputState {
  raw: boolean;
  flowing: boolean;
}

const HAS_JOB_CONTROL = process.platform !== 'win32';
const FLASH_MS = 100;
/** Plain text, a visible cursor, wrapping at the margin, and the usual character set. */
const DEFAULT_STATE = `${RESET}\x1b[?25h\x1b[?7h\x1b(B\x0f`;

/** The inputs that a read or a child process is currently using. */
const borrowed = new WeakMap<Input, InputState>();

/** Owns an editor's streams. Nothing else changes a terminal's modes, reads it, or lends it out. */
export class Terminal {
  readonly input: Input;
  readonly isTerminal: boolean;
  /** Whether the input is a local terminal, and not a socket or a pipe. */
  readonly isDevice: boolean;
  readonly screen: Screen;
  readonly keys: KeyQueue;
  readonly above: OutputAbove;

  readonly modes: Modes;
  /** Is set while a read has the terminal. */
  private read: { raw: boolean; title: string | undefined } | undefined;
  private listeners: Listeners | undefined;
  private wantsPastes = false;
  private lent = false;

  constructor({ input, output, terminal, send }: Streams) {
    this.input = input;
    this.isTerminal = terminal;
    this.isDevice = terminalDescriptorOf(input) !== undefined;
    this.screen = new Screen(input, output, send);
    this.keys = KeyQueue.of(input);
    this.above = new OutputAbove(this.screen);
    this.modes = new Modes(input, this.screen);
  }

  get isLent(): boolean {
    return this.lent;
  }

  /** The special keys as `stty` currently has them. */
  get specialKeys(): SpecialKeys {
    return specialKeysOf(terminalDescriptorOf(this.input));
  }

  /**
   * Sets the rules for a new line's keys. With `asNode`, Ctrl-C, Ctrl-D and Ctrl-Z ignore `stty`.
   */
  expectKeys(asNode: boolean, isBound: (keys: string) => boolean, longestPaste: number): void {
    const controls = ControlKeys.for(this.specialKeys, asNode);
    this.keys.tokenizer.rules = { controls, isBound, longestPaste };
  }

  /** Takes the terminal for a read, until `giveBack`. */
  take(raw: boolean, title?: string): void {
    this.borrow();
    this.read = { raw, title };
    this.apply();
    if (raw && this.isDevice) process.on('SIGCONT', this.afterStop).on('exit', this.atExit);
  }

  /** Subscribes to the streams' events until `giveBack`. */
  listen(listeners: Listeners): void {
    this.listeners = listeners;
    this.subscribe('on', listeners);
    // A blocking read never comes here, and must not: a listener would keep the signal from ending it.
    if (this.isDevice && HAS_JOB_CONTROL && !loadedAddon())
      restoreAtFatalSignal(this.atSignal, true);
    if (!this.lent) this.input.resume();
  }

  giveBack(): void {
    const { read, listeners, input } = this;
    if (!read) return;
    this.read = this.listeners = undefined;
    restoreAtFatalSignal(this.atSignal, false);
    const found = this.endLoan();
    if (listeners) this.subscribe('off', listeners);
    // An input that flows with nobody listening loses what comes.
    if (listeners && (!found.flowing || input.listenerCount('data') === 0)) stopReading(input);
    if (!read.raw) return;
    process.removeListener('SIGCONT', this.afterStop).removeListener('exit', this.atExit);
    this.modes.setRaw(found.raw);
    this.release();
  }

  /** Turns off every mode that is still on. */
  release(): void {
    this.bracketPastes(false);
    this.modes.noteWayOut('');
    this.modes.clear();
    this.modes.noteRaw(false);
  }

  bracketPastes(on: boolean): void {
    this.wantsPastes = on;
    if (this.isDevice) watchChildren(this.updatePasteMode, on);
    this.updatePasteMode();
  }

  private readonly updatePasteMode = (): void => {
    const isShared = this.lent || (this.isDevice && childMayRead());
    this.modes.set(BRACKETED_PASTE, this.wantsPastes && !isShared);
  };

  /**
   * Is called with a change that Node's Interface is making. While the input is borrowed, the
   * change is deferred, and this returns true.
   */
  defers(change: Partial<InputState>): boolean {
    if (change.raw !== undefined) this.modes.noteRaw(change.raw);
    Object.assign(borrowed.get(this.input) ?? {}, change);
    return borrowed.has(this.input);
  }

  /** Lends the terminal to a child process or the shell. Returns a function that takes it back. */
  lend(): () => void {
    const { read, input } = this;
    const releaseOutput = this.above.hold();
    if (!read) this.borrow();
    this.lent = true;
    stopReading(input);
    this.apply();
    this.modes.setRaw(false);
    return () => {
      this.lent = false;
      const found = read ? undefined : this.endLoan();
      if (found) this.modes.setRaw(found.raw);
      if (found?.flowing || this.listeners) input.resume();
      this.apply();
      releaseOutput();
    };
  }

  /** Does what Ctrl-Z does outside raw mode: stops the whole job. It returns at `fg`. */
  suspend(): void {
    if (!this.isDevice || !HAS_JOB_CONTROL) return;
    this.above.line?.moveBelow?.();
    const takeBack = this.lend();
    process.kill(0, 'SIGTSTP');
    takeBack();
    this.above.line?.redraw();
  }

  /** Does what Ctrl-\ does outside raw mode. */
  quit(): void {
    if (!HAS_JOB_CONTROL) return;
    this.above.line?.moveBelow?.();
    process.kill(0, 'SIGQUIT');
    this.above.line?.redraw();
  }

  /** Rings as `bell-style` says. */
  ring(style: string): void {
    if (style === 'audible') this.screen.write('\x07');
    if (style !== 'visible') return;
    this.modes.set(FLASH, true);
    setTimeout(() => this.modes.set(FLASH, false), FLASH_MS).unref();
  }

  /** Undoes what other output may have done to the terminal. */
  reset(): void {
    const { input, screen } = this;
    if (!screen.dumb) screen.write(DEFAULT_STATE);
    // Node skips a change to the mode that it believes the terminal is in.
    const raw = input.isRaw === true;
    input.setRawMode?.(!raw);
    input.setRawMode?.(raw);
  }

  private borrow(): void {
    const { input } = this;
    borrowed.set(input, { raw: input.isRaw === true, flowing: input.readableFlowing === true });
  }

  private endLoan(): InputState {
    const found = borrowed.get(this.input) ?? { raw: false, flowing: false };
    borrowed.delete(this.input);
    return found;
  }

  private apply(): void {
    const { read, lent, modes, screen } = this;
    if (read?.raw && !lent) modes.setRaw(true);
    this.bracketPastes(this.wantsPastes);
    if (read?.title === undefined || screen.dumb) return;
    modes.set(OWN_TITLE, !lent);
    if (!lent) screen.write(`\x1b]2;${visible(read.title)}\x07`);
  }

  private subscribe(change: 'on' | 'off', listeners: Listeners): void {
    for (const [event, listener] of Object.entries(listeners)) {
      const stream = event === 'resize' ? (this.screen.device ?? this.screen.output) : this.input;
      stream?.[change]?.(event, listener as () => void);
    }
  }

  /** Restores the modes and the line at SIGCONT, since the shell has had the terminal meanwhile. */
  private readonly afterStop = (): void => {
    if (this.lent) return;
    this.lend()();
    this.above.line?.erase();
    this.above.line?.redraw();
  };

  private readonly atSignal = (): void => {
    this.atExit();
    this.modes.clear();
    this.modes.setRaw(false);
  };

  /** The shell's prompt, or an uncaught error, must not land in the middle of the line. */
  private readonly atExit = (): void => {
    if (!this.lent) this.above.line?.moveBelow?.('plain');
  };
}
