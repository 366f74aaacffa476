// Decodes the lines of a history file that are not UTF-8.
import { isUtf8 } from 'node:buffer';
import { TextDecoder } from 'node:util';
import { env } from '../../support/permissions';
import { warnOnce } from '../../support/warn';

/** Windows-1252 has these characters at 0x80 to 0x9F, where Latin-1 has control codes. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
/**
 * Maps the C library's charset names, without punctuation, to the labels that TextDecoder takes.
 */
const LABELS: Readonly<Record<string, string>> = {
  big5hkscs: 'big5',
  cp932: 'shift_jis',
  cp936: 'gbk',
  cp949: 'euc-kr',
  euccn: 'gbk',
  eucjp: 'euc-jp',
  euckr: 'euc-kr',
  koi8r: 'koi8-r',
  koi8u: 'koi8-u',
  shiftjis: 'shift_jis',
  tis620: 'tis-620',
  ujis: 'euc-jp',
};

let known: { locale: string; decoder: TextDecoder | undefined } | undefined;

/** Returns a decoder for the locale's character set, unless that is UTF-8 or ASCII. */
function localeDecoder(): TextDecoder | undefined {
  const locale = env('LC_ALL') || env('LC_CTYPE') || env('LANG') || '';
  if (known?.locale === locale) return known.decoder;
  known = { locale, decoder: undefined };
  const name = /\.([^@]+)/.exec(locale)?.[1]?.toLowerCase() ?? '';
  const bare = name.replace(/[-_]/g, '');
  if (/^$|utf|ascii|ansi/.test(bare)) return undefined;
  try {
    return (known.decoder = new TextDecoder(LABELS[bare] ?? name, { fatal: true }));
  } catch {
    // Node does not know this character set, so the caller guesses and warns.
    return undefined;
  }
}

function fromWindows1252(bytes: Buffer): string {
  return bytes
    .toString('latin1')
    .replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252.charAt(character.charCodeAt(0) - 0x80));
}

function byLocale(bytes: Buffer): string | undefined {
  const decoder = localeDecoder();
  try {
    // Some versions of Node decode this one as bare Latin-1.
    return decoder?.encoding === 'windows-1252' ? fromWindows1252(bytes) : decoder?.decode(bytes);
  } catch {
    return undefined;
  }
}

/** Decodes a line as UTF-8, or else by the locale, or else by a guess with a warning. */
export function decodeLine(bytes: Buffer, path: string): string {
  if (isUtf8(bytes)) return bytes.toString();
  const named = byLocale(bytes);
  if (named !== undefined) return named;
  warnOnce(
    `${path} has lines that are not UTF-8, and their encoding is guessed: damaged UTF-8 or ` +
      'Latin-1. Their bytes are kept. If the encoding is another, name it in LC_CTYPE or LANG.',
  );
  const text = bytes.toString();
  const sound = text.match(/[^\0-\x7f\ufffd]/gu)?.length ?? 0;
  const damaged = text.match(/\ufffd+/g)?.length ?? 0;
  return sound >= damaged ? text : fromWindows1252(bytes);
}
