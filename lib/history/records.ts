import { formats, isOneEntryPerLine } from './formats';
import { detectLayout, hasLayout, HEAD_BYTES, packBody, unpackBody } from './layout';
import type { Layout, Source } from './layout';
import { checkFileSize } from './limits';
import { splitLines } from './lines';

const BATCH_CHARACTERS = 2 ** 20;

/** The records of `entries`. With `verbatim`, one-line entries of a plain file are never quoted. */
export function encodeRecords(
  entries: readonly string[],
  layout: Layout,
  path: string,
  verbatim = false,
): Buffer {
  const bare = verbatim && layout.format === 'plain';
  const batches: Buffer[] = [];
  let size = 0;
  let text = '';
  for (const [index, entry] of entries.entries()) {
    text += `${bare && !/[\n\0]/.test(entry) ? entry : formats[layout.format].encode(entry)}\n`;
    if (text.length < BATCH_CHARACTERS && index < entries.length - 1) continue;
    const batch = Buffer.from(layout.newline === '\n' ? text : text.replaceAll('\n', '\r\n'));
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
    return formats[this.layout.format].decode(splitLines(this.body, this.source.path));
  }

  /** The entries as lines of UTF-8, if the file has them in just that form. */
  bareLines(): Buffer | undefined {
    return this.layout.format === 'plain' && isOneEntryPerLine(this.body) ? this.body : undefined;
  }

  /** The last `count` records; `this` when there are no more than that. */
  newest(count: number): Records {
    if (count >= this.body.length) return this;
    let start = this.body.length;
    for (let kept = 0; kept < count && start > 0; kept++) start = this.previous(start);
    return start > 0 && this.previous(start) >= 0 ? this.with(this.body.subarray(start)) : this;
  }

  add(entries: readonly string[], verbatim?: boolean): Records {
    return this.with(Buffer.concat([this.body, this.encode(entries, verbatim)]));
  }

  /** Undefined when no record holds `entry`. */
  replaceNewest(entry: string, replacement: string): Records | undefined {
    for (const record of this.backwards()) {
      if (record.entry === entry) return this.splice(record.start, record.end, replacement);
    }
    return undefined;
  }

  /** Records of just `entries`. In a bash file, those that are already here keep their times. */
  replaceAll(entries: readonly string[], verbatim?: boolean): Records {
    if (this.layout.format !== 'bash') return this.with(this.encode(entries, verbatim));
    const known = new Map<string, Buffer[]>();
    for (const { entry, start, end } of [...this.backwards()].reverse()) {
      const records = known.get(entry) ?? [];
      records.push(this.body.subarray(start, end));
      known.set(entry, records);
    }
    const records = entries
      .toReversed()
      .map((entry) => known.get(entry)?.pop() ?? this.encode([entry]));
    return this.with(Buffer.concat(records.reverse()));
  }

  toBytes(): Buffer {
    return packBody(this.body, this.layout);
  }

  /** Encodes the entries afresh if a line that has moved to the top would be misread there. */
  withSafeStart(): Records {
    const head = this.layout.format === 'node' ? this.body : this.body.subarray(0, HEAD_BYTES);
    const isSafe = hasLayout(packBody(head, this.layout), this.layout, this.source);
    return isSafe ? this : this.with(this.encode(this.entries()));
  }

  private *backwards(): Generator<{ entry: string; start: number; end: number }> {
    for (let end = this.body.length, start; (start = this.previous(end)) >= 0; end = start) {
      const [entry = ''] = this.with(this.body.subarray(start, end)).entries();
      yield { entry, start, end };
    }
  }

  private splice(start: number, end: number, entry: string): Records {
    const parts = [this.body.subarray(0, start), this.encode([entry]), this.body.subarray(end)];
    return this.with(Buffer.concat(parts));
  }

  private previous(end: number): number {
    return formats[this.layout.format].previousRecord(this.body, end);
  }

  private encode(entries: readonly string[], verbatim?: boolean): Buffer {
    return encodeRecords(entries, this.layout, this.source.path, verbatim);
  }

  private with(body: Buffer): Records {
    return new Records(this.source, this.layout, body);
  }
}
