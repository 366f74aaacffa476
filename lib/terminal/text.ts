import { eastAsianWidth } from 'get-east-asian-width';
import { loadedAddon } from '../native/addon';
import { CONTROL_SEQUENCE, SHORT_ESCAPE, STRING_TERMINATOR } from './sequences';

/** Past this length a text is not coloured, and only the part near the cursor is laid out. */
export const LONG_TEXT = 1 << 16;

/** An escape sequence, or anything between readline's `\x01` and `\x02` markers. */
export const INVISIBLE = new RegExp(
  String.raw`(\x01[^\x02]*\x02|${CONTROL_SEQUENCE}|\x1b\][^\x07\x1b]*${STRING_TERMINATOR}|` +
    String.raw`${SHORT_ESCAPE}|[\x00-\x08\x0b-\x1f])`,
);
const EVERY_INVISIBLE = new RegExp(INVISIBLE.source, 'g');

/** Controls, and the marks that would reorder the text around them. */
const UNSAFE = /[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g;
const NOT_PLAIN_ASCII = /[^ -~]/;

const widths = new Map<number, number>();

export function isPlainAscii(text: string): boolean {
  return !NOT_PLAIN_ASCII.test(text);
}

function spell(control: string): string {
  const code = control.charCodeAt(0);
  if (code < 0x80) return `^${String.fromCharCode(code ^ 0x40)}`;
  return `\\u${code.toString(16).padStart(4, '0')}`;
}

/** Returns untrusted text with every control, except those in `kept`, spelt out as in `^[`. */
export function visible(text: string, kept = ''): string {
  return text.replace(UNSAFE, (control) => (kept.includes(control) ? control : spell(control)));
}

export function lastLineOf(text: string): string {
  return text.slice(text.lastIndexOf('\n') + 1);
}

export function withoutEscapes(styled: string): string {
  return styled.replace(EVERY_INVISIBLE, '');
}

export function withoutMarkers(styled: string): string {
  return styled.replace(/[\x01\x02]/g, '');
}

/** Wraps each invisible sequence in readline's markers, whether or not it had them. */
export function withMarkers(styled: string): string {
  const marked = styled.replace(EVERY_INVISIBLE, (part) => `\x01${withoutMarkers(part)}\x02`);
  return marked.replace(/\x02\x01|\x01\x02|\0/g, '');
}

/** Adds a carriage return before each newline, since a socket has no terminal driver to do it. */
export function withReturns(text: string): string {
  return text.includes('\n') ? text.replace(/\r?\n/g, '\r\n') : text;
}

const isZeroWidth = (character: string): boolean =>
  /[\p{Mn}\p{Me}\p{Cf}\u1160-\u11ff]/u.test(character);

/** Prefers the C library's width, so that the package and the line editing library agree. */
function codePointWidth(character: string): number {
  const code = character.codePointAt(0) ?? 0;
  if (code < 0x300) return 1;
  let width = widths.get(code);
  if (width === undefined) {
    width = loadedAddon()?.width(code) ?? -1;
    if (width < 0) width = isZeroWidth(character) ? 0 : eastAsianWidth(code);
    widths.set(code, width);
  }
  return width;
}

/** Returns the width in columns of text that has no controls. */
export function textWidth(text: string): number {
  if (isPlainAscii(text)) return text.length;
  let width = 0;
  for (const character of text) width += codePointWidth(character);
  return width;
}

export function styledWidth(styled: string): number {
  return textWidth(withoutEscapes(styled));
}

/** Returns the longest prefix of `text` that fits in `columns`. */
export function clip(text: string, columns: number): string {
  let end = 0;
  let left = columns;
  for (const character of text) {
    left -= codePointWidth(character);
    if (left < 0) break;
    end += character.length;
  }
  return text.slice(0, end);
}
