// Random output, cut anywhere, and what a terminal with no prompt makes of it.
import fc from 'fast-check';
import { colouredRows, makeEmulator, show } from '../support/emulator.mjs';

export const COLUMNS = 20;
export const ROWS = 8;

const part = fc.oneof(
  {
    weight: 4,
    arbitrary: fc.constantFrom('a', 'word ', 'x'.repeat(19), 'y'.repeat(20), 'z'.repeat(47)),
  },
  {
    weight: 3,
    arbitrary: fc.constantFrom('漢', '漢字かな'.repeat(3), '😀', 'e\u0301', '\t', '\n', '\r\n'),
  },
  fc.constantFrom('\x1b[31m', '\x1b[1;38;5;99m', '\x1b[0m', '\x1b[39m', '\x1b]0;a title\x07'),
  fc.constantFrom(
    '\r 5%',
    '\r100%',
    '\r\x1b[K',
    '\r\x1b[2K- ',
    '\x1b[2K\x1b[1G/ ',
    '-\b|',
    '\x1b[3Cq',
  ),
  fc.constantFrom('one\ntwo\x1b[2K\x1b[1A\x1b[2K\x1b[G', 'up\ndown\n\x1b[2A!\x1b[2B\r'),
);

/** Pieces as arrays of bytes, which may end within a character or an escape sequence. */
export const PIECES = fc
  .tuple(
    fc.array(part, { minLength: 8, maxLength: 24 }),
    fc.array(fc.integer({ min: 1, max: 24 }), { minLength: 4 }),
  )
  .map(([parts, sizes]) => {
    const bytes = [...Buffer.from(parts.join(''))];
    const pieces = [];
    while (bytes.length > 0) pieces.push(bytes.splice(0, sizes[pieces.length % sizes.length]));
    return pieces;
  });

/** A terminal that gets the output alone. `rows` are what must stand above the prompt. */
export function withoutPrompt() {
  const emulator = makeEmulator(COLUMNS, ROWS, { convertEol: true, reflowCursorLine: true });
  return {
    emulator,
    write: (bytes) => show(emulator, Buffer.from(bytes)),
    rows: () => colouredRows(emulator),
  };
}

/** The rows above the last, if that is `line`. */
export function rowsAbove(emulator, line) {
  const rows = colouredRows(emulator);
  if (rows.pop() !== line) return undefined;
  while (rows.at(-1) === '') rows.pop();
  return rows;
}
