// In a drop-in, input arrives here first, and goes on to bridge.ts as chunks or as Node's events.
import type { Key } from 'node:readline';
import type { Engine } from '../../engine/engine';
import { isPastedTab } from '../../terminal/input/tokenizer';
import type { Input } from '../../terminal/streams';
import type { NodeInterface } from '../node-internals';

type Listener = (chunk: Buffer | string) => void;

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
 * Owns an Interface's `data` and `end` listeners, and Node's `keypress` decoder, which they replace.
 * If the decoder cannot be found, it stays in place and every key arrives as an event.
 */
export class KeySource {
  /** Node's own `end` listener, which emits the unfinished line and then `close`. */
  readonly end: () => void;
  private readonly input: Input;
  private readonly ownListener: Listener | undefined;
  private readonly decoder: Listener | undefined;
  /** These are remembered because a REPL may play a key again, after an `await`. */
  private readonly typedKeys = new WeakSet<Key>();
  private decoding = false;
  /**
   * The chunk that Node's decoder is processing. The search for its next tab starts at `tabsEnd`.
   */
  private chunk = '';
  private tabsEnd = 0;

  constructor(
    private readonly rl: NodeInterface,
    private readonly onData: Listener,
    private readonly onEnd: () => void,
  ) {
    const input = (this.input = rl.input);
    this.ownListener = input.listeners('keypress').at(-1) as Listener | undefined;
    this.decoder = (input.listeners('data') as unknown[]).find(isKeypressDecoder);
    this.end = input.listeners('end').at(-1) as () => void;
    if (this.decoder) replaceListener(input, 'data', this.decoder, this.onData);
    replaceListener(input, 'end', this.end, this.onEnd);
  }

  /** Whether the program listens to the input itself, as prompt libraries do. */
  get hasOtherInputListeners(): boolean {
    const { input } = this;
    return (
      input.listenerCount('data') > 1 ||
      input.listenerCount('keypress') !== 1 ||
      input.listenerCount('keypress', this.ownListener) !== 1
    );
  }

  get hasDecoder(): boolean {
    return this.decoder !== undefined;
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
    // A lone ESC comes from Node's timer, and so outside `decode`.
    if (this.decoding || !this.decoder || /^\x1b+$/.test(key.sequence)) this.typedKeys.add(key);
    return this.typedKeys.has(key);
  }

  /** Has Node's decoder turn a chunk into `keypress` events. */
  decode(chunk: Buffer | string): void {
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
  }

  /** Passes unused keys to Node's decoder. Call it after `release`. */
  passOn(keys: Buffer | string): void {
    if (keys.length > 0) this.decoder?.(keys);
  }

  release(): void {
    const { input, decoder } = this;
    if (decoder) replaceListener(input, 'data', this.onData, decoder);
    if (this.rl.closed) input.removeListener('end', this.onEnd);
    else replaceListener(input, 'end', this.onEnd, this.end);
  }
}
