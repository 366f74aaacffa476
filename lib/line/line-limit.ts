import type { Library } from '../native/library';
import { codedError } from '../support/errors';

/** No character takes more bytes of UTF-8 than this for each index of a string. */
const MOST_BYTES = 3;

export function tooLong({ lineLimit, name }: Library): Error {
  const message = `a line can hold ${lineLimit.toLocaleString('en')} bytes on ${name}`;
  return codedError('ERR_LINE_TOO_LONG', message);
}

/** Whether these texts together are within the library's limit. */
export function fits({ lineLimit }: Library, ...texts: string[]): boolean {
  if (texts.reduce((sum, text) => sum + text.length, 0) * MOST_BYTES <= lineLimit) return true;
  return texts.reduce((sum, text) => sum + Buffer.byteLength(text), 0) <= lineLimit;
}

/** Cuts a line that typed keys have taken past the limit, leaving a little room to go on. */
export function cutToLimit(library: Library): void {
  const { text } = library.state();
  const room = Buffer.allocUnsafe(library.lineLimit - 16);
  library.delete(new TextEncoder().encodeInto(text, room).read, text.length);
}
