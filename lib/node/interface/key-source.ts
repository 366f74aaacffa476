// In a drop-in, input arrives here first, and goes on to bridge.ts as chunks or as Node's events.
import type { Key } from 'node:readline';
import type { Engine } from '../../engine/engine';
import type { KeyQueue } from '../../terminal/input/key-queue';
import { isPastedTab } from '../../terminal/input/tokenizer';
import type { Input } from '../../terminal/streams';
import { isOverridden, type NodeInterface } from '../node-internals';

type Listener = (chunk: Buffer | string) => void;

/** Where the input goes. */
interface Destination {
  /** Another editor is reading. */
  readonly isAway: boolean;
  /** Node draws, and so must see each key as it would by itself. */
  readonly nodeDraws: boolean;
  /** Returns whether Node edits from now on. */
  handOverIfPatched(): boolean;
  takeChunk: Listener;
  takeEnd(): void;
}

/** The listener that `emitKeypressEvents` adds. Node does not hand it out. */
function isKeypressDecoder(listener: unknown): listener is Listener {
  return (
    (listener as Listener).name === 'onData' && /listenerCount\(.keypress.\)/.test(String(listener))
  );
}

/** An ESC just before another key must not change an answer, where Node would have ignored it. */
export function ignoreStrayEscapes(engine: Engine, isRepl: boolean): void {
  // Each line of the text would answer a question of its own.
  if (!isRepl) engine.bind('\x1b\r', { command: 'abort' }, 'emacs');
  if (!engine.capabilities.inputrc) return;
  // ESC ESC completes, and the rest of an arrow key would be typed.
  for (const keys of ['\x1b\x1b[', '\x1b\x1bO'])
    engine.bind(keys, { command: 'skip-csi-sequence' }, 'emacs');
}

/** Keeps the order: a program's own listener may count on Node's having run. */
function replaceListener(input: Input, event: string, old: Listener, replacement: Listener): void {
  const all = input.rawListeners(event) as Listener[];
  if (!all.includes(old)) return;
  input.on(event, replacement).removeListener(event, old);
  for (const later of all.slice(all.indexOf(old) + 1))
    input.removeListener(event, later).on(event, later);
}

/**
 * Takes an Interface's input. Turning a paste into a `keypress` event for each character is most of
 * what makes Node slow, so that is done only while a program could tell. If Node's decoder cannot
 * be found it stays in place, and every key comes as an event.
 */
export class KeySource {
  /** Node's own end of input: the unfinished line, then `close`. */
  readonly end: () => void;
  private readonly input: Input;
  private readonly ownListener: Listener | undefined;
  private readonly decoder: Listener | undefined;
  private readonly typedKeys = new WeakSet<Key>();
  private decoding = false;
  /** The chunk that Node's decoder is working through, and where its next tab is looked for. */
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

  /** Whether the program follows the keys itself, as prompt libraries do. */
  get hasOtherInputListeners(): boolean {
    return this.input.listenerCount('data') > 1 || this.hasOtherListener;
  }

  get comeAsEvents(): boolean {
    const { decoder, rl, destination } = this;
    return !decoder || destination.nodeDraws || isOverridden(rl, '_ttyWrite');
  }

  /** For each tab that Node's decoder passes on: whether it is text, judging by its chunk. */
  takeTab(): boolean {
    const index = this.chunk.indexOf('\t', this.tabsEnd);
    this.tabsEnd = index + 1;
    return index >= 0 && isPastedTab(this.chunk, index);
  }

  /** Whether the key has come from the input, as against being made up by the program. */
  isTyped(key: Key | null | undefined): key is Key & { sequence: string } {
    if (typeof key?.sequence !== 'string' || key.sequence === '') return false;
    // Node's timer delivers a lone ESC, and a REPL may play a key again after an `await`.
    if (this.decoding || !this.decoder || /^\x1b+$/.test(key.sequence)) this.typedKeys.add(key);
    return this.typedKeys.has(key);
  }

  /** Sends keys that wait in the queue through `keypress`, if anyone wants that. */
  announce(queue: KeyQueue): void {
    if (!this.decoder || !this.comeAsEvents) return;
    this.route(queue.drain());
  }

  /** After `release`, gives Node's decoder the keys that the library has not used. */
  passOn(keys: string): void {
    if (keys !== '') this.decoder?.(keys);
  }

  release(): void {
    const { input, decoder } = this;
    if (decoder) replaceListener(input, 'data', this.route, decoder);
    if (this.rl.closed) input.removeListener('end', this.onEnd);
    else replaceListener(input, 'end', this.onEnd, this.end);
  }

  private get hasOtherListener(): boolean {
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
