import { constants, statSync } from 'node:fs';
import { checkCount, checkText, oneOf, optionsOf, wrongValue } from '../../support/check';
import { codeOf } from '../../support/errors';
import { absolutePath } from '../../support/home';
import { env } from '../../support/permissions';
import { warnOnce } from '../../support/warn';
import { type Lines, Piece } from '../list/piece';
import { withOpen, writeAll } from './descriptors';
import { Follower, type HistoryChange, type Snapshot } from './follower';
import { formats, type HistoryFormat } from './formats';
import {
  blankLine,
  detectLayout,
  fromDisk,
  HEAD_BYTES,
  isUtf16,
  type Layout,
  layoutAfter,
  lineEnding,
  looksLikePython,
  type Source,
  textOf,
  toDisk,
} from './layout';
import { LF } from './lines';
import { LockedFile } from './locked-file';
import { kindOf, makeParentDirectory } from './paths';
import { encodeRecords, Records } from './records';
import { SlowRead } from './slow-read';

const LARGE_BYTES = 2 ** 22;

export interface HistoryFileOptions {
  /**
   * The format of a new file, and the one that `save` writes. An existing bash or libedit file is
   * recognised by its first line. If you leave this out, any other file is `'plain'`, unless its
   * name ends in `node_repl_history` or `python_history`, or `$PYTHON_HISTORY` names it.
   */
  format?: HistoryFormat | undefined;
  /** How many of the newest entries to keep. By default, all. */
  maxEntries?: number | undefined;
}

export interface WriteOptions {
  /** Overrides `maxEntries`, and trims to exactly this many entries even in a large file. */
  keep?: number | undefined;
  /** Writes one-line entries unquoted, as GNU readline does, even if they will not read back. */
  verbatim?: boolean | undefined;
  /** Says what may be created. If more than that is missing, the write fails with `ENOENT`. */
  create?: 'directories' | 'file' | 'nothing' | undefined;
}

/**
 * Owns the path, format and entry limit of one history file, and its follower. `HistoryFile` wraps
 * it for users and checks their entries; this class does not.
 */
export class HistoryStore {
  readonly path: string;
  private readonly source: Source;
  private readonly chosenFormat: HistoryFormat | undefined;
  private readonly maxEntries: number;
  private follower: Follower | undefined;
  private isReadingSlowly = false;
  private loadedTooMany = false;

  constructor(path: string, options: HistoryFileOptions = {}) {
    checkText(path, 'path');
    if (path === '') throw wrongValue('path', 'the name of a file', path);
    const format = oneOf(...Object.keys(formats));
    optionsOf({ format, maxEntries: checkCount })(options, 'options');
    this.path = absolutePath(path);
    this.chosenFormat = options.format;
    this.maxEntries = options.maxEntries ?? Infinity;
    this.source = { path: this.path, format: options.format ?? formatByPath(this.path) };
  }

  /** Returns the newest `maxEntries` entries, or undefined if the file is missing. */
  load(): string[] | undefined {
    return this.recordsOf(this.readSnapshot())?.entries();
  }

  /**
   * Like `load`, but returns the entries in pieces that are decoded on demand, and ordinary plain
   * lines as bytes. Making strings is most of what `load` costs. Pass the result of a slow read's
   * `finish`, if there was one.
   */
  loadLines(snapshot?: Snapshot): { older: Piece[]; recent: Lines } | undefined {
    this.isReadingSlowly = false;
    snapshot ??= this.readSnapshot();
    const pieces = this.recordsOf(snapshot)?.pieces();
    const recent = pieces?.pop()?.lines();
    this.follower?.startAfter(snapshot);
    if (!pieces || !recent) return undefined;
    return { older: pieces.map((records) => new Piece(() => records.lines())), recent };
  }

  /** Returns a reader if the file is too large to read before a prompt. `loadLines` must follow. */
  startSlowRead(): SlowRead | undefined {
    if (kindOf(this.path) !== 'file' || statSync(this.path).size < LARGE_BYTES) return undefined;
    const slow = this.read((file) => {
      detectLayout(file.read(0, HEAD_BYTES), this.source);
      return new SlowRead(this.path, file.stats());
    });
    this.isReadingSlowly = slow !== undefined;
    return slow;
  }

  /** Makes `changes` report what is added after the bytes that the next `loadLines` returns. */
  startFollowing(): void {
    this.follower = new Follower(this.source);
  }

  /**
   * Returns what other processes have done since the last call or `loadLines`, and costs one `stat`
   * if that is nothing. A slow read will include any changes, so none are reported during one.
   */
  changes(): HistoryChange | undefined {
    const { follower } = this;
    if (this.isReadingSlowly || !follower?.mayHaveChanges()) return undefined;
    const found = this.read((file) => ({ change: follower.report(file) }));
    return found ? found.change : follower.report(undefined);
  }

  append(entries: readonly string[], options: WriteOptions = {}): void {
    this.write(entries, options, (file) => {
      const isSmall = file.size() <= HEAD_BYTES;
      if (
        !isSmall &&
        options.keep === undefined &&
        this.appendWithoutParsing(file, entries, options)
      )
        return;
      const bytes = file.read();
      const old = Records.parse(bytes, this.source);
      const added = old.encode(entries, options.verbatim);
      const records = old.add(added);
      const keep = options.keep ?? this.maxEntries;
      const isExact = isSmall || options.keep !== undefined || records.layout.format === 'node';
      const kept = trim(records, keep, options.verbatim, isExact ? 0 : slackFor(keep));
      if (kept === records && canFollowDamage(bytes, old.layout))
        appendAfter(file, bytes, old.layout, added);
      else commit(file, bytes, kept);
      this.loadedTooMany = false;
    });
  }

  save(entries: readonly string[], options: WriteOptions = {}): void {
    const kept = entries.slice(Math.max(entries.length - (options.keep ?? this.maxEntries), 0));
    this.rewrite(kept, options, (old) => {
      const isConverted = this.chosenFormat && this.chosenFormat !== old.layout.format;
      const base = isConverted ? old.convertedTo(this.noRecords()) : old;
      const records = base.replaceAll(kept, options.verbatim);
      return options.verbatim ? records : records.withSafeStart();
    });
  }

  /** Puts `replacement` where `entry` last occurs, or at the end if it occurs nowhere. */
  replaceNewest(entry: string, replacement: string): void {
    this.rewrite([replacement], {}, (old) => {
      const records = old.replaceNewest(entry, replacement) ?? old.add(old.encode([replacement]));
      return trim(records, this.maxEntries);
    });
  }

  /** Removes the newest occurrences of some entries, as many as `removed` says, and appends `added`. */
  revise(removed: ReadonlyMap<string, number>, added: readonly string[]): void {
    if (removed.size === 0) return this.append(added);
    this.rewrite(added, {}, (old) => {
      const left = new Map(removed);
      const others = old.without(new Set(removed.keys()), (entry) => {
        const count = left.get(entry) ?? 0;
        left.set(entry, count - 1);
        return count > 0;
      });
      return others.add(others.encode(added)).newest(this.maxEntries).withSafeStart();
    });
  }

  /** Removes all but the newest record of each of `entries`. Does nothing if the file is missing. */
  dropOlderCopies(entries: ReadonlySet<string>): void {
    if (entries.size === 0 || kindOf(this.path) !== 'file') return;
    this.rewrite([], {}, (old) => {
      const seen = new Set<string>();
      const records = old.without(entries, (entry) => {
        const isOlder = seen.has(entry);
        seen.add(entry);
        return isOlder;
      });
      return records === old ? undefined : records.withSafeStart();
    });
  }

  /** Appends after reading only the two ends of the file. Returns false if it needs the rest. */
  private appendWithoutParsing(
    file: LockedFile,
    entries: readonly string[],
    options: WriteOptions,
  ): boolean {
    const size = file.size();
    const layout = detectLayout(file.read(0, HEAD_BYTES), this.source);
    if (layout.format === 'node' || this.loadedTooMany) return false;
    // CR LF here may only join the lines of a long first entry. The whole file shows its line ending.
    if (this.source.format === 'python' && layout.newline === '\r\n') return false;
    const tail = fromDisk(file.read(size - 256, size), layout.encoding);
    if (
      tail.at(-1) !== LF ||
      layout.newline === '\r' ||
      (isUtf16(layout.encoding) && size % 2 !== 0)
    )
      return false;
    const records = encodeRecords(entries, layoutAfter(tail, layout), this.path, options.verbatim);
    const added = toDisk(records, layout);
    if (isCountDue(size, added.length, entries.length, this.maxEntries)) return false;
    file.append(added);
    return true;
  }

  private readSnapshot(): Snapshot | undefined {
    return this.read((file) => {
      // Programs that take no lock may append meanwhile, so the read stops at the recorded size.
      const stats = file.stats();
      return { stats, bytes: file.read(0, Number(stats.size)) };
    });
  }

  private recordsOf(snapshot: Snapshot | undefined): Records | undefined {
    if (!snapshot) return kindOf(this.path) === 'device' ? this.noRecords() : undefined;
    const { bytes } = snapshot;
    const records = Records.parse(bytes, this.source);
    if (!this.chosenFormat && looksLikePython(bytes, records.layout)) {
      warnOnce(
        `${this.path} mixes CR LF and LF line endings, and each line is read as one entry. If ` +
          "Python's REPL wrote it, open it with format: 'python' to join its multi-line entries.",
      );
    }
    const newest = records.newest(this.maxEntries);
    this.loadedTooMany = newest !== records;
    return newest;
  }

  private noRecords(): Records {
    return Records.parse(Buffer.alloc(0), this.source);
  }

  /** Calls `work` under the lock. Returns undefined if there is no regular file. */
  private read<T>(work: (file: LockedFile) => T): T | undefined {
    try {
      return kindOf(this.path) === 'file' ? LockedFile.use(this.path, 'read', work) : undefined;
    } catch (error) {
      if (codeOf(error) === 'ENOENT') return undefined;
      throw withPath(error, this.path);
    }
  }

  /** Makes the file hold the records that `change` returns, if it returns any. */
  private rewrite(
    entries: readonly string[],
    options: WriteOptions,
    change: (old: Records) => Records | undefined,
  ): void {
    this.write(entries, options, (file) => {
      const bytes = file.read();
      const records = change(Records.parse(bytes, this.source));
      if (records) commit(file, bytes, records);
    });
  }

  /** Calls `work` under the lock. A device such as /dev/null is simply sent `entries` instead. */
  private write(
    entries: readonly string[],
    { create = 'directories', verbatim }: WriteOptions,
    work: (file: LockedFile) => void,
  ): void {
    try {
      const kind = kindOf(this.path);
      if (kind === 'device') {
        const bytes = this.noRecords().replaceAll(entries, verbatim).toBytes();
        withOpen(this.path, constants.O_WRONLY | constants.O_NOCTTY, (fd) => writeAll(fd, bytes));
        return;
      }
      if (kind === 'missing' && create === 'directories') makeParentDirectory(this.path);
      LockedFile.use(this.path, create === 'nothing' ? 'write' : 'create', (file) => {
        this.follower?.catchUp(file);
        work(file);
        this.follower?.skip(file);
      });
    } catch (error) {
      throw withPath(error, this.path);
    }
  }
}

function formatByPath(path: string): HistoryFormat {
  if (path.endsWith('node_repl_history')) return 'node';
  const named = env('PYTHON_HISTORY');
  const isPythons = path.endsWith('python_history') || (named && absolutePath(named) === path);
  return isPythons ? 'python' : 'plain';
}

/** Whether the file is damaged by NULs, and an append can leave them in place. */
function canFollowDamage(bytes: Buffer, { encoding, format }: Layout): boolean {
  return !isUtf16(encoding) && format !== 'node' && bytes.includes(0);
}

function appendAfter(file: LockedFile, bytes: Buffer, layout: Layout, records: Buffer): void {
  const ending = Buffer.from(lineEnding(textOf(bytes, layout), layout));
  file.append(toDisk(Buffer.concat([ending, records]), layout));
}

function trim(records: Records, keep: number, verbatim = false, slack = 0): Records {
  const newest = records.newest(keep, slack);
  return newest === records || verbatim ? newest : newest.withSafeStart();
}

/** Makes the file hold `records`, by appending if it already holds their beginning. */
function commit(file: LockedFile, old: Buffer, records: Records): void {
  const bytes = records.toBytes();
  if (old.equals(bytes.subarray(0, old.length))) file.append(bytes.subarray(old.length));
  else file.replace(bytes, toDisk(blankLine(records.layout), records.layout));
}

/** Node's error for a call on a descriptor does not say which file it was. */
function withPath(error: unknown, path: string): unknown {
  if (!(error instanceof Error) || !('syscall' in error) || 'path' in error) return error;
  return Object.assign(error, { path, message: `${error.message} '${path}'` });
}

// Trimming reads and rewrites the file, so a large one is trimmed only now and then.

/**
 * Whether this append should count the file's entries: true about once in `maxEntries / 4`.
 * The file's size is the only counter, so it works for a process that appends once and exits.
 * Strides are powers of two, so no mix of entry lengths can step over every check.
 */
function isCountDue(size: number, added: number, entries: number, maxEntries: number): boolean {
  if (maxEntries === Infinity || entries === 0) return false;
  const stride = 2 ** Math.floor(Math.log2(Math.max(((added / entries) * maxEntries) / 4, 1)));
  return Math.floor(size / stride) !== Math.floor((size + added) / stride);
}

/** A large file may have this many entries too many, so that each trim drops enough to be worth it. */
function slackFor(maxEntries: number): number {
  return Math.floor(maxEntries / 8);
}
