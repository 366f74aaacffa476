import { type BigIntStats, statSync } from 'node:fs';
import { detectLayout, fromDisk, HEAD_BYTES, type Source } from './layout';
import { CR, hasBareLineFeed, LF } from './lines';
import type { LockedFile } from './locked-file';
import { Records } from './records';

export interface HistoryChange {
  /** True: `entries` is the whole history. False: it is what others have added. */
  rewritten: boolean;
  entries: string[];
}

/** If a longer file still has these last bytes in their place, it was appended to. */
const ANCHOR_BYTES = 1024;

interface Sighting {
  identity: string;
  version: string;
  size: number;
  anchor: Buffer;
}

function identityOf(stats: BigIntStats): string {
  return `${stats.dev} ${stats.ino}`;
}

function versionOf(stats: BigIntStats | undefined): string {
  return stats?.isFile() ? `${identityOf(stats)} ${stats.size} ${stats.mtimeNs}` : 'no file';
}

/** Keeps track of what other processes do to a file. */
export class Follower {
  private seen: Sighting | undefined;
  private unreported: string[] | 'everything' = 'everything';

  constructor(private readonly source: Source) {}

  mayHaveNews(): boolean {
    if (this.unreported === 'everything' || this.unreported.length > 0) return true;
    const stats = statSync(this.source.path, { bigint: true, throwIfNoEntry: false });
    return versionOf(stats) !== (this.seen?.version ?? versionOf(undefined));
  }

  /** Notes what others have done. Call it before writing to `file`, and `skip` after. */
  catchUp(file: LockedFile): void {
    const stats = file.stats();
    if (this.unreported !== 'everything') {
      const added = this.readAdded(file, stats);
      this.unreported = added ? this.unreported.concat(added) : 'everything';
    }
    this.skip(file, stats);
  }

  /** Takes the file as it now is for known. */
  skip(file: LockedFile, stats = file.stats()): void {
    const size = Number(stats.size);
    const anchor = file.read(Math.max(size - ANCHOR_BYTES, 0), size);
    this.seen = { identity: identityOf(stats), version: versionOf(stats), size, anchor };
  }

  /** The news since the last report. Without a `file`, it is that there is none. */
  report(file: LockedFile | undefined, maxEntries: number): HistoryChange | undefined {
    if (file) this.catchUp(file);
    else [this.seen, this.unreported] = [undefined, 'everything'];
    const { unreported } = this;
    const entries = unreported === 'everything' ? this.readSeen(file, maxEntries) : unreported;
    this.unreported = [];
    const rewritten = unreported === 'everything';
    return rewritten || entries.length > 0 ? { rewritten, entries } : undefined;
  }

  private readSeen(file: LockedFile | undefined, maxEntries: number): string[] {
    if (!file) return [];
    return Records.parse(file.read(0, this.seen?.size), this.source).newest(maxEntries).entries();
  }

  /** Undefined when the change was more than whole records added at the end. */
  private readAdded(file: LockedFile, stats: BigIntStats): string[] | undefined {
    const { seen, source } = this;
    const size = Number(stats.size);
    if (seen?.version === versionOf(stats)) return [];
    if (!seen?.size) return Records.parse(file.read(0, size), source).entries();
    if (seen.identity !== identityOf(stats) || size <= seen.size) return undefined;
    if (!file.read(seen.size - seen.anchor.length, seen.size).equals(seen.anchor)) return undefined;

    const layout = detectLayout(file.read(0, HEAD_BYTES), source);
    const before = fromDisk(seen.anchor, layout.encoding);
    if (layout.format === 'node' || before.at(-1) !== LF) return undefined;
    const added = fromDisk(file.read(seen.size, size), layout.encoding);
    const followsCrLf = before.at(-2) === CR || layout.newline === '\r\n';
    const continuesEntry = source.format === 'python' && followsCrLf && hasBareLineFeed(added);
    if (continuesEntry || added.includes(0) || added.at(-1) !== LF) return undefined;
    // Without a timestamp of their own, new lines belong to an entry that was already reported.
    if (layout.format === 'bash' && !/^#\d+\r?\n/.test(added.toString('latin1', 0, 32))) {
      return undefined;
    }
    return new Records(source, layout, added).entries();
  }
}
