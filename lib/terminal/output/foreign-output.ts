import { type Output, transparentWrites } from '../streams';
import { WholeCharacters } from '../utf8';

type Method = (this: unknown, chunk: unknown, ...rest: unknown[]) => unknown;
type Methods = Record<string, Method | undefined>;

/** `postpone` keeps this write from happening, and returns the way to make it later. */
export type Listener = (text: string, postpone: () => () => void) => void;

/** Puts `wrap(original)` in a method's place. Returns the way back, which says if it could be taken. */
function replace(stream: Output, name: string, wrap: (original: Method) => Method): () => boolean {
  const methods = stream as unknown as Methods;
  const original = methods[name];
  if (!original) return () => true;
  const hadOwn = Object.hasOwn(stream, name);
  const wrapper = wrap(original);
  const inherited = (Object.getPrototypeOf(stream) as Methods | null)?.[name];
  if (original === inherited || transparentWrites.has(original)) transparentWrites.add(wrapper);
  methods[name] = wrapper;
  return () => {
    if (methods[name] !== wrapper) return false;
    if (hadOwn) methods[name] = original;
    else Reflect.deleteProperty(methods, name);
    return true;
  };
}

/** Stands in front of a stream's `write` for as long as anyone listens. */
class Tap {
  /** Only the last one is told. */
  listeners: Listener[] = [];
  private readonly characters = new WholeCharacters();
  private readonly restore: () => boolean;

  constructor(private readonly stream: Output) {
    const tell = (chunk: unknown, rest: unknown[]): unknown => this.tell(chunk, rest);
    this.restore = replace(
      stream,
      'write',
      (original) =>
        function (chunk, ...rest) {
          const passed = tell(chunk, rest);
          return passed === POSTPONED || original.call(this, passed, ...rest);
        },
    );
  }

  remove(listener: Listener): void {
    this.listeners = this.listeners.filter((each) => each !== listener);
    if (this.listeners.length > 0) return;
    // If someone has wrapped the wrapper, it stays in their chain and is used again.
    if (this.restore()) taps.delete(this.stream);
    if (this.characters.isMidCharacter) this.stream.write(this.characters.takeRest());
  }

  /** Returns what to write. Half a character waits, since nothing can be drawn after it. */
  private tell(chunk: unknown, rest: unknown[]): unknown {
    const listener = this.listeners.at(-1);
    if (!listener) return chunk;
    let passed = chunk instanceof Uint8Array ? this.characters.take(chunk) : chunk;
    const text = Buffer.isBuffer(passed) ? passed.toString() : passed;
    if (typeof text !== 'string' || text === '') return passed;
    listener(text, () => {
      const later = passed;
      passed = POSTPONED;
      return () => void (this.stream as unknown as Methods).write?.(later, ...rest);
    });
    return passed;
  }
}

const POSTPONED = Symbol('postponed');
const taps = new WeakMap<Output, Tap>();

/** Calls `listener` just before each write to the streams. Returns the way to stop. */
export function interceptWrites(streams: readonly Output[], listener: Listener): () => void {
  const installed = streams.map((stream) => {
    const tap = taps.get(stream) ?? new Tap(stream);
    taps.set(stream, tap);
    tap.listeners.push(listener);
    return tap;
  });
  return () => installed.forEach((tap) => tap.remove(listener));
}

/** Tells of what leaves a stream, and leaves its `write` alone. Returns the way to stop. */
export function observeWrites(stream: Output, listener: (text: string) => void): () => void {
  const characters = new WholeCharacters();
  const tell = (chunk: unknown): void => {
    if (typeof chunk === 'string') listener(chunk);
    else if (chunk instanceof Uint8Array) listener(characters.take(chunk).toString());
  };
  let depth = 0;
  const restorers = ['_write', '_writev'].map((name) =>
    replace(
      stream,
      name,
      (original) =>
        function (given, ...rest) {
          const all = name === '_write' ? [{ chunk: given }] : (given as { chunk: unknown }[]);
          // Either may be written in terms of the other.
          if (depth++ === 0) for (const { chunk } of all) tell(chunk);
          try {
            return original.call(this, given, ...rest);
          } finally {
            depth--;
          }
        },
    ),
  );
  return () => restorers.forEach((restore) => restore());
}
