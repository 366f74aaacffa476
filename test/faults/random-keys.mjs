// Random scripts for play.cjs: keys as bytes, cut into chunks and mixed with disturbances.
import fc from 'fast-check';
import * as keys from '../support/keys.mjs';

const { ESC } = keys;
const named = Object.values(keys).filter(
  (key) => typeof key === 'string' && key !== keys.PASTE_START,
);
const character = (min, max) => fc.integer({ min, max }).map((code) => String.fromCharCode(code));
const printable = character(0x20, 0x7e);

const key = fc
  .oneof(
    { weight: 6, arbitrary: printable },
    { weight: 4, arbitrary: fc.constantFrom(...'abcdfhijklnprstuwxyCDGPRSY0$.;/ ') },
    { weight: 5, arbitrary: character(0, 0x1f) },
    { weight: 4, arbitrary: fc.constantFrom(...named) },
    { weight: 3, arbitrary: printable.map(keys.meta) },
    { weight: 1, arbitrary: character(0, 0x7f).map((second) => keys.ctrl('x') + second) },
    {
      weight: 2,
      arbitrary: fc.constantFrom(
        '漢',
        '😀',
        'é',
        'e\u0301',
        '👩\u200d💻',
        '\u0085',
        '\u{1fae9}',
        '\u{10ffff}',
        '\u202e',
      ),
    },
    {
      weight: 1,
      arbitrary: fc.constantFrom(`${ESC}[`, `${ESC}O`, `${ESC}[1;`, `${ESC}[20`, `${ESC}[99~`),
    },
    {
      weight: 1,
      arbitrary: fc.string({ unit: character(0, 0x7f), maxLength: 12 }).map(keys.paste),
    },
    { weight: 1, arbitrary: fc.uint8Array({ minLength: 1, maxLength: 3 }) },
  )
  .map((each) => [...Buffer.from(each)]);

const bytes = fc.array(key, { maxLength: 60, size: 'max' }).map((each) => each.flat());

/** The same bytes as one chunk and as many. */
export const CHUNKED_KEYS = fc
  .tuple(bytes, fc.array(fc.integer({ min: 1, max: 5 }), { minLength: 1 }))
  .map(([all, sizes]) => {
    const pieces = [];
    for (let at = 0; at < all.length;) {
      pieces.push({ bytes: all.slice(at, (at += sizes[pieces.length % sizes.length])) });
    }
    return { whole: [{ bytes: all }], pieces };
  });

const text = fc.constantFrom('', 'x', 'two\nlines', '漢字 😀', 'long '.repeat(300));
const disturbance = fc.oneof(
  fc.record({ resize: fc.tuple(fc.integer({ min: 0, max: 60 }), fc.integer({ min: 0, max: 12 })) }),
  fc.record({ print: text }),
  fc.record({ insert: text }),
  fc.record({ setText: text }),
  fc.record({ setCursor: fc.nat(20) }),
  fc.record({ addHistory: text }),
  fc.record({ setHistory: fc.array(text, { maxLength: 3 }) }),
  fc.record({ setMode: fc.constantFrom('emacs', 'vi') }),
  fc.record({ bytes: fc.constant([...Buffer.from(keys.PASTE_START)]) }),
  fc.constantFrom({ abort: true }, { close: true }, { mask: true }),
);

export const DISTURBED_KEYS = fc.array(
  fc.oneof(
    fc.array(key, { maxLength: 12 }).map((each) => ({ bytes: each.flat() })),
    disturbance,
  ),
  { maxLength: 30, size: 'max' },
);
