import { isUtf8 } from 'node:buffer';
import { CR, LF, lineStart } from './lines';
import { decodeVis, encodeVis } from './vis';

export type HistoryFormat = 'plain' | 'bash' | 'libedit' | 'node' | 'python';

/** How entries become records. A record is the line, or the lines, of one entry. */
export interface Format {
  /** Returns the record of `entry`, without its last newline. */
  encode(entry: string): string;
  /** Returns the entries in `lines`. It may reuse the array. */
  decode(lines: string[], path: string): string[];
  /** If true, the lines passed to `decode` keep the CR of a CR LF. */
  keepsReturns?: boolean;
  /** Returns the start of the last record before `end`, or -1. */
  previousRecord(body: Buffer, end: number): number;
}

export const LIBEDIT_HEADER = '_HiStOrY_V2_';

/** Starts a quoted entry. Shells and Python see a comment, and users do not type byte 0x1E. */
const MARK = '#\x1e';

/** No format can hold a NUL, a lone surrogate, or text that looks like a quoted entry. */
function alwaysNeedsQuoting(entry: string): boolean {
  return entry.startsWith(MARK) || /[\0\ud800-\udfff]/u.test(entry);
}

/** Encodes any string as one line of UTF-8. */
function quote(entry: string): string {
  return MARK + JSON.stringify(entry);
}

function startsQuoted(bytes: Buffer, start: number): boolean {
  return bytes.toString('latin1', start, start + MARK.length) === MARK;
}

function unquote(text: string): string {
  if (!text.startsWith(MARK) || text[MARK.length] !== '"') return text;
  try {
    return JSON.parse(text.slice(MARK.length)) as string;
  } catch {
    // Another program has damaged the line. Showing it unchanged is better than dropping it.
    return text;
  }
}

const HASH = 0x23;
const TIMESTAMP = /^#\d+$/;
/** Bash leaves these in a plain file once HISTTIMEFORMAT is set, and skips them when it reads. */
const STRAY_TIMESTAMP = /^#\d{10}$/;

function isBlank(body: Buffer, start: number): boolean {
  return body[start] === LF || (body[start] === CR && body[start + 1] === LF);
}

/** Returns the number of digits if the line at `start` is `#` and digits alone, or else 0. */
function timestampDigits(body: Buffer, start: number): number {
  if (body[start] !== HASH) return 0;
  let end = start + 1;
  for (let byte; (byte = body[end] ?? 0) >= 0x30 && byte <= 0x39;) end++;
  return isBlank(body, end) ? end - start - 1 : 0;
}

function isStrayTimestamp(body: Buffer, start: number): boolean {
  return timestampDigits(body, start) === 10;
}

function previousLine(body: Buffer, end: number): number {
  while (end > 0) {
    end = lineStart(body, end);
    if (!isBlank(body, end)) return end;
  }
  return -1;
}

/** Matches an entry that is empty, or could be misread as a line ending, a BOM or a header. */
const FRAGILE = new RegExp(`^(?:$|\\n|#\\d+$|${LIBEDIT_HEADER}$)|\\r|(?:^|\\n)\\ufeff`);

/** Whether `entry` would be lost or changed as bare text, in any format but libedit's. */
function isFragile(entry: string): boolean {
  return FRAGILE.test(entry) || alwaysNeedsQuoting(entry);
}

const plain: Format = {
  encode: (entry) => (entry.includes('\n') || isFragile(entry) ? quote(entry) : entry),
  decode(lines) {
    let count = 0;
    for (let index = 0; index < lines.length; index++) {
      const line = lines[index];
      if (!line) continue;
      if (line.charCodeAt(0) !== HASH) lines[count++] = line;
      else if (!STRAY_TIMESTAMP.test(line)) lines[count++] = unquote(line);
    }
    lines.length = count;
    return lines;
  },
  previousRecord: (body, end) => withTimestamp(body, previousText(body, end)),
};

function previousText(body: Buffer, end: number): number {
  do end = previousLine(body, end);
  while (isStrayTimestamp(body, end));
  return end;
}

/** Moves `start` back over the timestamp line that belongs to the entry, if there is one. */
function withTimestamp(body: Buffer, start: number): number {
  const before = start - '#1700000000\n'.length - Number(body[start - 2] === CR);
  const startsLine = before === 0 || body[before - 1] === LF;
  return startsLine && isStrayTimestamp(body, before) ? before : start;
}

/** Python's REPL ends each line of an entry but the last in CR LF. */
const python: Format = {
  keepsReturns: true,
  encode: (entry) =>
    isFragile(entry) || isFragile(entry.split('\n', 1)[0] ?? '') || entry.endsWith('\n')
      ? quote(entry)
      : entry.replaceAll('\n', '\r\n'),
  decode(lines, path) {
    const entries: string[] = [];
    let open: string[] = [];
    for (const line of lines) {
      if (line.endsWith('\r')) {
        open.push(line.slice(0, -1));
        continue;
      }
      while (line === '' && open.at(-1) === '') open.pop();
      entries.push(open.length === 0 ? line : (line ? [...open, line] : open).join('\n'));
      if (open.length > 0) open = [];
    }
    // Python ends every entry with LF, so trailing CR LF lines are another program's entries.
    return plain.decode(entries.concat(open), path);
  },
  previousRecord(body, end) {
    const isContinued = (start: number): boolean => start > 1 && body[start - 2] === CR;
    for (let start = end; start > 0;) {
      const stop = start;
      do start = lineStart(body, start);
      while (isContinued(start) && !isContinued(stop));
      if (!holdsEntry(body, start, stop)) continue;
      const timed = withTimestamp(body, start);
      return isContinued(timed) && !isContinued(stop) ? start : timed;
    }
    return -1;
  },
};

function holdsEntry(body: Buffer, start: number, end: number): boolean {
  if (!isBlank(body, start) && body[start] !== HASH) return true;
  return python.decode(body.toString('latin1', start, end - 1).split('\n'), '').length > 0;
}

/** Whether each line of a plain file's `body` is an entry just as it stands. */
export function isOneEntryPerLine(body: Buffer): boolean {
  if (!isUtf8(body) || body.includes(CR) || body[0] === LF || body.includes('\n\n')) return false;
  for (let at = body.indexOf(HASH); at >= 0; at = body.indexOf(HASH, at + 1)) {
    if (at > 0 && body[at - 1] !== LF) continue;
    if (isStrayTimestamp(body, at) || startsQuoted(body, at)) return false;
  }
  return true;
}

const bash: Format = {
  encode(entry) {
    const fragile = isFragile(entry) || /\n$|(^|\n)#\d+(\n|$)/.test(entry);
    const seconds = String(Math.floor(Date.now() / 1000)).padStart(10, '0');
    return `#${seconds}\n${fragile ? quote(entry) : entry}`;
  },
  decode(lines) {
    const entries: string[] = [];
    let entry = '';
    let gap = '';
    for (const line of lines) {
      if (TIMESTAMP.test(line)) {
        if (entry) entries.push(unquote(entry));
        entry = '';
      } else if (line) {
        entry = entry ? entry + gap + line : line;
        gap = '';
      }
      gap += '\n';
    }
    if (entry) entries.push(unquote(entry));
    return entries;
  },
  previousRecord(body, end) {
    let hasText = false;
    while ((end = previousLine(body, end)) >= 0) {
      if (timestampDigits(body, end) === 0) hasText = true;
      else if (hasText) return end;
    }
    return hasText ? 0 : -1;
  },
};

const libedit: Format = {
  encode: (entry) => encodeVis(alwaysNeedsQuoting(entry) ? quote(entry) : entry),
  decode: (lines, path) => lines.filter(Boolean).map((line) => unquote(decodeVis(line, path))),
  previousRecord: previousLine,
};

/** Node stores the lines of one entry in reverse order, separated by CR. */
const node: Format = {
  encode: (entry) => (isFragile(entry) ? quote(entry) : entry.split('\n').reverse().join('\r')),
  decode: (lines) =>
    lines
      .filter(Boolean)
      .map((line) => unquote(line.includes('\r') ? line.split('\r').reverse().join('\n') : line)),
  previousRecord: previousLine,
};

export const formats: Readonly<Record<HistoryFormat, Format>> = {
  plain,
  bash,
  libedit,
  node,
  python,
};
