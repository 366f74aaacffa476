// This file decodes keys in kitty's `CSI u` protocol and in xterm's modifyOtherKeys.

/** Also matches an ordinary cursor or function key that carries an event type or a lock's state. */
export const ENCODED_KEY =
  /\x1b\[(?:\d[\d:;]*u|27;\d+;\d+~|\d+;(?:\d+:\d|6[5-9]|[7-9]\d|\d{3})[A-FHPQS~])/y;

const [SHIFT, ALT, CTRL, META, CAPS_LOCK, NUM_LOCK] = [1, 2, 4, 32, 64, 128];
const RELEASED = 3;
const FIRST_FUNCTIONAL = 57344;
const LAST_FUNCTIONAL = 63743;
const FIRST_OF_KEYPAD = 57399;
const KEYPAD = [
  ...'0123456789./*-+\r=,',
  ...['D', 'C', 'A', 'B', '5~', '6~', 'H', 'F', '2~', '3~'].map((end) => `\x1b[${end}`),
];
/** The characters that Ctrl produces with keys outside `@` to `~`. */
const WITH_CTRL: Readonly<Record<string, string>> = {
  ...{ ' ': '\0', '2': '\0', '3': '\x1b', '4': '\x1c', '5': '\x1d', '6': '\x1e', '7': '\x1f' },
  ...{ '8': '\x7f', '?': '\x7f', '/': '\x1f', '-': '\x1f', '\x7f': '\b' },
};

function characterOf(code: number | undefined): string {
  if (!code || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) return '';
  if (code < FIRST_FUNCTIONAL || code > LAST_FUNCTIONAL) return String.fromCodePoint(code);
  return KEYPAD[code - FIRST_OF_KEYPAD] ?? '';
}

export function withCtrl(key: string): string {
  return /^[@-~]$/.test(key)
    ? String.fromCharCode(key.charCodeAt(0) & 0x1f)
    : (WITH_CTRL[key] ?? key);
}

/**
 * Returns what an ordinary terminal sends for the key, or '' for a release or an unknown key. A
 * sequence that is bound, such as Shift-Enter's, is not translated.
 */
export function ordinaryKey(sequence: string, isBound: (keys: string) => boolean): string {
  const final = sequence.at(-1);
  const fields = sequence
    .slice(2, -1)
    .split(';')
    .map((field) => field.split(':').map(Number));
  const isXterms = final === '~' && fields.length === 3;
  const [code = 0, shifted, base] = fields[isXterms ? 2 : 0] ?? [];
  const [state = 1, event] = fields[1] ?? [];
  const all = Math.max(state - 1, 0);
  const held = all & ~(CAPS_LOCK | NUM_LOCK);
  if (event === RELEASED) return '';
  const modifier = held ? `;${held + 1}` : '';
  if (final !== 'u' && !isXterms)
    return `\x1b[${final === '~' || held ? code : ''}${modifier}${final}`;

  const text = isXterms ? '' : (fields[2] ?? []).map(characterOf).join('');
  let key = characterOf(code);
  if (held & CTRL)
    key = withCtrl(characterOf((held & SHIFT && shifted) || (key > '\x7f' && base) || code));
  else if (text) key = text;
  else if (held & SHIFT && key === '\t') key = '\x1b[Z';
  else if (held & SHIFT && shifted) key = characterOf(shifted);
  else if (!isXterms && key[0] !== '\x1b' && !(held & SHIFT) !== !(all & CAPS_LOCK))
    key = key.toUpperCase();
  // No binding may take Ctrl-C or Ctrl-Z away.
  const bound = /[\x03\x1a]/.test(key)
    ? undefined
    : [sequence, `\x1b[${code}${modifier}u`].find(isBound);
  if (bound) return bound;
  if (key === '' || held & ~(SHIFT | ALT | CTRL | META)) return '';
  return held & (ALT | META) ? `\x1b${key}` : key;
}
