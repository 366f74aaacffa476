// What the first bytes of a file say about it, and the way between its bytes and its records.
import { isUtf8 } from 'node:buffer';
import { codedError, codeOf } from '../support/errors';
import { LIBEDIT_HEADER, type HistoryFormat } from './formats';
import { LF, reverseLines } from './lines';

/** A layout is judged from this many bytes, so that an append need read no more. */
export const HEAD_BYTES = 8192;

type Encoding = 'utf8' | 'utf8-bom' | 'utf16le' | 'utf16be';

export interface Layout {
  readonly format: HistoryFormat;
  readonly encoding: Encoding;
  readonly newline: '\n' | '\r\n';
}

/** A file by its path, and the format to assume where its bytes do not tell. */
export interface Source {
  readonly path: string;
  readonly format: HistoryFormat;
}

const BYTE_ORDER_MARKS: Readonly<Record<Encoding, Buffer>> = {
  'utf8-bom': Buffer.of(0xef, 0xbb, 0xbf),
  utf16le: Buffer.of(0xff, 0xfe),
  utf16be: Buffer.of(0xfe, 0xff),
  utf8: Buffer.of(),
};

function notText(path: string, reason: string): Error {
  return codedError('ERR_HISTORY_BINARY', `${path} is binary, not a history file: ${reason}`);
}

function isUtf16(encoding: Encoding): boolean {
  return encoding === 'utf16le' || encoding === 'utf16be';
}

/** Some of a file's bytes as UTF-8, stray Latin-1 lines aside. */
export function fromDisk(bytes: Buffer, encoding: Encoding, path: string): Buffer {
  if (isUtf16(encoding)) {
    if (bytes.length % 2 !== 0) throw notText(path, 'it starts as UTF-16 but has an odd length');
    const units = encoding === 'utf16be' ? Buffer.from(bytes).swap16() : bytes;
    bytes = Buffer.from(units.toString('utf16le'));
  }
  if (bytes.includes(0)) {
    throw notText(path, 'it holds NUL bytes (or is UTF-16 without a byte-order mark)');
  }
  return bytes;
}

export function toDisk(text: Buffer, encoding: Encoding): Buffer {
  if (!isUtf16(encoding)) return text;
  const units = Buffer.from(text.toString(), 'utf16le');
  return encoding === 'utf16be' ? units.swap16() : units;
}

/** Control codes amid bytes that are not UTF-8. Text in a legacy code page has none. */
function looksBinary(head: string): boolean {
  const controls = head
    .split('\n')
    .filter((line) => !isUtf8(Buffer.from(line.replace(/[\xc2-\xf4][\x80-\xbf]*$/, ''), 'latin1')))
    .join('')
    .replace(/[^\x01-\x07\x0e-\x1a\x1c-\x1f]/g, '').length;
  return controls > 1 && controls > head.length / 25;
}

function detectFormat(head: string, assumed: HistoryFormat): HistoryFormat {
  const start = head.replace(/^(\r?\n)+/, '');
  if (start === '') return assumed;
  const [first = '', , third = ''] = start.split('\n', 3).map((line) => line.replace(/\r$/, ''));
  if (first === LIBEDIT_HEADER) return 'libedit';
  if (/^#\d{9,}$/.test(first)) return 'bash';
  if (assumed === 'node') return assumed;
  // One small number alone, such as `#1`, is more likely a remark than a time.
  return /^#\d+$/.test(first) && (assumed === 'bash' || /^#\d+$/.test(third)) ? 'bash' : 'plain';
}

export function detectLayout(bytes: Buffer, { path, format: assumed }: Source): Layout {
  const [encoding, mark] = Object.entries(BYTE_ORDER_MARKS).find(([, mark]) =>
    mark.equals(bytes.subarray(0, mark.length)),
  ) as [Encoding, Buffer];
  const text = fromDisk(bytes.subarray(mark.length, HEAD_BYTES), encoding, path);
  const head = text.toString('latin1');
  if (!isUtf8(text) && looksBinary(head)) throw notText(path, 'it is full of control codes');
  const format = detectFormat(head, assumed);
  const crlf = format !== 'node' && head[head.indexOf('\n') - 1] === '\r';
  return { format, encoding, newline: crlf ? '\r\n' : '\n' };
}

export function hasLayout(bytes: Buffer, layout: Layout, source: Source): boolean {
  try {
    const { format, encoding } = detectLayout(bytes, source);
    return format === layout.format && encoding === layout.encoding;
  } catch (error) {
    if (codeOf(error) === 'ERR_HISTORY_BINARY') return false;
    throw error;
  }
}

export function endLastLine(text: Buffer, layout: Layout): Buffer {
  if (text.length === 0 || text.at(-1) === LF) return text;
  return Buffer.concat([text, Buffer.from(lineEnding(text, layout))]);
}

/** What ends the unfinished last line of `text` without changing how it reads. */
export function lineEnding(text: Buffer, layout: Layout): string {
  return text.toString('latin1', text.length - 1) === '\r' ? '\n' : layout.newline;
}

/** The body of a whole file: its records in UTF-8, oldest first, each line ended, no header. */
export function unpackBody(bytes: Buffer, layout: Layout, path: string): Buffer {
  const { format, encoding } = layout;
  const text = fromDisk(bytes.subarray(BYTE_ORDER_MARKS[encoding].length), encoding, path);
  if (format === 'node' && text.length > 0) {
    return Buffer.concat([reverseLines(text), Buffer.of(LF)]);
  }
  const body = endLastLine(text, layout);
  if (format !== 'libedit') return body;
  const header = body.subarray(0, HEAD_BYTES).indexOf(LIBEDIT_HEADER);
  return header < 0 ? body : body.subarray(body.indexOf(LF, header) + 1);
}

export function packBody(body: Buffer, { format, encoding, newline }: Layout): Buffer {
  const header = Buffer.from(format === 'libedit' ? LIBEDIT_HEADER + newline : '');
  const text = format === 'node' ? reverseLines(body.subarray(0, -1)) : body;
  return Buffer.concat([
    BYTE_ORDER_MARKS[encoding],
    toDisk(header, encoding),
    toDisk(text, encoding),
  ]);
}
