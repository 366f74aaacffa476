import type { Input } from '../terminal/streams';

type Listener = (chunk: Buffer | string) => void;

/** The listener that `emitKeypressEvents` adds. Node does not hand it out. */
function isKeypressDecoder(listener: unknown): listener is Listener {
  return (
    (listener as Listener).name === 'onData' &&
    String(listener).includes("listenerCount('keypress')")
  );
}

/**
 * Takes an Interface's input. Turning a paste into a `keypress` event for each character is most of
 * what makes Node slow, so that is done only while somebody besides the Interface listens. If
 * Node's decoder cannot be found it stays in place, and every key comes as an event.
 */
export class KeySource {
  private readonly ownListener: unknown;
  private readonly decoder: Listener | undefined;

  constructor(
    private readonly input: Input,
    private readonly handler: {
      /** Whether the input is for someone else just now. */
      isAway(): boolean;
      wantsEvents(): boolean;
      takeChunk: Listener;
    },
  ) {
    this.ownListener = input.listeners('keypress').at(-1);
    this.decoder = (input.listeners('data') as unknown[]).find(isKeypressDecoder);
    if (this.decoder) input.on('data', this.route).removeListener('data', this.decoder);
  }

  /** Whether the program follows the keys itself, as prompt libraries do. */
  get isOverheard(): boolean {
    return (
      this.input.listenerCount('keypress') !== 1 ||
      this.input.listeners('keypress')[0] !== this.ownListener
    );
  }

  release(): void {
    if (this.decoder) this.input.on('data', this.decoder).removeListener('data', this.route);
  }

  private readonly route: Listener = (chunk) => {
    if (this.handler.isAway()) return;
    if (!this.isOverheard && !this.handler.wantsEvents()) this.handler.takeChunk(chunk);
    else if (this.input.listenerCount('keypress') > 0) this.decoder?.(chunk);
  };
}
