import type { Input } from '../streams';
import { KeyDecoder, PASTE_END, PASTE_START, type TabRule } from './key-decoder';
import { ControlKeys, END_OF_INPUT, INTERRUPT, REMOTE_KEYS } from './special-keys';

export type Token =
  /** `final`: the wait for more has been sat out, so the library need not wait again. */
  | { kind: 'keys'; text: string; final?: boolean }
  | { kind: 'paste'; text: string }
  /** A key that the terminal would have turned into a signal, as the character that usually does. */
  | { kind: 'control'; text: string }
  /** Ctrl-D, or the key that `stty` has put in its place. `ends`: on an empty line it ends the input. */
  | { kind: 'end-key'; text: string; ends: boolean }
  /** The ESC before was no key, but the start of a report. */
  | { kind: 'retraction' }
  | { kind: 'overflow' };

const UNFINISHED_SEQUENCE = /\x1b(?:\[(?!\d+\$)[\x20-\x3f]{0,16}|O)?$/;
const LONGEST_SEQUENCE = 18;

/** Silence after which a paste is taken to have lost its end marker. */
const PASTE_SILENCE_MS = 3000;
/** Silence that shows a Ctrl-C to be a user's, or a flood to be over. */
const PAUSE_MS = 250;

const queues = new WeakMap<Input, KeyQueue>();

/** The keys that have come from one terminal and are not yet used, whichever editor reads next. */
export class KeyQueue {
  private crlfDelay = 100;
  private readonly decoder = new KeyDecoder();
  private controls = ControlKeys.for(REMOTE_KEYS, false);
  private pending = '';
  private arrivedAt = 0;
  private afterReturn = false;
  private expired = false;
  private paste: { parts: string[]; length: number; interrupted: boolean } | undefined;
  /** The rest of something too long is being dropped. */
  private discarding: 'paste' | 'flood' | undefined;

  static of(input: Input): KeyQueue {
    let queue = queues.get(input);
    if (!queue) queues.set(input, (queue = new KeyQueue()));
    return queue;
  }

  /** A line feed this soon after a carriage return belongs to it. */
  joinLineEndsWithin(milliseconds: number): void {
    this.crlfDelay = milliseconds;
  }

  /** Tells what keys mean to the line that is starting. */
  attachBridge(controls: ControlKeys, isBound: (keys: string) => boolean): void {
    this.controls = controls;
    this.decoder.isBound = isBound;
  }

  get isEmpty(): boolean {
    return this.pending === '' && !this.paste && !this.discarding && this.decoder.isIdle;
  }

  get holdsInterrupt(): boolean {
    return this.controls.interrupt.test(this.pending);
  }

  /** Whether a line that is waiting, or the rest of this one, starts with a blank. */
  get holdsIndentedLine(): boolean {
    return /^[ \t]/m.test(this.pending);
  }

  /** A chunk that is one ordinary typed key, with nothing before it, need not pass through. */
  bypass(chunk: Buffer | string): number | undefined {
    const code = typeof chunk === 'string' ? chunk.charCodeAt(0) : (chunk[0] ?? 0);
    if (chunk.length !== 1 || code < 0x20 || code > 0x7f) return undefined;
    if (!this.decoder.isTransparent || !this.isEmpty || this.controls.isPrintable) return undefined;
    this.afterReturn = false;
    return code;
  }

  push(chunk: Buffer | string, isTextTab?: TabRule): void {
    this.decoder.isTextTab = isTextTab;
    let text = this.decoder.decode(chunk);
    const silence = performance.now() - this.arrivedAt;
    this.arrivedAt += silence;
    this.expired = false;
    if (text === '') return;
    const joined = this.afterReturn && text[0] === '\n' && silence <= this.crlfDelay;
    this.afterReturn = text.endsWith('\r');
    if (joined) text = text.slice(1);
    this.pending += text.includes('\r\n') ? text.replaceAll('\r\n', '\r') : text;
  }

  /** Takes a waiting Ctrl-C and, as a terminal does, drops the keys before it. */
  takeInterrupt(): boolean {
    return this.take(this.pending.search(this.controls.interrupt) + 1) !== '';
  }

  /** Takes all that waits, as the characters that the user typed or pasted. */
  drain(): string {
    this.expire();
    let keys = '';
    for (let token; (token = this.next(Infinity));) keys += 'text' in token ? token.text : '';
    return keys;
  }

  append(keys: string): void {
    this.pending += keys;
  }

  /** Puts keys back in front. */
  unshift(keys: string): void {
    this.pending = keys + this.pending;
  }

  /** Drops input until it pauses, so that the tail of a refused line is not taken for new ones. */
  discardFlood(): void {
    this.discarding = 'flood';
  }

  /** Drops a paste that is under way, to its end. */
  discardPaste(): void {
    if (this.paste) this.discarding = 'paste';
    this.paste = undefined;
  }

  /** Starts the wait for more afresh. */
  keepWaiting(): void {
    this.arrivedAt = performance.now();
  }

  /** When `expire` is due, for input that is held back until more comes. */
  deadline(timeoutForEscape: () => number): number {
    if (this.paste) {
      const interrupted = this.paste.interrupted || this.holdsInterrupt;
      return this.arrivedAt + (interrupted ? PAUSE_MS : PASTE_SILENCE_MS);
    }
    if (this.discarding)
      return this.arrivedAt + (this.discarding === 'paste' ? PASTE_SILENCE_MS : PAUSE_MS);
    const escapeTimeout = timeoutForEscape();
    const patience = this.decoder.patience(escapeTimeout);
    return (
      this.arrivedAt + (this.pending === '\x1b' ? Math.min(escapeTimeout, patience) : patience)
    );
  }

  expire(): void {
    this.expired = true;
    this.pending += this.decoder.expire();
  }

  /** Takes the next token. A paste longer than `limit` is reported and dropped. */
  next(limit: number, endKeyIsControl = false): Token | undefined {
    if (this.discarding && !this.discard()) return undefined;
    if (this.paste) return this.continuePaste(limit);
    if (this.decoder.retracted) {
      this.decoder.retracted = false;
      return { kind: 'retraction' };
    }
    if (this.pending === '') return undefined;
    const { patterns, signals, endKeys } = this.controls;
    // Keys are handed out a line at a time, so that a chunk of many lines is not copied for each.
    const special = patterns[endKeyIsControl ? 1 : 0].exec(this.pending);
    if (special?.[0] === '\r' || special?.[0] === '\n')
      return { kind: 'keys', text: this.take(special.index + 1) };
    if (special?.index === 0) {
      const text = this.take(special[0].length);
      const control = endKeyIsControl && text === END_OF_INPUT ? text : signals.get(text);
      if (control) return { kind: 'control', text: control };
      if (text !== PASTE_START) return { kind: 'end-key', text, ends: endKeys.includes(text) };
      this.paste = { parts: [], length: 0, interrupted: false };
      return this.continuePaste(limit);
    }
    if (special) return { kind: 'keys', text: this.take(special.index) };
    const ready = this.pending.length - this.heldLength();
    if (ready === 0) return undefined;
    const final = this.expired && this.pending.endsWith('\x1b');
    return { kind: 'keys', text: this.take(ready), final };
  }

  /** Takes one key, for a question that the editor itself asks. */
  nextKey(): string | undefined {
    if (this.heldLength() === this.pending.length) return undefined;
    const [key] = /^(?:\x1b\[[\x20-\x3f]*[\x40-\x7e]|\x1bO.|.)/su.exec(this.pending) ?? [];
    // The text of a paste answers nothing.
    if (key === undefined || key === PASTE_START) return key;
    if (this.controls.signals.get(key) === INTERRUPT) return INTERRUPT;
    return this.take(key.length);
  }

  /** How much at the end is the start of a key's sequence, and waits for the rest. */
  private heldLength(): number {
    const tail = this.pending.slice(-LONGEST_SEQUENCE);
    if (!tail.includes('\x1b') || (this.expired && tail.endsWith('\x1b'))) return 0;
    return UNFINISHED_SEQUENCE.exec(tail)?.[0].length ?? 0;
  }

  private take(length: number): string {
    const taken = this.pending.slice(0, length);
    this.pending = this.pending.slice(taken.length);
    return taken;
  }

  /** Takes a paste's text so far, and its end marker if that has come. */
  private takePasted(): { text: string; ended: boolean } {
    const end = this.pending.indexOf(PASTE_END);
    if (end >= 0) return { text: this.take(end + PASTE_END.length).slice(0, end), ended: true };
    const mayBeMarker = this.expired ? 0 : PASTE_END.length - 1;
    return { text: this.take(Math.max(0, this.pending.length - mayBeMarker)), ended: false };
  }

  private continuePaste(limit: number): Token | undefined {
    const paste = this.paste as NonNullable<KeyQueue['paste']>;
    const { text, ended } = this.takePasted();
    paste.parts.push(text);
    paste.length += text.length;
    paste.interrupted ||= this.controls.interrupt.test(text);
    if (paste.length <= limit && !ended && !this.expired) return undefined;
    this.paste = undefined;
    if (paste.length > limit) {
      if (!ended) this.discarding = 'paste';
      return { kind: 'overflow' };
    }
    const whole = paste.parts.join('');
    const cut = !ended && paste.interrupted ? this.controls.lastInterruptIn(whole) : whole.length;
    this.unshift(whole.slice(cut));
    return { kind: 'paste', text: whole.slice(0, cut).replaceAll('\r', '\n').replaceAll('\0', '') };
  }

  /** Returns whether the discarding is over. */
  private discard(): boolean {
    const interrupt = this.pending.search(this.controls.interrupt);
    let over = this.expired || interrupt >= 0;
    if (interrupt >= 0) this.take(interrupt);
    else if (this.discarding === 'paste') over = this.takePasted().ended || over;
    else this.pending = '';
    if (over && interrupt >= 0) this.decoder.endPaste();
    if (over) this.discarding = undefined;
    return over;
  }
}
