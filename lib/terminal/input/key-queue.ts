// The keys and pastes of tokenizer.ts wait here until line/edit.ts takes them.
import { firstKey, PASTE_END, PASTE_START } from '../sequences';
import type { Input } from '../streams';
import { type ControlKeys, END_OF_INPUT, INTERRUPT } from './special-keys';
import { type InputToken, KeyTokenizer } from './tokenizer';

export type Token =
  | InputToken
  /** A key that the terminal would turn into a signal. `text` is that signal's default key. */
  | { kind: 'control'; text: string }
  /**
   * Ctrl-D, or the key that `stty` has put in its place. `ends` is true if it means end of input.
   */
  | { kind: 'end-key'; text: string; ends: boolean };

const queues = new WeakMap<Input, KeyQueue>();

/** Owns the keys that have come from one terminal and are not yet used, whichever editor reads next. */
export class KeyQueue {
  readonly tokenizer = new KeyTokenizer((token) => this.add(token));
  /** The tokens from `first` on are waiting. An array's `shift` would make a long paste quadratic. */
  private tokens: InputToken[] = [];
  private first = 0;

  static of(input: Input): KeyQueue {
    let queue = queues.get(input);
    if (!queue) queues.set(input, (queue = new KeyQueue()));
    return queue;
  }

  get isEmpty(): boolean {
    return this.first === this.tokens.length && this.tokenizer.isIdle;
  }

  get holdsInterrupt(): boolean {
    return this.indexOfInterrupt() >= 0;
  }

  /** Whether a line that is waiting, or the rest of this one, starts with a blank. */
  get holdsIndentedLine(): boolean {
    return /^[ \t]/m.test(this.waitingText());
  }

  /** Returns the key's code if the chunk is one plain key that can skip the queue. */
  bypass(chunk: Buffer | string): number | undefined {
    const code = typeof chunk === 'string' ? chunk.charCodeAt(0) : (chunk[0] ?? 0);
    if (chunk.length !== 1 || code < 0x20 || code > 0x7f) return undefined;
    const mayBypass = this.isEmpty && !this.controls.isPrintable && this.tokenizer.allowsBypass();
    return mayBypass ? code : undefined;
  }

  /** Adds a token at the end. */
  add(token: InputToken): void {
    const last = this.first < this.tokens.length ? this.tokens.at(-1) : undefined;
    if (token.kind !== 'keys' || last?.kind !== 'keys') this.tokens.push(token);
    else Object.assign(last, { text: last.text + token.text, final: token.final });
  }

  /** Adds keys that a program presses, which may hold a marked paste. */
  press(keys: string, place: 'first' | 'last'): void {
    const later = place === 'first' ? this.tokens.splice(this.first) : [];
    keys.split(PASTE_START).forEach((part, index) => {
      const [paste, ...typed] = index === 0 ? [undefined, part] : part.split(PASTE_END);
      if (paste !== undefined) this.add({ kind: 'paste', text: paste.replaceAll('\r', '\n') });
      if (typed.join('') !== '') this.add({ kind: 'keys', text: typed.join('') });
    });
    for (const token of later) this.add(token);
  }

  /** Puts keys that were taken, but not used, back in front. */
  unshift(text: string, final = false): void {
    if (text === '') return;
    if (this.first > 0) this.tokens[--this.first] = { kind: 'keys', text, final };
    else this.tokens.unshift({ kind: 'keys', text, final });
  }

  /** Takes a waiting Ctrl-C and, as a terminal does, drops the keys before it. */
  takeInterrupt(): boolean {
    const index = this.indexOfInterrupt();
    const token = this.tokens[index];
    if (token?.kind !== 'keys') return false;
    this.first = index;
    this.take(token, token.text.search(this.controls.interrupt) + 1);
    return true;
  }

  /** Takes all waiting input, as the characters that the user typed or pasted. */
  drain(): string {
    this.tokenizer.expire();
    const text = this.waitingText();
    this.tokens.length = this.first = 0;
    return text;
  }

  /** Drops all input until it pauses, or until Ctrl-C. */
  discardFlood(): void {
    if (this.takeInterrupt()) return this.unshift(this.controls.interruptKey);
    this.tokens.length = this.first = 0;
    this.tokenizer.discardFlood();
  }

  /** Takes the next token. With `singleKey`, a token of keys holds only one. */
  next({ endKeyIsControl = false, singleKey = false } = {}): Token | undefined {
    const token = this.tokens[this.first];
    if (token?.kind !== 'keys') return token && this.shift();
    const { patterns, signals, endKeys } = this.controls;
    const keys = singleKey ? firstKey(token.text) : token.text;
    const special = patterns[endKeyIsControl ? 1 : 0].exec(keys);
    if (!special) return this.take(token, keys.length);
    // Keys are handed out a line at a time, so that a chunk of many lines is not copied for each.
    const [text] = special;
    if (text === '\r' || text === '\n') return this.take(token, special.index + 1);
    if (special.index > 0) return this.take(token, special.index);
    this.take(token, 1);
    const control = endKeyIsControl && text === END_OF_INPUT ? text : signals.get(text);
    if (control) return { kind: 'control', text: control };
    return { kind: 'end-key', text, ends: endKeys.includes(text) };
  }

  /** Takes one key, for a question. Ctrl-C and a paste cancel the question, and stay in the queue. */
  nextKey(): string | undefined {
    const token = this.tokens[this.first];
    if (!token) return undefined;
    const key = token.kind === 'keys' ? firstKey(token.text) : undefined;
    if (key === undefined || this.controls.interrupt.test(key)) return INTERRUPT;
    this.next({ singleKey: true });
    return key;
  }

  private get controls(): ControlKeys {
    return this.tokenizer.rules.controls;
  }

  private waitingText(): string {
    const waiting = this.tokens.slice(this.first);
    return waiting.map((token) => ('text' in token ? token.text : '')).join('');
  }

  private indexOfInterrupt(): number {
    const { first, controls } = this;
    return this.tokens.findIndex(
      (token, index) =>
        index >= first && token.kind === 'keys' && controls.interrupt.test(token.text),
    );
  }

  private shift(): InputToken {
    const token = this.tokens[this.first++] as InputToken;
    if (this.first === this.tokens.length) this.tokens.length = this.first = 0;
    return token;
  }

  private take(token: { text: string }, length: number): InputToken {
    if (length === token.text.length) return this.shift();
    const text = token.text.slice(0, length);
    token.text = token.text.slice(length);
    return { kind: 'keys', text };
  }
}
