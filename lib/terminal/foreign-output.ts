import type { Screen } from './screen';
import { isWriteReplaced, type Output, transparentWrites } from './streams';

type Write = (this: unknown, chunk: unknown, ...rest: unknown[]) => boolean;
/** `postpone` keeps this write from happening, and gives the way to make it later. */
type Listener = (text: string, postpone: () => () => void) => void;

interface Tap {
  /** Only the last one is told. */
  listeners: Listener[];
  remove(listener: Listener): void;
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
    const listener = tap.listeners.at(-1);
    if (typeof chunk === 'string') listener?.(chunk, postpone);
    else if (chunk instanceof Uint8Array) listener?.(Buffer.from(chunk).toString(), postpone);
    return postponed || original.call(this, chunk, ...rest);
  };
  const tap: Tap = {
    listeners: [],
    remove(listener) {
      tap.listeners = tap.listeners.filter((each) => each !== listener);
      // If someone has wrapped the wrapper, it stays in their chain and is used again.
      if (writable.write !== write || tap.listeners.length > 0) return;
      if (hadOwn) writable.write = original;
      else delete writable.write;
      taps.delete(stream);
    },
  };
  if (!isWriteReplaced(stream)) transparentWrites.add(write);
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
  const filtered: Listener = (text, postpone) => {
    if (!screen.writing && text !== '') listener(text, postpone);
  };
  const installed = streams.map((stream: Output) => taps.get(stream) ?? tapInto(stream));
  for (const tap of installed) tap.listeners.push(filtered);
  return () => installed.forEach((tap) => tap.remove(filtered));
}
