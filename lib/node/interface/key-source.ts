// In a drop-in, input arrives here first, and goes on to bridge.ts as chunks or as Node's events.
import type { Key } from 'node:readline';
import type { Engine } from '../../engine/engine';
import type { KeyQueue } from '../../terminal/input/key-queue';
import { isPastedTab } from '../../terminal/input/tokenizer';
import type { Input } from '../../terminal/streams';
import { isOverridden, type NodeInterface } from '../node-internals';

type Listener = (chunk: Buffer | string) => void;

/** The receiver of the input, which is the bridge. */
interface Destination {
  /** Whether another editor is reading. */
  readonly isAway: boolean;
  /** Whether Node draws the line, and so needs a `keypress` event for each key. */
  readonly nodeDraws: boolean;
  /** Returns whether Node edits from now on. */
  handOverIfPatched(): boolean;
  takeChunk: Listener;
  takeEnd(): void;
}

/** Recognises the `data` listener that `emitKeypressEvents` adds, which Node does not expose. */
function isKeypressDecoder(listener: unknown): listener is Listener {
  return (
    (listener as Listener).name === 'onData' && /listenerCount\(.keypress.\)/.test(String(listener))
  );
}

/**
 * Rebinds the keys that an accidental ESC would turn into commands, since Node ignores that ESC.
 */
export function ignoreStrayEscapes(engine: Engine, isRepl: boolean): void {
  // ESC Enter would insert a newline, and each line would then answer a separate question.
  if (!isRepl) engine.bind('\x1b\r', { command: 'abort' }, 'emacs');
  if (!engine.capabilities.inputrc) return;
  // ESC before an arrow key would run `complete`, and the rest of the sequence would be inserted.
  for (const keys of ['\x1b\x1b[', '\x1b\x1bO'])
    engine.bind(keys, { command: 'skip-csi-sequence' }, 'emacs');
}

/** Replaces a listener in place, since a program's listener may rely on Node's running first. */
function replaceListener(input: Input, event: string, old: Listener, replacement: Listener): void {
  const all = input.rawListeners(event) as Listener[];
  if (!all.includes(old)) return;
  input.on(event, replacement).removeListener(event, old);
  for (const later of all.slice(all.indexOf(old) + 1))
    input.removeListener(event, later).on(event, later);
}

/**
 * Owns an Interface's `data` and `end` listeners. It bypasses Node's `keypress` decoder, which is
 * slow on a paste, unless the program could notice. If the decoder cannot be found, it stays in
 * place and every key arrives as an event.
 */
export class KeySource {
  /** Node's own `end` listener, which emits the unfinished line and then `close`. */
  readonly end: () => void;
  private readonly input: Input;
  private readonly ownListener: Listener | undefined;
  private readonly decoder: Listener | undefined;
  private readonly typedKeys = new WeakSet<Key>();
  private decoding = false;
  /**
   * The chunk that Node's decoder is processing. The search for its next tab starts at `tabsEnd`.
   */
  private chunk = '';
  private tabsEnd = 0;

  constructor(
    private readonly rl: NodeInterface,
    private readonly destination: Destination,
  ) {
    const input = (this.input = rl.input);
    this.ownListener = input.listeners('keypress').at(-1) as Listener | undefined;
    this.decoder = (input.listeners('data') as unknown[]).find(isKeypressDecoder);
    this.end = input.listeners('end').at(-1) as () => void;
    if (this.decoder) replaceListener(input, 'data', this.decoder, this.route);
    replaceListener(input, 'end', this.end, this.onEnd);
  }

  /** Whether the program listens to the input itself, as prompt libraries do. */
  get hasOtherInputListeners(): boolean {
    return this.input.listenerCount('data') > 1 || this.hasOtherKeypressListener;
  }

  get comeAsEvents(): boolean {
    const { decoder, rl, destination } = this;
    return !decoder || destination.nodeDraws || isOverridden(rl, '_ttyWrite');
  }

  /** Advances to the next tab in the chunk, and returns whether it was pasted rather than typed. */
  takeTab(): boolean {
    const index = this.chunk.indexOf('\t', this.tabsEnd);
    this.tabsEnd = index + 1;
    return index >= 0 && isPastedTab(this.chunk, index);
  }

  /** Whether the key came from the input stream, and not from the program. */
  isTyped(key: Key | null | undefined): key is Key & { sequence: string } {
    if (typeof key?.sequence !== 'string' || key.sequence === '') return false;
    // Node's timer delivers a lone ESC, and a REPL may play a key again after an `await`.
    if (this.decoding || !this.decoder || /^\x1b+$/.test(key.sequence)) this.typedKeys.add(key);
    return this.typedKeys.has(key);
  }

  /** Replays the queued keys as `keypress` events, if keys arrive that way. */
  announce(queue: KeyQueue): void {
    if (!this.decoder || !this.comeAsEvents) return;
    this.route(queue.drain());
  }

  /** Passes unused keys to Node's decoder. Call it after `release`. */
  passOn(keys: string): void {
    if (keys !== '') this.decoder?.(keys);
  }

  release(): void {
    const { input, decoder } = this;
    if (decoder) replaceListener(input, 'data', this.route, decoder);
    if (this.rl.closed) input.removeListener('end', this.onEnd);
    else replaceListener(input, 'end', this.onEnd, this.end);
  }

  private get hasOtherKeypressListener(): boolean {
    const { input } = this;
    return (
      input.listenerCount('keypress') !== 1 ||
      input.listenerCount('keypress', this.ownListener) !== 1
    );
  }

  private readonly onEnd = (): void => this.destination.takeEnd();

  private readonly route: Listener = (chunk) => {
    if (this.destination.isAway) return;
    if (this.destination.handOverIfPatched()) return this.decoder?.(chunk);
    if (!this.comeAsEvents) {
      // The REPL indents a typed line in editor mode, and not a pasted one.
      this.rl._sawKeyPress = chunk.length === 1;
      return this.destination.takeChunk(chunk);
    }
    const outer = this.decoding;
    this.decoding = true;
    this.chunk = String(chunk);
    this.tabsEnd = 0;
    try {
      if (this.input.listenerCount('keypress') > 0) this.decoder?.(chunk);
    } finally {
      this.decoding = outer;
      this.chunk = '';
    }
  };
}
