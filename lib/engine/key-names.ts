import { checkBoolean, checkString, optionsOf, wrongValue } from '../support/check';
import { withCtrl } from '../terminal/input/key-encodings';

/** A key in the form of Node's `keypress` events. */
export interface KeyDescription {
  /** A letter, a digit or a sign, or a name such as `up`, `tab` or `f4`. */
  name?: string | undefined;
  ctrl?: boolean | undefined;
  meta?: boolean | undefined;
  shift?: boolean | undefined;
  /** What the terminal sends. It is used only if there is no `name`. */
  sequence?: string | undefined;
}

const CHARACTERS = new Map(
  Object.entries({
    backspace: '\x7f',
    enter: '\n',
    escape: '\x1b',
    return: '\r',
    space: ' ',
    tab: '\t',
  }),
);

/** For each cursor or function key, the letters and numbers that terminals put in its sequence. */
const CODES = new Map<string, (string | number)[]>(
  Object.entries({
    ...{ up: ['A'], down: ['B'], right: ['C'], left: ['D'], clear: ['E'] },
    ...{
      home: ['H', 1, 7],
      end: ['F', 4, 8],
      insert: [2],
      delete: [3],
      pageup: [5],
      pagedown: [6],
    },
    ...{ f1: ['P', 11], f2: ['Q', 12], f3: ['R', 13], f4: ['S', 14], f5: [15], f6: [17] },
    ...{ f7: [18], f8: [19], f9: [20], f10: [21], f11: [23], f12: [24] },
  }),
);

const checkDescription = optionsOf({
  ...{ name: checkString, sequence: checkString, code: checkString },
  ...{ ctrl: checkBoolean, meta: checkBoolean, shift: checkBoolean },
});

/** Every sequence that terminals send for the key. */
export function sequencesFor(key: KeyDescription): string[] {
  checkDescription(key, 'keys');
  const { name, sequence, ctrl = false, meta = false, shift = false } = key;
  if (name === undefined && sequence !== undefined) return [sequence];
  const modifier = 1 + Number(shift) + 2 * Number(meta) + 4 * Number(ctrl);
  const codes = CODES.get(name ?? '');
  if (codes) {
    const linux =
      /^f[1-5]$/.test(name ?? '') && modifier === 1
        ? [`\x1b[[${'ABCDE'[Number(name?.[1]) - 1]}`]
        : [];
    return codes
      .flatMap((code) => {
        if (typeof code === 'number') return `\x1b[${code}${modifier > 1 ? `;${modifier}` : ''}~`;
        return modifier > 1 ? `\x1b[1;${modifier}${code}` : [`\x1b[${code}`, `\x1bO${code}`];
      })
      .concat(linux);
  }
  const character = CHARACTERS.get(name ?? '') ?? name ?? '';
  if ([...character].length !== 1) {
    const names = [...CHARACTERS.keys(), ...CODES.keys()].join(', ');
    throw wrongValue('keys.name', `one character, or one of ${names}`, name);
  }
  const shifted = character === '\t' ? '\x1b[Z' : character.toUpperCase();
  const plain = ctrl ? withCtrl(character) : shift ? shifted : character;
  // Only some terminals report such keys as Shift-Enter, and they do so by the character's number.
  if ((ctrl && shift) || ((ctrl || shift) && plain === character && !/[A-Z]/.test(character)))
    return [`\x1b[${character.codePointAt(0)};${modifier}u`];
  return [meta ? `\x1b${plain}` : plain];
}
