import { constants, isAscii, isUtf8 } from 'node:buffer';
import { decodeLine } from './charset';
import { checkRoomForMore, tooLarge } from './limits';

export const LF = 0x0a;
export const CR = 0x0d;

const CHUNK_BYTES = 2 ** 20;
const CHUNKS_BETWEEN_MEMORY_CHECKS = 4;

/** Whether some line from `from` on ends in LF with no CR before it. */
export function hasBareLineFeed(bytes: Buffer, from = 0): boolean {
  for (let at = bytes.indexOf(LF, from); at >= 0; at = bytes.indexOf(LF, at + 1)) {
    if (bytes[at - 1] !== CR) return true;
  }
  return false;
}

/** Returns the start of the line that ends, newline included, at `end`. */
export function lineStart(bytes: Buffer, end: number): number {
  let start = end - 1;
  while (start > 0 && bytes[start - 1] !== LF) start--;
  return start;
}

/** Reverses the order of lines. Neither the input nor the result ends in a newline. */
export function reverseLines(bytes: Buffer): Buffer {
  const reversed = Buffer.alloc(bytes.length, LF);
  // On lines this short, a loop over the bytes is several times quicker than `indexOf` and `copy`.
  for (let start = 0, end = 0; start < bytes.length; start = ++end) {
    while (end < bytes.length && bytes[end] !== LF) end++;
    for (let to = bytes.length - end; start < end;) reversed[to++] = bytes[start++] ?? 0;
  }
  return reversed;
}

function splitChunk(chunk: Buffer, path: string, keepsReturns: boolean): string[] {
  let lines: string[];
  if (isAscii(chunk)) lines = chunk.toString('latin1').split('\n');
  else if (isUtf8(chunk)) lines = chunk.toString().split('\n');
  else {
    lines = chunk
      .toString('latin1')
      .split('\n')
      .map((line) =>
        /[\x80-\xff]/.test(line) ? decodeLine(Buffer.from(line, 'latin1'), path) : line,
      );
  }
  if (keepsReturns || !chunk.includes(CR)) return lines;
  return lines.map((line) => (line.endsWith('\r') ? line.slice(0, -1) : line));
}

/**
 * Decodes lines that each end in LF or CRLF. Going by chunks avoids V8's limit on one string, and
 * keeps one odd line from slowing the rest.
 */
export function splitLines(bytes: Buffer, path: string, keepsReturns = false): string[] {
  const chunks: string[][] = [];
  let count = 0;
  for (let start = 0; start < bytes.length;) {
    const end = bytes.indexOf(LF, Math.min(start + CHUNK_BYTES, bytes.length - 1));
    if (end - start > constants.MAX_STRING_LENGTH) {
      throw tooLarge(path, 'one line is longer than a string can be');
    }
    if (chunks.length > 0 && chunks.length % CHUNKS_BETWEEN_MEMORY_CHECKS === 0) {
      checkRoomForMore(path, count, CHUNKS_BETWEEN_MEMORY_CHECKS * CHUNK_BYTES);
    }
    const lines = splitChunk(bytes.subarray(start, end), path, keepsReturns);
    chunks.push(lines);
    count += lines.length;
    start = end + 1;
  }
  return ([] as string[]).concat(...chunks);
}
