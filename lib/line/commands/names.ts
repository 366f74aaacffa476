// Kept apart from the commands themselves, which are loaded when the first of them runs.
import type { Library } from '../../native/library';

/** On libedit these are the package's too. */
const IMITATED = [
  'delete-char-or-list',
  'insert-completions',
  'menu-complete-backward',
  'possible-completions',
  'vi-complete',
];

const BUILT_IN = `
  accept-line clear-display clear-screen complete edit-in-editor end-of-line forward-char
  history-search-backward history-search-forward history-substring-search-backward
  history-substring-search-forward insert-newline menu-complete next-history
  next-history-by-prefix old-menu-complete page-down page-up previous-history
  previous-history-by-prefix redraw-current-line vi-first-line vi-join-lines vi-open-line-above
  vi-open-line-below`;

/** The commands that the package adds to the library, or stands in front of. */
export function builtInNames(library: Library): string[] {
  return [...BUILT_IN.trim().split(/\s+/), ...(library.completion ? [] : IMITATED)];
}
