const LF = 0x0a;

/** An array of entries, or UTF-8 bytes with a newline after each entry and none inside one. */
export type Lines = Buffer | string[];

export function entriesOf(lines: Lines): string[] {
  if (Array.isArray(lines)) return lines;
  return lines.length === 0 ? [] : lines.toString('utf8', 0, lines.length - 1).split('\n');
}

/** Returns the FNV-1a hash of the bytes from `start` to `end`. */
export function hashOf(bytes: Buffer, start = 0, end = bytes.length): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ (bytes[at] as number), 0x1000193);
  return hash;
}

function eachLine(bytes: Buffer, visit: (start: number, end: number) => void): void {
  for (let start = 0, end = 0; end < bytes.length; end++) {
    if (bytes[end] !== LF) continue;
    visit(start, end);
    start = end + 1;
  }
}

/** Owns an immutable run of entries. Those of a large file stay as bytes until they are needed. */
export class Piece {
  private knownCount: number | undefined;
  private decoded: string[] | undefined;
  private hashes: Int32Array | undefined;

  constructor(readonly read: () => Lines) {}

  static of(lines: Lines): Piece {
    return new Piece(() => lines);
  }

  get entries(): string[] {
    return (this.decoded ??= entriesOf(this.read()));
  }

  get count(): number {
    if (this.knownCount !== undefined) return this.knownCount;
    const lines = this.decoded ?? this.read();
    let count = 0;
    if (Array.isArray(lines)) count = lines.length;
    else eachLine(lines, () => count++);
    return (this.knownCount = count);
  }

  /** Caches the number of entries, for a caller that has just counted them. */
  set count(count: number) {
    this.knownCount = count;
  }

  get isIndexed(): boolean {
    return this.hashes !== undefined;
  }

  /** Hashes each entry, so that `indexesOf` need not read the piece. */
  index(): Int32Array {
    if (this.hashes) return this.hashes;
    const lines = this.read();
    const hashes: number[] = [];
    if (Array.isArray(lines)) for (const entry of lines) hashes.push(hashOf(Buffer.from(entry)));
    else eachLine(lines, (start, end) => hashes.push(hashOf(lines, start, end)));
    this.knownCount = hashes.length;
    return (this.hashes = Int32Array.from(hashes));
  }

  /** Returns the entries, or none if the bytes show that no entry contains `text`. */
  candidatesFor(text: string): string[] {
    const lines = this.decoded ?? this.read();
    if (Array.isArray(lines)) this.knownCount = lines.length;
    return Array.isArray(lines) || lines.includes(text) ? entriesOf(lines) : [];
  }

  /** Returns the indexes of the entries that equal `entry`, whose hash is `hash`. */
  indexesOf(entry: string, hash: number): number[] {
    const hashes = this.index();
    const indexes: number[] = [];
    for (let at = hashes.indexOf(hash); at >= 0; at = hashes.indexOf(hash, at + 1))
      if (this.entries[at] === entry) indexes.push(at);
    return indexes;
  }

  /** Returns a copy without the `count` entries from `start` on. */
  without(start: number, count: number): Piece {
    const piece = Piece.of(this.entries.toSpliced(start, count));
    if (!this.hashes) return piece;
    piece.hashes = this.hashes
      .slice()
      .copyWithin(start, start + count)
      .subarray(0, -count);
    return piece;
  }
}
