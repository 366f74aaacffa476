import type { Screen } from './screen';
import { isUntouched, type Output, transparentWrites } from './streams';

type Write = (this: unknown, chunk: unknown, ...rest: unknown[]) => boolean;
/** `postpone` keeps this write from happening, and gives the way to make it later. */
type Listener = (text: string, postpone: () => () => void) => void;

interface Tap {
  listener: Listener | undefined;
  remove(): void;
}

const taps = new WeakMap<Output, Tap>();

function tapInto(stream: Output): Tap {
  const writable = stream as unknown as { write?: Write };
  const original = writable.write as Write;
  const hadOwn = Object.hasOwn(stream, 'write');
  const write: Write = function (chunk, ...rest) {
    let postponed = false;
    const postpone = (): (() => void) => {
      postponed = true;
      return () => void writable.write?.(chunk, ...rest);
    };
    if (typeof chunk === 'string') tap.listener?.(chunk, postpone);
    else if (chunk instanceof Uint8Array) tap.listener?.(Buffer.from(chunk).toString(), postpone);
    return postponed || original.call(this, chunk, ...rest);
  };
  const tap: Tap = {
    listener: undefined,
    remove() {
      tap.listener = undefined;
      // If someone has wrapped the wrapper, it stays in their chain and is used again.
      if (writable.write !== write) return;
      if (hadOwn) writable.write = original;
      else delete writable.write;
      taps.delete(stream);
    },
  };
  if (isUntouched(stream)) transparentWrites.add(write);
  writable.write = write;
  taps.set(stream, tap);
  return tap;
}

/** Calls `listener` just before anyone else writes to the screen. Returns the way to stop. */
export function watchForeignOutput(screen: Screen, listener: Listener): () => void {
  const { device, output } = screen;
  const isStandard = device === process.stdout || (device?.fd === 2 && device === process.stderr);
  const streams = isStandard
    ? [process.stdout, process.stderr].filter((stream) => stream.isTTY)
    : [device ?? output].filter((stream) => stream !== undefined);
  const installed = streams.map((stream: Output) => {
    const tap = taps.get(stream) ?? tapInto(stream);
    tap.listener = (text, postpone) => {
      if (!screen.writing && text !== '') listener(text, postpone);
    };
    return tap;
  });
  return () => installed.forEach((tap) => tap.remove());
}
