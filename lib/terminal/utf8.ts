const NOTHING = Buffer.alloc(0);

/** Returns how many bytes at the end belong to an incomplete character. */
function unfinishedLength(bytes: Uint8Array): number {
  for (let back = 1; back <= 3; back++) {
    const byte = bytes[bytes.length - back] ?? 0;
    if (byte < 0x80 || byte > 0xf4) return 0;
    if (byte >= 0xc0)
      return byte >= 0xc2 && back < (byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : 2) ? back : 0;
  }
  return 0;
}

/** Owns the incomplete character at the end of a UTF-8 stream, so that none is split. */
export class WholeCharacters {
  private rest = NOTHING;

  get isMidCharacter(): boolean {
    return this.rest.length > 0;
  }

  /** Returns the bytes so far, and holds back an incomplete last character. */
  take(chunk: Uint8Array): Buffer {
    const bytes =
      this.isMidCharacter || !Buffer.isBuffer(chunk) ? Buffer.concat([this.rest, chunk]) : chunk;
    const end = bytes.length - unfinishedLength(bytes);
    this.rest = end === bytes.length ? NOTHING : Buffer.from(bytes.subarray(end));
    return end === bytes.length ? bytes : bytes.subarray(0, end);
  }

  takeRest(): Buffer {
    const { rest } = this;
    this.rest = NOTHING;
    return rest;
  }
}
