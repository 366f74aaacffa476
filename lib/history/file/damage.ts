// Tells a damaged history file from a binary one, and reads past the damage.
import { isUtf8 } from 'node:buffer';
import { CR, hasBareLineFeed, LF, lineStart } from './lines';

/** Matches the control codes that users do not type and this package does not write. */
const CONTROLS = /[\x01-\x07\x0e-\x1a\x1c\x1d\x1f]/g;
const TIMESTAMP = /^#\d+\r?\n/;

const countIn = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;

/** A power cut leaves one run of NULs amid text. A binary format has them between its fields. */
function holdsFields(line: string): boolean {
  const runs = countIn(line, /\0+/g);
  return runs > 2 || (runs > 0 && countIn(line, CONTROLS) > 1);
}

/** Returns the reason why a file that starts with `bytes` is binary, or undefined for text. */
export function whyBinary(bytes: Buffer): string | undefined {
  if (!bytes.includes(0) && isUtf8(bytes)) return undefined;
  const head = bytes.toString('latin1');
  if (/^\0?(?:[^\0]\0){2}/.test(head)) return 'it may be UTF-16 without a byte-order mark';
  const lines = head.split(head.includes('\n') ? '\n' : '\r');
  const lengthOf = (some: string[]): number => some.join('').replaceAll('\0', '').length;
  if (holdsFields(lines[0] ?? '') || lengthOf(lines.filter(holdsFields)) > lengthOf(lines) / 2)
    return 'it is full of NUL bytes';
  // Text in a legacy code page has no control codes.
  const isText = (line: string): boolean =>
    isUtf8(Buffer.from(line.replace(/[\xc2-\xf4][\x80-\xbf]*$/, ''), 'latin1'));
  const controls = countIn(lines.filter((line) => !isText(line)).join(''), CONTROLS);
  return controls > 1 && controls > head.length / 25 ? 'it is full of control codes' : undefined;
}

export function timestampAt(text: Buffer, start: number): string | undefined {
  return TIMESTAMP.exec(text.toString('latin1', start, start + 32))?.[0];
}

function lastTimestamp(text: Buffer, from: number, to: number): string | undefined {
  for (let start = to, found; start > from;) {
    if ((found = timestampAt(text, (start = Math.max(lineStart(text, start), from))))) return found;
  }
  return undefined;
}

/**
 * Replaces each run of NULs with the end of an entry. If the file is `timed`, the text after the
 * run gets a copy of the last timestamp, so that it starts a new entry.
 */
export function withoutNuls(text: Buffer, timed = false): Buffer {
  if (!text.includes(0)) return text;
  const newline = text.includes('\r\n') && !hasBareLineFeed(text) ? '\r\n' : '\n';
  const parts: Buffer[] = [];
  let timestamp = '';
  let start = 0;
  for (let run; (run = text.indexOf(0, start)) >= 0;) {
    const isEnded =
      run === 0 || (text[run - 1] === LF && (text[run - 2] === CR) === (newline !== '\n'));
    if (timed) timestamp = lastTimestamp(text, start, run) ?? timestamp;
    parts.push(text.subarray(start, run));
    for (start = run; text[start] === 0;) start++;
    if (text[start] === LF) start++;
    const needsTimestamp = start < text.length && !timestampAt(text, start);
    parts.push(Buffer.from((isEnded ? '' : newline) + (needsTimestamp ? timestamp : '')));
  }
  return Buffer.concat([...parts, text.subarray(start)]);
}
