import { type BigIntStats, statSync } from 'node:fs';
import { timestampAt } from './damage';
import { detectLayout, fromDisk, HEAD_BYTES, type Source } from './layout';
import { CR, hasBareLineFeed, LF } from './lines';
import type { LockedFile } from './locked-file';
import { Records } from './records';

export interface HistoryChange {
  /** If true, `entries` is empty and the caller must load the file again. */
  rewritten: boolean;
  /** The entries that other processes have appended, oldest first. */
  entries: string[];
}

/** The whole content of a file, and its status when that was read. */
export interface Snapshot {
  bytes: Buffer;
  stats: BigIntStats;
}

/** If a longer file still has these last bytes in their place, it was appended to. */
const ANCHOR_BYTES = 1024;
/** A larger addition is reported as a rewrite, because a load avoids parsing it all at once. */
const MAX_ADDED_BYTES = 2 ** 19;

interface Position {
  stats: BigIntStats;
  anchor: Buffer;
}

/** Returns a string that changes whenever the file does. */
export function versionOf(stats: BigIntStats | undefined): string {
  return stats?.isFile() ? `${stats.dev} ${stats.ino} ${stats.size} ${stats.mtimeNs}` : 'no file';
}

/** Owns the position up to which a shared file is known, and the changes not yet reported. */
export class Follower {
  /** Undefined while there is no file. */
  private position: Position | undefined;
  /** Starts as a rewrite, so that a load which fails is tried again. */
  private unreported: string[] | 'rewritten' = 'rewritten';

  constructor(private readonly source: Source) {}

  /** Counts exactly the loaded bytes as reported. `snapshot` is undefined if there was no file. */
  startAfter(snapshot: Snapshot | undefined): void {
    // The anchor is a copy, so that it does not keep the whole file in memory.
    this.position = snapshot && {
      stats: snapshot.stats,
      anchor: Buffer.from(snapshot.bytes.subarray(-ANCHOR_BYTES)),
    };
    this.unreported = [];
  }

  mayHaveChanges(): boolean {
    if (this.unreported === 'rewritten' || this.unreported.length > 0) return true;
    const stats = statSync(this.source.path, { bigint: true, throwIfNoEntry: false });
    return versionOf(stats) !== versionOf(this.position?.stats);
  }

  /** Collects other processes' changes. Call it before writing to `file`, and `skip` after. */
  catchUp(file: LockedFile): void {
    const stats = file.stats();
    if (this.unreported !== 'rewritten') {
      const added = this.readAdded(file, stats);
      this.unreported = added ? this.unreported.concat(added) : 'rewritten';
    }
    this.skip(file, stats);
  }

  /** Moves the position to the end of the file without reporting what it passes. */
  skip(file: LockedFile, stats = file.stats()): void {
    const size = Number(stats.size);
    this.position = { stats, anchor: file.read(Math.max(size - ANCHOR_BYTES, 0), size) };
  }

  /** Returns the changes since the last report. `file` is undefined if the file is gone. */
  report(file: LockedFile | undefined): HistoryChange | undefined {
    if (file) this.catchUp(file);
    else [this.position, this.unreported] = [undefined, 'rewritten'];
    const entries = this.unreported;
    this.unreported = [];
    if (entries === 'rewritten') return { rewritten: true, entries: [] };
    return entries.length > 0 ? { rewritten: false, entries } : undefined;
  }

  /** Returns undefined unless the only change is a few whole records added at the end. */
  private readAdded(file: LockedFile, stats: BigIntStats): string[] | undefined {
    const { position, source } = this;
    if (versionOf(position?.stats) === versionOf(stats)) return [];
    const [start, end] = [Number(position?.stats.size ?? 0), Number(stats.size)];
    if (end - start > MAX_ADDED_BYTES) return undefined;
    if (!position || start === 0) return Records.parse(file.read(0, end), source).entries();
    const { anchor, stats: old } = position;
    if (old.dev !== stats.dev || old.ino !== stats.ino || end <= start) return undefined;
    if (!file.read(start - anchor.length, start).equals(anchor)) return undefined;

    const layout = detectLayout(file.read(0, HEAD_BYTES), source);
    const before = fromDisk(anchor, layout.encoding);
    if (layout.format === 'node' || before.at(-1) !== LF) return undefined;
    const added = fromDisk(file.read(start, end), layout.encoding);
    const followsCrLf = before.at(-2) === CR || layout.newline === '\r\n';
    const continuesEntry = source.format === 'python' && followsCrLf && hasBareLineFeed(added);
    if (continuesEntry || added.includes(0) || added.at(-1) !== LF) return undefined;
    // Without a timestamp of their own, new lines belong to an entry that was already reported.
    if (layout.format === 'bash' && !timestampAt(added, 0)) return undefined;
    return new Records(source, layout, added).entries();
  }
}
