// The grammar of escape sequences (ECMA-48), for both input and output. Each is a RegExp's source.

export const CSI = String.raw`\x1b\[`;
export const PARAMETERS = '[0-?]*';
export const INTERMEDIATES = '[ -/]*';
export const FINAL = '[@-~]';

/** A sequence such as `ESC [ 1 ; 5 C`. */
export const CONTROL_SEQUENCE = CSI + PARAMETERS + INTERMEDIATES + FINAL;
/** The start of a sequence that carries text, such as a title or a link. */
export const STRING_INTRODUCER = String.raw`\x1b[\]P_^X]`;
export const STRING_TERMINATOR = String.raw`(?:\x07|\x1b\\)`;
/** Any other escape, such as `ESC 7`. */
export const SHORT_ESCAPE = String.raw`\x1b${INTERMEDIATES}[0-~]`;

/** What a cursor or function key sends. rxvt and the Linux console each break the grammar once. */
export const KEY_SEQUENCE = String.raw`${CSI}(?:\d+\$|\[[A-E])|${CONTROL_SEQUENCE}|\x1bO[A-FHMP-Sa-d]`;

export const PASTE_START = '\x1b[200~';
export const PASTE_END = '\x1b[201~';

const KEY = new RegExp(`^(?:${KEY_SEQUENCE}|.)`, 'su');

/**
 * Returns the first key in `keys`: a character, or the whole sequence of a cursor or function key.
 */
export function firstKey(keys: string): string {
  return KEY.exec(keys)?.[0] ?? '';
}
