// The backslash notation of BSD's vis(3), in which libedit writes its entries.
import { decodeLine } from './charset';

const ESCAPE = /\\(?:([0-7]{1,3})|x([\da-fA-F]{1,2})|M-([ -~])|(M?)\^([ -~])|([!-~]))/g;
const NAMED: Readonly<Record<string, string>> = {
  a: '\x07',
  b: '\b',
  E: '\x1b',
  f: '\f',
  n: '\n',
  r: '\r',
  s: ' ',
  t: '\t',
  v: '\v',
  $: '',
};

export function encodeVis(text: string): string {
  // `\$` stands for nothing, and keeps an empty entry from being a blank line.
  if (text === '') return '\\$';
  return text.replace(
    /[\0- \\\x7f]/g,
    (character) => `\\${character.charCodeAt(0).toString(8).padStart(3, '0')}`,
  );
}

/** Holds a non-ASCII byte as a lone surrogate, until the whole sequence can be decoded. */
function fromByte(byte: number): string {
  return String.fromCharCode(byte < 0x80 ? byte : 0xdc00 | (byte & 0xff));
}

function decodeEscape(_: string, ...groups: (string | undefined)[]): string {
  const [octal, hex, meta, controlMeta, control, other = ''] = groups;
  if (octal) return fromByte(parseInt(octal, 8) & 0xff);
  if (hex) return fromByte(parseInt(hex, 16));
  if (meta) return fromByte(meta.charCodeAt(0) | 0x80);
  if (!control) return NAMED[other] ?? other;
  const code = control === '?' ? 0x7f : control.charCodeAt(0) & 0x1f;
  return fromByte(controlMeta ? code | 0x80 : code);
}

export function decodeVis(line: string, path: string): string {
  // Most lines have no escapes but those for spaces.
  const spaced = line.replaceAll('\\040', ' ');
  if (!spaced.includes('\\')) return spaced;
  return line
    .replace(ESCAPE, decodeEscape)
    .replace(/[\udc80-\udcff]+/gu, (bytes) => decodeLine(Buffer.from(bytes, 'latin1'), path));
}
