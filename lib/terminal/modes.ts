import { writeSync } from 'node:fs';
import { loadedAddon } from '../native/addon';
import { FATAL_SIGNALS } from './fatal-signals';
import type { Screen } from './output/screen';
import { type Input, terminalDescriptorOf } from './streams';

/** A state of the terminal that must not outlive the process. */
export interface Mode {
  on: string;
  off: string;
}

export const BRACKETED_PASTE: Mode = { on: '\x1b[?2004h', off: '\x1b[?2004l' };
export const FLASH: Mode = { on: '\x1b[?5h', off: '\x1b[?5l' };
/** Pushes the window's title on the terminal's stack, and pops it again. */
export const OWN_TITLE: Mode = { on: '\x1b[22;2t', off: '\x1b[23;2t' };

/**
 * How many editors need the terminal guarded. An Interface still does while it has stepped aside.
 */
let guards = 0;

function ignore(): void {}

/** Owns the terminal modes that one editor has set, and restores them however the process ends. */
export class Modes {
  private readonly active = new Set<Mode>();
  private raw = false;
  private guarded = false;
  private wayOut = '';

  constructor(
    private readonly input: Input,
    private readonly screen: Screen,
  ) {}

  setRaw(raw: boolean): void {
    // On a terminal that has hung up, this emits an error event that would end the process.
    this.input.on('error', ignore);
    this.input.setRawMode?.(raw);
    this.input.removeListener('error', ignore);
    this.noteRaw(raw);
  }

  /** Records a change of raw mode that other code has made. */
  noteRaw(raw: boolean): void {
    this.raw = raw;
    this.guard();
  }

  /** Sets the output with which the addon leaves the line, if a signal ends the process. */
  noteWayOut(output: string): void {
    if (output === this.wayOut) return;
    this.wayOut = output;
    this.guard();
  }

  set(mode: Mode, on: boolean): void {
    if (on === this.active.has(mode) || this.screen.dumb) return;
    if (on) this.active.add(mode);
    else this.active.delete(mode);
    if (on) this.guard();
    this.send(on ? mode.on : mode.off);
    if (!on) this.guard();
  }

  readonly clear = (): void => {
    for (const mode of this.active) this.set(mode, false);
  };

  /** Bypasses any wrapper of the output, since a muted one would leave the mode on. */
  private send(text: string): void {
    if (terminalDescriptorOf(this.input) === undefined) return this.screen.write(text, true);
    const fd = terminalDescriptorOf(this.screen.device);
    try {
      if (fd !== undefined) writeSync(fd, text);
    } catch {
      // A terminal that has hung up has no modes left to set.
    }
  }

  private guard(): void {
    const addon = loadedAddon();
    if (terminalDescriptorOf(this.input) === undefined) return;
    const wanted = this.raw || this.active.size > 0;
    if (wanted && addon) {
      const farewell = this.wayOut + [...this.active].map((mode) => mode.off).join('');
      const unhandled = Object.entries(FATAL_SIGNALS).filter(
        ([name]) => process.listenerCount(name) === 0,
      );
      const fd = terminalDescriptorOf(this.screen.device) ?? -1;
      const isNode = !process.versions.bun && !process.versions.deno;
      const input = isNode ? -1 : (terminalDescriptorOf(this.input) ?? -1);
      addon.guardTerminal(input, fd, farewell, ...unhandled.map(([, number]) => number));
    }
    if (wanted === this.guarded) return;
    this.guarded = wanted;
    guards += wanted ? 1 : -1;
    if (guards === 0) addon?.releaseTerminal();
    const change = wanted ? 'on' : 'removeListener';
    process[change]('exit', this.clear);
    process[change]('removeListener', this.onListenerRemoved);
  }

  /** A signal is fatal again once its last listener is removed, and is often re-raised at once. */
  private readonly onListenerRemoved = (event: string | symbol): void => {
    if (Object.hasOwn(FATAL_SIGNALS, event)) this.guard();
  };
}
