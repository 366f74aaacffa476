import { closeSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';

export function withOpen<T>(path: string, flags: string | number, use: (fd: number) => T): T {
  const fd = openSync(path, flags, 0o600);
  try {
    return use(fd);
  } finally {
    closeSync(fd);
  }
}

/** Returns how many bytes it read, which is fewer than fit only at the end of the file. */
export function readInto(fd: number, bytes: Buffer, start: number): number {
  let filled = 0;
  while (filled < bytes.length) {
    const count = readSync(fd, bytes, filled, bytes.length - filled, start + filled);
    if (count === 0) break;
    filled += count;
  }
  return filled;
}

/** Returns fewer bytes than requested only at the end of the file. */
export function readRange(fd: number, start: number, end: number): Buffer {
  const bytes = Buffer.allocUnsafe(Math.max(end - start, 0));
  return bytes.subarray(0, readInto(fd, bytes, start));
}

export function writeAll(fd: number, bytes: Buffer): void {
  for (let written = 0; written < bytes.length;) written += writeSync(fd, bytes, written);
}

/** Deletes a scratch file. A failure is ignored, so that it cannot hide the caller's result. */
export function discard(path: string): void {
  try {
    unlinkSync(path);
  } catch {
    // The next writer tries again.
  }
}
