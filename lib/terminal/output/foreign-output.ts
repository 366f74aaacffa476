import { type Output, transparentWrites } from '../streams';
import { WholeCharacters } from '../utf8';

type Method = (this: unknown, chunk: unknown, ...rest: unknown[]) => unknown;
type Methods = Record<string, Method | undefined>;

/** A write listener. `postpone` cancels the write and returns a function that performs it later. */
export type Listener = (text: string, postpone: () => () => void) => void;

/**
 * Monkey-patches a method with `wrap(original)`. Returns a function that undoes the patch. That
 * function does nothing and returns false if other code has patched the method since.
 */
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

/** Owns the monkey-patch on one stream's `write`, and its listeners. It lasts while any remain. */
class Tap {
  /** Only the most recently added listener is called. */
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
    // If other code has patched `write` on top, this patch cannot be removed and is reused later.
    if (this.restore()) taps.delete(this.stream);
    if (this.characters.isMidCharacter) this.stream.write(this.characters.takeRest());
  }

  /**
   * Calls the listener and returns the chunk to write. A partial UTF-8 character is buffered,
   * because drawing the line after it would corrupt it.
   */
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

/** Calls `listener` just before each write to the streams. Returns an unsubscribe function. */
export function interceptWrites(streams: readonly Output[], listener: Listener): () => void {
  const installed = streams.map((stream) => {
    const tap = taps.get(stream) ?? new Tap(stream);
    taps.set(stream, tap);
    tap.listeners.push(listener);
    return tap;
  });
  return () => installed.forEach((tap) => tap.remove(listener));
}

/** Calls `listener` with each chunk, leaving `write` unpatched. Returns an unsubscribe function. */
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
          // `_write` and `_writev` may call each other, so only the outer call is reported.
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
