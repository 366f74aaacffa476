import { type BigIntStats, statSync } from 'node:fs';
import { readInto, withOpen } from './descriptors';

const BYTES_AT_ONCE = 2 ** 21;

/** Reads a large file a little at a time, with no lock, and notices if it changes meanwhile. */
export class SlowRead {
  private readonly bytes: Buffer;
  private filled = 0;
  private failed = false;

  constructor(
    private readonly path: string,
    private readonly stats: BigIntStats,
  ) {
    this.bytes = Buffer.allocUnsafeSlow(Number(stats.size));
  }

  /** Returns whether there was anything left to read. */
  step(): boolean {
    const part = this.bytes.subarray(this.filled, this.filled + BYTES_AT_ONCE);
    if (this.failed || part.length === 0) return false;
    try {
      this.failed = withOpen(this.path, 'r', (fd) => readInto(fd, part, this.filled)) < part.length;
    } catch {
      // The ordinary read that follows will report it.
      this.failed = true;
    }
    this.filled += part.length;
    return true;
  }

  /** Nothing if the file has changed. */
  finish(): Buffer | undefined {
    while (this.step());
    const now = this.failed
      ? undefined
      : statSync(this.path, { bigint: true, throwIfNoEntry: false });
    const { ino, size, mtimeNs } = this.stats;
    return now?.ino === ino && now.size === size && now.mtimeNs === mtimeNs
      ? this.bytes
      : undefined;
  }
}
