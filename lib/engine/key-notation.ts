import { wrongValue } from '../support/check';

const ESCAPED: Readonly<Record<string, string>> = {
  a: '\x07',
  b: '\b',
  d: '\x7f',
  e: '\x1b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
};

const NAMED: Readonly<Record<string, string>> = {
  del: '\x7f',
  esc: '\x1b',
  escape: '\x1b',
  lfd: '\n',
  newline: '\n',
  ret: '\r',
  return: '\r',
  rubout: '\x7f',
  space: ' ',
  spc: ' ',
  tab: '\t',
};

const KEY = /((?:\\[CM]-)*)(?:\\([0-7]{1,3})|\\x([\da-fA-F]{1,2})|\\(.)|(.))/gsu;

function modify(key: string, control: boolean, meta: boolean): string {
  const controlled = key === '?' ? '\x7f' : String.fromCharCode(key.charCodeAt(0) & 0x1f);
  return (meta ? '\x1b' : '') + (control ? controlled : key);
}

/** Turns inputrc's notation, such as `\C-x\M-p` or `\e[A`, into what the terminal sends. */
export function parseKeys(notation: string, name: string): string {
  type Part = string | undefined;
  return notation.replace(
    KEY,
    (
      whole: string,
      modifiers: string,
      octal: Part,
      hex: Part,
      escaped: Part,
      plain: Part,
      at: number,
    ) => {
      const unfinished =
        plain === '\\' || (/\\[CM]$/.test(whole) && notation[at + whole.length] === '-');
      if (unfinished) throw wrongValue(name, "in inputrc's notation, such as \\C-x", notation);
      const code = octal ? parseInt(octal, 8) : parseInt(hex ?? '', 16);
      const key = plain ?? (escaped ? (ESCAPED[escaped] ?? escaped) : String.fromCharCode(code));
      return modify(key, modifiers.includes('C'), modifiers.includes('M'));
    },
  );
}

/** Reads inputrc's spelt-out form of one key, such as `Control-o` or `Tab`. */
export function parseKeyName(spelt: string): string | undefined {
  const [, modifiers = '', name = ''] =
    /^((?:(?:control|ctrl|c|meta|m)-)*)(.+)$/is.exec(spelt) ?? [];
  const lower = name.toLowerCase();
  const key = name.length === 1 ? name : Object.hasOwn(NAMED, lower) ? NAMED[lower] : undefined;
  return key && modify(key, /(?:^|-)c/i.test(modifiers), /(?:^|-)m/i.test(modifiers));
}

/** Returns the octal escape for a byte, which both libraries can parse. */
export function octal(code: number): string {
  return `\\${code.toString(8).padStart(3, '0')}`;
}
