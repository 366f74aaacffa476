import type { Engine } from '../engine/engine';
import { codedError } from '../support/errors';

/** One UTF-16 code unit takes at most this many bytes of UTF-8. */
const MOST_BYTES = 3;

export function tooLong({ lineLimit, name, backend }: Engine): Error {
  const engine = backend === 'node' ? 'the built-in editor' : name;
  const message = `a line can hold ${lineLimit.toLocaleString('en')} bytes on ${engine}`;
  return codedError('ERR_LINE_TOO_LONG', message);
}

/** Returns whether these texts together are within the engine's line limit. */
export function fits({ lineLimit }: Engine, ...texts: string[]): boolean {
  if (texts.reduce((sum, text) => sum + text.length, 0) * MOST_BYTES <= lineLimit) return true;
  return texts.reduce((sum, text) => sum + Buffer.byteLength(text), 0) <= lineLimit;
}

/** Cuts a line that typed keys have taken past the limit, leaving a little room to go on. */
export function cutToLimit(engine: Engine): void {
  const { text } = engine.state();
  const room = Buffer.allocUnsafe(engine.lineLimit - 16);
  engine.replace(new TextEncoder().encodeInto(text, room).read, text.length, '');
}
