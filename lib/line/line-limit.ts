import type { Engine } from '../engine/engine';
import { codedError } from '../support/errors';

/** No character takes more bytes of UTF-8 than this for each index of a string. */
const MOST_BYTES = 3;

export function tooLong({ lineLimit, name }: Engine): Error {
  const message = `a line can hold ${lineLimit.toLocaleString('en')} bytes on ${name}`;
  return codedError('ERR_LINE_TOO_LONG', message);
}

/** Whether these texts together are within the library's limit. */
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
