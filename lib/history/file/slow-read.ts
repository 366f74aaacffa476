import { type BigIntStats, statSync } from 'node:fs';
import { readInto, withOpen } from './descriptors';
import { type Snapshot, versionOf } from './follower';

const BYTES_AT_ONCE = 2 ** 21;

/** Owns the buffer into which a large file is read in steps. It holds no lock between them. */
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

  /** Reads the rest. Returns undefined if the file has changed since the first step. */
  finish(): Snapshot | undefined {
    while (this.step());
    if (this.failed) return undefined;
    const { bytes, stats } = this;
    const now = statSync(this.path, { bigint: true, throwIfNoEntry: false });
    return versionOf(now) === versionOf(stats) ? { bytes, stats } : undefined;
  }
}
