import type { KeyQueue } from '../terminal/key-queue';
import type { Input } from '../terminal/streams';
import { isOverridden, type NodeInterface } from './node-internals';

type Listener = (chunk: Buffer | string) => void;

/** The listener that `emitKeypressEvents` adds. Node does not hand it out. */
function isKeypressDecoder(listener: unknown): listener is Listener {
  return (
    (listener as Listener).name === 'onData' && /listenerCount\(.keypress.\)/.test(String(listener))
  );
}

/** Keeps the order: a program's own listener may count on the key having been used. */
function replaceDataListener(input: Input, old: Listener, replacement: Listener): void {
  const all = input.rawListeners('data') as Listener[];
  if (!all.includes(old)) return;
  input.on('data', replacement).removeListener('data', old);
  for (const later of all.slice(all.indexOf(old) + 1))
    input.removeListener('data', later).on('data', later);
}

/**
 * Takes an Interface's input. Turning a paste into a `keypress` event for each character is most of
 * what makes Node slow, so that is done only while somebody besides the Interface listens. If
 * Node's decoder cannot be found it stays in place, and every key comes as an event.
 */
export class KeySource {
  /** Whether the last key was the only one in its chunk, as a typed key is. */
  cameAlone = true;
  private readonly input: Input;
  private readonly ownListener: Listener | undefined;
  private readonly decoder: Listener | undefined;

  constructor(
    private readonly rl: NodeInterface,
    private readonly isAway: () => boolean,
    private readonly takeChunk: Listener,
  ) {
    const input = (this.input = rl.input);
    this.ownListener = input.listeners('keypress').at(-1) as Listener | undefined;
    this.decoder = (input.listeners('data') as unknown[]).find(isKeypressDecoder);
    if (this.decoder) replaceDataListener(input, this.decoder, this.route);
  }

  /** Whether the program follows the keys itself, as prompt libraries do. */
  get isOverheard(): boolean {
    return this.input.listenerCount('data') > 1 || this.hasOtherListener;
  }

  /** Sends keys that wait in the queue through `keypress`, if anyone wants that. */
  announce(queue: KeyQueue): void {
    if (!this.decoder || !this.wantsEvents) return;
    let keys = '';
    for (let token; (token = queue.next(Infinity));) keys += 'text' in token ? token.text : '';
    this.route(keys);
  }

  release(): void {
    if (this.decoder) replaceDataListener(this.input, this.route, this.decoder);
  }

  private get hasOtherListener(): boolean {
    const { input } = this;
    return (
      input.listenerCount('keypress') !== 1 ||
      input.listenerCount('keypress', this.ownListener) !== 1
    );
  }

  private get wantsEvents(): boolean {
    return this.hasOtherListener || isOverridden(this.rl, '_ttyWrite');
  }

  private readonly route: Listener = (chunk) => {
    if (this.isAway()) return;
    // The REPL indents a typed line in editor mode, and not a pasted one.
    this.rl._sawKeyPress = this.cameAlone = chunk.length === 1;
    if (!this.wantsEvents) this.takeChunk(chunk);
    else if (this.input.listenerCount('keypress') > 0) this.decoder?.(chunk);
  };
}
