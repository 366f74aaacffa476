// These patterns match input that is not keys: replies to queries, and focus and mouse reports.
import { CSI, FINAL, INTERMEDIATES, PARAMETERS, STRING_INTRODUCER } from '../sequences';

/** A terminal in 8-bit mode starts a control sequence with one byte. */
const START = String.raw`(?:${CSI}|\x9b)`;
const anchored = (...choices: string[]): RegExp => new RegExp(`(?:${choices.join('|')})`, 'y');

/** Matches the reports that cannot be confused with keys typed after a lone ESC. */
export const UNMISTAKABLE_REPORT = anchored(
  String.raw`${START}[<-?]${PARAMETERS}${INTERMEDIATES}${FINAL}`,
  String.raw`${START}\d*;[\d;]*(?:[cntxM]|[ -/]+${FINAL})`,
  // With 1 for the row, a cursor position is also F3 with a modifier. That is left to the bindings.
  String.raw`${START}(?!1;[2-8]R)\d+;[\d;]*R`,
);

export const REPORT = anchored(
  UNMISTAKABLE_REPORT.source,
  // One number and `$` is a key of rxvt's.
  String.raw`${START}\d+(?:[cntx]|[ -#%-/]+${FINAL})`,
  String.raw`${START}(?:[IO]|M[^\x00-\x1f]{3})`,
  String.raw`${STRING_INTRODUCER}[^\x00-\x1f]{0,4096}\x1b\\`,
  String.raw`[\x90\x98\x9d-\x9f][^\x00-\x1f\x9c]{0,4096}(?:\x9c|\x1b\\)`,
);

/** Matches the start of a string reply. Its introducer is also an Alt key, so more must follow. */
export const STRING_START = anchored(
  String.raw`(?:\x1b\]|\x9d)(?:\d+;|[lL](?=[^\x00-\x1f]{0,256}\x07))`,
  String.raw`(?:\x1bP|\x90)(?:\d+[$+][a-zA-Z]|\d*![|~u]|[>=]\|)`,
  String.raw`(?:\x1b_|\x9f)G(?:[a-zA-Z]=|;)`,
);

/**
 * Matches a string's terminator, or stops before any other control, which is then read as a key.
 */
export const STRING_END = /[\x07\x9c]|\x1b\\|(?=[\x00-\x1f])/;

/** This and the next two patterns match a sequence that the end of the input has cut short. */
export const UNFINISHED_SEQUENCE = anchored(
  String.raw`${START}(?!\d+\$)[ -?]{0,256}$`,
  String.raw`\x1bO$`,
);
export const LIKELY_START = anchored(
  String.raw`(?:\x1b\]|\x9d)\d{0,8}$`,
  String.raw`(?:\x1bP|\x90)\d{0,8}[$+!>=]?$`,
  String.raw`(?:\x1b_|\x9f)(?:G[a-zA-Z]?)?$`,
  String.raw`${START}M[^\x00-\x1f]{0,2}$`,
);
export const POSSIBLE_STRING = anchored(
  String.raw`(?:${STRING_INTRODUCER}|[\x90\x98\x9d-\x9f])[^\x00-\x1f]{0,4096}\x1b?$`,
);

export function matchAt(pattern: RegExp, text: string, index: number): string | undefined {
  pattern.lastIndex = index;
  return pattern.exec(text)?.[0];
}
