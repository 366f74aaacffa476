import { codeOf } from '../../support/errors';
import type { Lines } from '../list/piece';
import { formats, isOneEntryPerLine } from './formats';
import {
  blankLine,
  detectLayout,
  type Layout,
  layoutAfter,
  packBody,
  type Source,
  unpackBody,
} from './layout';
import { checkFileSize } from './limits';
import { CR, lineStart, splitLines } from './lines';

const BATCH_CHARACTERS = 2 ** 20;
const PIECE_BYTES = 2 ** 19;

/** The records of `entries`. With `verbatim`, one-line entries of a plain file are never quoted. */
export function encodeRecords(
  entries: readonly string[],
  layout: Layout,
  path: string,
  verbatim = false,
): Buffer {
  const bare = verbatim && (layout.format === 'plain' || layout.format === 'python');
  const batches: Buffer[] = [];
  let size = 0;
  let text = '';
  for (const [index, entry] of entries.entries()) {
    text += `${bare && !/[\n\0]/.test(entry) ? entry : formats[layout.format].encode(entry)}\n`;
    if (text.length < BATCH_CHARACTERS && index < entries.length - 1) continue;
    const batch = Buffer.from(layout.newline === '\r\n' ? text.replaceAll('\n', '\r\n') : text);
    checkFileSize(path, (size += batch.length));
    batches.push(batch);
    text = '';
  }
  return Buffer.concat(batches);
}

/** A file's records, kept as bytes so that an edit leaves the others exactly as they were. */
export class Records {
  constructor(
    private readonly source: Source,
    readonly layout: Layout,
    private readonly body: Buffer,
  ) {}

  static parse(bytes: Buffer, source: Source): Records {
    const layout = detectLayout(bytes, source);
    return new Records(source, layout, unpackBody(bytes, layout, source.path));
  }

  entries(): string[] {
    const [format, { path }] = [formats[this.layout.format], this.source];
    return format.decode(splitLines(this.body, path, format.keepsReturns), path);
  }

  /** The entries, as bytes if the file has them as bare lines of UTF-8. */
  lines(): Lines {
    const { format } = this.layout;
    const isBare = (format === 'plain' || format === 'python') && isOneEntryPerLine(this.body);
    return isBare ? this.body : this.entries();
  }

  /** The same records in runs of about half a megabyte, oldest first. */
  pieces(): Records[] {
    const { body, layout } = this;
    const pieces: Records[] = [];
    for (let end = body.length, start; pieces.length === 0 || end > 0; end = start) {
      let near = end > PIECE_BYTES ? lineStart(body, end - PIECE_BYTES) : 0;
      while (layout.format === 'python' && body[near - 2] === CR) near = lineStart(body, near);
      start = Math.max(this.previous(near), 0);
      pieces.push(this.with(body.subarray(start, end)));
    }
    return pieces.reverse();
  }

  /** The last `count` records; `this` when there are no more than that. */
  newest(count: number): Records {
    if (count >= this.body.length) return this;
    let start = this.body.length;
    for (let kept = 0; kept < count && start > 0; kept++) start = this.previous(start);
    return start > 0 && this.previous(start) >= 0 ? this.with(this.body.subarray(start)) : this;
  }

  /** The records that would add `entries` to these. */
  encode(entries: readonly string[], verbatim?: boolean): Buffer {
    return encodeRecords(entries, layoutAfter(this.body, this.layout), this.source.path, verbatim);
  }

  add(records: Buffer): Records {
    return this.with(Buffer.concat([this.body, records]));
  }

  /** Undefined when no record holds `entry`. */
  replaceNewest(entry: string, replacement: string): Records | undefined {
    for (let end = this.body.length, start; (start = this.previous(end)) >= 0; end = start) {
      const old = this.with(this.body.subarray(start, end));
      if (old.entries()[0] !== entry) continue;
      const parts = [
        this.body.subarray(0, start),
        old.encode([replacement]),
        this.body.subarray(end),
      ];
      return this.with(Buffer.concat(parts));
    }
    return undefined;
  }

  /** Records of just `entries`. Those that are here already keep their bytes and their times. */
  replaceAll(entries: readonly string[], verbatim?: boolean): Records {
    const places = matchEntries(this.entries(), entries);
    const starts = this.starts();
    const parts: Buffer[] = [];
    for (let from = 0, to = 1; from < places.length; from = to++) {
      const first = places[from] ?? -1;
      while (places[to] === (first < 0 ? -1 : first + to - from)) to++;
      if (first >= 0) parts.push(this.body.subarray(starts[first], starts[first + to - from]));
      else
        parts.push(
          this.with(parts.at(-1) ?? Buffer.alloc(0)).encode(entries.slice(from, to), verbatim),
        );
    }
    const records = this.with(Buffer.concat(parts));
    // In Python's format, a record that ends in CR LF joins the next one if that ends in LF.
    const mayJoin = this.layout.format === 'python' && parts.length > 1 && this.body.includes(CR);
    return mayJoin && !records.readsAs(entries) ? this.afresh(entries) : records;
  }

  /** `empty` is a file of another format. Only a plain file has anything to give it: its times. */
  convertedTo(empty: Records): Records {
    if (this.layout.format !== 'plain' || empty.layout.format !== 'bash') return empty;
    const timed = this.starts()
      .map((start, index, starts) => this.body.subarray(start, starts[index + 1]))
      .filter((record) => /^#\d{10}\n/.test(record.toString('latin1', 0, 12)));
    return empty.add(Buffer.concat(timed));
  }

  toBytes(): Buffer {
    return packBody(this.body, this.layout);
  }

  /** Sees to it that a line which has moved to the top is not misread there. */
  withSafeStart(): Records {
    const read = this.reread()?.layout;
    if (read?.format === this.layout.format && read.encoding === this.layout.encoding) return this;
    const entries = this.entries();
    const ways = [
      () => this,
      () => this.with(blankLine(this.layout)).add(this.body),
      () => this.afresh(entries.slice(0, 1)).add(this.body.subarray(this.starts()[1] ?? Infinity)),
    ];
    return ways.find((way) => way().readsAs(entries))?.() ?? this.afresh(entries);
  }

  /** As the next reader will find them, if that takes them for text. */
  private reread(): Records | undefined {
    try {
      return Records.parse(this.toBytes(), this.source);
    } catch (error) {
      if (codeOf(error) === 'ERR_HISTORY_BINARY') return undefined;
      throw error;
    }
  }

  private readsAs(entries: readonly string[]): boolean {
    const read = this.reread()?.entries();
    return (
      read?.length === entries.length && read.every((entry, index) => entry === entries[index])
    );
  }

  private starts(): number[] {
    const starts: number[] = [];
    for (let start = this.body.length; (start = this.previous(start)) >= 0;) starts.push(start);
    return starts.reverse();
  }

  private previous(end: number): number {
    return formats[this.layout.format].previousRecord(this.body, end);
  }

  private afresh(entries: readonly string[]): Records {
    return this.with(encodeRecords(entries, this.layout, this.source.path));
  }

  private with(body: Buffer): Records {
    return new Records(this.source, this.layout, body);
  }
}

// Finds the entries that are being saved among those that a file has, so that each keeps its record.

/** Where in `old` the run begins that goes to its end and starts `entries`, or -1. */
function overlapStart(old: readonly string[], entries: readonly string[]): number {
  // A short overlap may be chance. The budget keeps a file of repeats from taking quadratic time.
  const last = old.length - Math.ceil(entries.length / 2);
  let budget = 4 * old.length;
  for (let start = Math.max(old.length - entries.length, 0); start <= last && budget > 0; start++) {
    let length = 0;
    while (start + length < old.length && old[start + length] === entries[length]) length++;
    if (start + length === old.length) return start;
    budget -= length;
  }
  return -1;
}

/** For each of `entries`, its index in `old`, or -1. No index comes twice. */
function matchEntries(old: readonly string[], entries: readonly string[]): number[] {
  const start = overlapStart(old, entries);
  if (start >= 0)
    return entries.map((_, index) => (start + index < old.length ? start + index : -1));
  const wanted = new Map<string, number>();
  for (const entry of entries) wanted.set(entry, (wanted.get(entry) ?? 0) + 1);
  // Of equal entries the newest stay, in their order, and any further ones are new.
  const places = new Map<string, number[]>();
  for (let index = old.length - 1; index >= 0; index--) {
    const entry = old[index] ?? '';
    const found = places.get(entry) ?? [];
    if (found.length < (wanted.get(entry) ?? 0) && found.push(index) === 1)
      places.set(entry, found);
  }
  return entries.map((entry) => places.get(entry)?.pop() ?? -1);
}
