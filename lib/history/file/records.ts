import { codeOf } from '../../support/errors';
import type { Lines } from '../list/piece';
import { formats, isOneEntryPerLine } from './formats';
import {
  blankLine,
  detectLayout,
  HEAD_BYTES,
  type Layout,
  layoutAfter,
  packBody,
  type Source,
  unpackBody,
} from './layout';
import { checkFileSize } from './limits';
import { CR, lineStart, splitLines } from './lines';

const BATCH_CHARACTERS = 2 ** 20;
const PIECE_BYTES = 2 ** 17;
/** With more entries than this to look for, decoding a piece is quicker than searching its bytes. */
const MAX_SEARCHED_ENTRIES = 16;

/** Encodes `entries`. With `verbatim`, one-line entries of a plain file are never quoted. */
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

/** Owns an immutable run of records as bytes, so that editing one leaves the others unchanged. */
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

  /** Returns the entries, as bytes if the file has them as bare lines of UTF-8. */
  lines(): Lines {
    const { format } = this.layout;
    const isBare = (format === 'plain' || format === 'python') && isOneEntryPerLine(this.body);
    return isBare ? this.body : this.entries();
  }

  /** Splits the records into pieces of about 128 KB, oldest first. There is at least one. */
  pieces(): Records[] {
    const pieces: Records[] = [];
    for (let end = this.body.length, start; pieces.length === 0 || end > 0; end = start) {
      start = this.boundaryBefore(end - PIECE_BYTES);
      pieces.push(this.slice(start, end));
    }
    return pieces.reverse();
  }

  /** Returns the last `count` records, or `this` if there are no more than `count + slack`. */
  newest(count: number, slack = 0): Records {
    if (count >= this.body.length) return this;
    const start = this.stepBack(this.body.length, count);
    return this.stepBack(start, slack + 1) < 0 ? this : this.slice(start);
  }

  /**
   * Calls `isDropped` for each record of one of `entries`, newest first, and removes those for
   * which it returns true. Returns `this` if that is none.
   */
  without(entries: ReadonlySet<string>, isDropped: (entry: string) => boolean): Records {
    const searches =
      entries.size > MAX_SEARCHED_ENTRIES
        ? [[]]
        : [...entries].map((entry) => literalPartsOf(entry, this.layout));
    const parts: Buffer[] = [];
    let keptEnd = this.body.length;
    let offset = this.body.length;
    for (const piece of this.pieces().reverse()) {
      offset -= piece.body.length;
      if (!searches.some((words) => words.every((word) => piece.body.includes(word)))) continue;
      const found = piece.entries();
      let starts: number[] | undefined;
      for (let index = found.length - 1; index >= 0; index--) {
        const entry = found[index] ?? '';
        if (!entries.has(entry) || !isDropped(entry)) continue;
        starts ??= piece.starts();
        const end = offset + (starts[index + 1] ?? piece.body.length);
        if (end < keptEnd) parts.push(this.body.subarray(end, keptEnd));
        keptEnd = offset + (starts[index] ?? 0);
      }
    }
    if (keptEnd === this.body.length) return this;
    return this.with(Buffer.concat([this.body.subarray(0, keptEnd), ...parts.reverse()]));
  }

  /** Encodes `entries` as records that can follow these. */
  encode(entries: readonly string[], verbatim?: boolean): Buffer {
    return encodeRecords(entries, layoutAfter(this.body, this.layout), this.source.path, verbatim);
  }

  add(records: Buffer): Records {
    return this.with(Buffer.concat([this.body, records]));
  }

  /** Returns undefined if no record holds `entry`. */
  replaceNewest(entry: string, replacement: string): Records | undefined {
    for (let end = this.body.length, start; (start = this.previous(end)) >= 0; end = start) {
      const old = this.slice(start, end);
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

  /** Returns records for exactly `entries`. Existing ones keep their bytes and timestamps. */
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

  /**
   * Returns `empty`, an empty file in another format. When a plain file becomes a bash file, its
   * timestamped records are carried over so that they keep their times.
   */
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

  /**
   * Makes sure that a line which has moved to the top of the file is not taken for a header, a
   * timestamp or a byte-order mark. Only the top decides that, so only one piece is examined.
   */
  withSafeStart(): Records {
    const { length } = this.body;
    const isNewestFirst = this.layout.format === 'node';
    let cut = isNewestFirst ? 0 : length;
    if (length > PIECE_BYTES) {
      const boundary = this.boundaryBefore(isNewestFirst ? length - PIECE_BYTES : PIECE_BYTES);
      if (boundary > 2 * HEAD_BYTES) cut = boundary;
    }
    const [older, newer] = [this.slice(0, cut), this.slice(cut)];
    const top = isNewestFirst ? newer : older;
    const safe = top.withSafeTop(top.body.length === length);
    if (safe === top) return this;
    return isNewestFirst ? older.add(safe.body) : safe.add(newer.body);
  }

  private withSafeTop(isWholeFile: boolean): Records {
    const read = this.reread()?.layout;
    if (read?.format === this.layout.format && read.encoding === this.layout.encoding) return this;
    const entries = this.entries();
    // Another format is harmless if it gives the same entries, but one piece cannot show that.
    if (isWholeFile && this.readsAs(entries)) return this;
    const repairs = [
      () => this.with(blankLine(this.layout)).add(this.body),
      () => this.afresh(entries.slice(0, 1)).add(this.body.subarray(this.starts()[1] ?? Infinity)),
    ];
    return repairs.find((repair) => repair().readsAs(entries))?.() ?? this.afresh(entries);
  }

  /** Parses these records as the next reader will. Returns undefined if they look binary. */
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

  /** Returns the start of a record shortly before `offset`, or 0. */
  private boundaryBefore(offset: number): number {
    const { body, layout } = this;
    let near = offset > 0 ? lineStart(body, offset) : 0;
    while (layout.format === 'python' && body[near - 2] === CR) near = lineStart(body, near);
    return Math.max(this.previous(near), 0);
  }

  /** Returns the start of the `count`th record before `end`, or -1 if there are fewer. */
  private stepBack(end: number, count: number): number {
    for (; count > 0 && end >= 0; count--) end = this.previous(end);
    return end;
  }

  private slice(start: number, end?: number): Records {
    return this.with(this.body.subarray(start, end));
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

/** Returns some strings that any record of `entry` contains, because its format never escapes them. */
function literalPartsOf(entry: string, { format }: Layout): string[] {
  const unescaped = format === 'libedit' ? /[a-z\d]+/gi : /[ !#-[\]-~]+/g;
  const parts = entry.slice(0, 256).match(unescaped) ?? [];
  return parts.sort((a, b) => b.length - a.length).slice(0, 4);
}

/** Returns the index at which a suffix of `old` equals a prefix of `entries`, or -1. */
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

/** Returns the index in `old` of each of `entries`, or -1. No index is used twice. */
function matchEntries(old: readonly string[], entries: readonly string[]): number[] {
  const start = overlapStart(old, entries);
  if (start >= 0)
    return entries.map((_, index) => (start + index < old.length ? start + index : -1));
  const wanted = new Map<string, number>();
  for (const entry of entries) wanted.set(entry, (wanted.get(entry) ?? 0) + 1);
  // Equal entries are matched with the newest records, in order. Any left over count as new.
  const places = new Map<string, number[]>();
  for (let index = old.length - 1; index >= 0; index--) {
    const entry = old[index] ?? '';
    const found = places.get(entry) ?? [];
    if (found.length < (wanted.get(entry) ?? 0) && found.push(index) === 1)
      places.set(entry, found);
  }
  return entries.map((entry) => places.get(entry)?.pop() ?? -1);
}
