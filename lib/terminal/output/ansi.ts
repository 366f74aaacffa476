export const RESET = '\x1b[0m';
export const CLEAR_ROW = '\x1b[K';
const CLEAR_BELOW = '\x1b[J';
export const CLEAR_SCREEN = '\x1b[H\x1b[2J';
export const CLEAR_SCROLLBACK = '\x1b[3J';

/** Matches one colour (SGR) escape sequence. The capture group makes `split` keep it. */
export const COLOUR = /(\x1b\[[\d;:]*m)/;

function move(distance: number, forward: string, back: string): string {
  return distance === 0 ? '' : `\x1b[${Math.abs(distance)}${distance > 0 ? forward : back}`;
}

export const moveDown = (rows: number): string => move(rows, 'B', 'A');
export const moveRight = (columns: number): string => move(columns, 'C', 'D');

/**
 * Returns the escape sequences that clear the screen from `rows` rows above the cursor downwards.
 * They clear down from the second column, because tmux copies the screen to its scrollback when it
 * is cleared from the top left corner.
 */
export const eraseFrom = (rows: number): string =>
  `${moveDown(-rows)}\r${CLEAR_ROW}${moveRight(1)}${CLEAR_BELOW}\r`;

const restyled = new Map<string, string>();

/** The attributes whose reset code is not their own code plus 20. */
const RESETS: Record<number, number> = { 1: 22, 6: 25, 21: 24, 51: 54, 52: 54, 53: 55, 58: 59 };

/** Returns the SGR code that resets `code`. Codes with the same reset code replace each other. */
function resetCodeOf(code: number): number {
  if ((code >= 30 && code <= 39) || (code >= 90 && code <= 97)) return 39;
  if ((code >= 40 && code <= 49) || (code >= 100 && code <= 107)) return 49;
  if (code > 10 && code < 20) return 10;
  return RESETS[code] ?? (code < 10 ? code + 20 : code);
}

/** Returns one SGR sequence for the attributes active after applying `change` to `style`. */
export function restyle(style: string, change: string): string {
  const key = style + change;
  let result = restyled.get(key);
  if (result !== undefined) return result;
  const attributes = new Map<number, string>();
  const codes = `${style.slice(2, -1)};${change.slice(2, -1)}`;
  for (const [attribute] of `${codes};`.matchAll(/(?:[345]8;(?:5;\d*|2;\d*;\d*;\d*)|[\d:]*);/g)) {
    const code = parseInt(attribute, 10) || 0;
    if (code === 0) attributes.clear();
    else if (code === resetCodeOf(code)) attributes.delete(code);
    else attributes.set(resetCodeOf(code), attribute.slice(0, -1));
  }
  result = attributes.size > 0 ? `\x1b[${[...attributes.values()].join(';')}m` : '';
  if (restyled.size > 4096) restyled.clear();
  restyled.set(key, result);
  return result;
}
