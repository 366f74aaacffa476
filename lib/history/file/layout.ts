// Detects a file's format, encoding and line ending, and converts between its bytes and its body.
import { codedError } from '../../support/errors';
import { whyBinary, withoutNuls } from './damage';
import { type HistoryFormat, LIBEDIT_HEADER } from './formats';
import { CR, hasBareLineFeed, LF, reverseLines } from './lines';

/** The first bytes of a file, up to this many, are enough to detect its layout. */
export const HEAD_BYTES = 8192;

type Encoding = 'utf8' | 'utf8-bom' | 'utf16le' | 'utf16be';

export interface Layout {
  readonly format: HistoryFormat;
  readonly encoding: Encoding;
  /** The line ending on disk. If it is a bare CR, the body in memory has LF instead. */
  readonly newline: '\n' | '\r\n' | '\r';
}

/** The path of a file, and the format to assume if its first line identifies none. */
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

export function isUtf16(encoding: Encoding): boolean {
  return encoding === 'utf16le' || encoding === 'utf16be';
}

/** Converts UTF-16 bytes to UTF-8, and returns any others unchanged. */
export function fromDisk(bytes: Buffer, encoding: Encoding): Buffer {
  if (!isUtf16(encoding)) return bytes;
  const whole = bytes.subarray(0, bytes.length & ~1);
  return Buffer.from(
    (encoding === 'utf16be' ? Buffer.from(whole).swap16() : whole).toString('utf16le'),
  );
}

export function toDisk(text: Buffer, { encoding, newline }: Layout): Buffer {
  const ended = newline === '\r' ? swapped(text, LF, CR) : text;
  if (!isUtf16(encoding)) return ended;
  const units = Buffer.from(ended.toString(), 'utf16le');
  return encoding === 'utf16be' ? units.swap16() : units;
}

function swapped(text: Buffer, from: number, to: number): Buffer {
  return Buffer.from(text).map((byte) => (byte === from ? to : byte)) as Buffer;
}

function detectFormat(head: string, assumed: HistoryFormat): HistoryFormat {
  const start = head.replace(/^(\r?\n)+/, '');
  if (start === '') return assumed;
  const [first = '', , third = ''] = start.split('\n', 3).map((line) => line.replace(/\r$/, ''));
  if (first === LIBEDIT_HEADER) return 'libedit';
  // As in bash, lines are joined only if the very first is a timestamp.
  const isStray = start !== head && assumed !== 'bash' && /^#\d{10}$/.test(first);
  if (/^#\d{9,}$/.test(first) && !isStray) return 'bash';
  if (assumed === 'node') return assumed;
  // One small number alone, such as `#1`, is more likely a remark than a time.
  const isTimed = /^#\d+$/.test(first) && (assumed === 'bash' || /^#\d+$/.test(third));
  return isTimed && !isStray ? 'bash' : assumed === 'python' ? assumed : 'plain';
}

/** Takes the bytes of a whole file, or at least its first `HEAD_BYTES`. */
export function detectLayout(bytes: Buffer, { path, format: assumed }: Source): Layout {
  const [encoding, mark] = Object.entries(BYTE_ORDER_MARKS).find(([, mark]) =>
    mark.equals(bytes.subarray(0, mark.length)),
  ) as [Encoding, Buffer];
  const text = fromDisk(bytes.subarray(mark.length), encoding);
  if (isUtf16(encoding) && bytes.length % 2 !== 0 && !text.includes(LF))
    throw notText(path, 'it starts as UTF-16 but has an odd length');
  const reason = whyBinary(text.subarray(0, HEAD_BYTES));
  if (reason) throw notText(path, reason);
  let start = 0;
  while (text[start] === 0) start++;
  const firstEnd = text.indexOf(LF);
  // In Node's format, CR separates the lines of one entry.
  const byReturns = firstEnd < 0 && assumed !== 'node' && text.includes(CR);
  const head = text
    .toString('latin1', start, start + HEAD_BYTES)
    .replace(byReturns ? /[\r\0]+/g : /\0+/g, '\n');
  const format = detectFormat(head, assumed);
  const isCrLf = format !== 'node' && text[firstEnd - 1] === CR;
  const newline = byReturns ? '\r' : isCrLf ? '\r\n' : '\n';
  if (format !== 'python') return { format, encoding, newline };
  // Python writes bare UTF-8 and ends each entry in LF. Anything else was saved by a text editor.
  const isPythons = encoding === 'utf8' && !byReturns && (!isCrLf || hasBareLineFeed(text));
  return isPythons ? { format, encoding, newline: '\n' } : { format: 'plain', encoding, newline };
}

/** Whether a plain file has a line ended by CR LF and a later one by LF, as Python's REPL writes. */
export function looksLikePython(bytes: Buffer, { format, encoding }: Layout): boolean {
  if (format !== 'plain' || encoding !== 'utf8' || !bytes.includes(CR)) return false;
  const continued = bytes.indexOf('\r\n');
  return continued >= 0 && hasBareLineFeed(bytes, continued);
}

/**
 * Returns the layout for records that follow `text`, which end as its last line does. In Python's
 * format, an LF after a CR LF would join the new entry to the lines before it.
 */
export function layoutAfter(text: Buffer, layout: Layout): Layout {
  const { format, newline } = layout;
  if ((format !== 'plain' && format !== 'python') || newline === '\r' || !text.length)
    return layout;
  return text.at(-2) === CR
    ? { ...layout, format: 'plain', newline: '\r\n' }
    : { ...layout, newline: '\n' };
}

/** Returns the characters that complete the last line of `text`, if it is unfinished. */
export function lineEnding(text: Buffer, { newline }: Layout): string {
  const last = text.at(-1) ?? LF;
  if (last === LF || (last === CR && newline === '\r')) return '';
  return last === CR || newline === '\r' ? '\n' : newline;
}

/** Returns a blank line for a body. All readers skip it. */
export function blankLine({ newline }: Layout): Buffer {
  return Buffer.from(newline === '\r\n' ? '\r\n' : '\n');
}

/** Returns a file's text in UTF-8, without its byte-order mark. */
export function textOf(bytes: Buffer, { encoding }: Layout): Buffer {
  return fromDisk(bytes.subarray(BYTE_ORDER_MARKS[encoding].length), encoding);
}

/** Returns a file's body: its records in UTF-8, oldest first, each line ended, with no header. */
export function unpackBody(bytes: Buffer, layout: Layout, path: string): Buffer {
  const { format, newline } = layout;
  const stored = textOf(bytes, layout);
  if (stored[0] === 0 && stored.every((byte) => byte === 0))
    throw notText(path, 'it holds nothing but NUL bytes; if it was a history file, delete it');
  const text = withoutNuls(newline === '\r' ? swapped(stored, CR, LF) : stored, format === 'bash');
  if (format === 'node' && text.length > 0) {
    return Buffer.concat([reverseLines(text), Buffer.of(LF)]);
  }
  const ending = lineEnding(text, layout);
  const body = ending ? Buffer.concat([text, Buffer.from(ending)]) : text;
  if (format !== 'libedit') return body;
  const header = body.subarray(0, HEAD_BYTES).indexOf(LIBEDIT_HEADER);
  return header < 0 ? body : body.subarray(body.indexOf(LF, header) + 1);
}

export function packBody(body: Buffer, layout: Layout): Buffer {
  const { format, encoding, newline } = layout;
  const header = Buffer.from(format === 'libedit' ? LIBEDIT_HEADER + newline : '');
  const text = format === 'node' ? reverseLines(body.subarray(0, -1)) : body;
  return Buffer.concat([BYTE_ORDER_MARKS[encoding], toDisk(header, layout), toDisk(text, layout)]);
}
