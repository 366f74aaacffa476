// GNU readline knows nothing of lines within a text, nor of characters made of several code points.
// In such a text it stops at these commands, and engine/text/ or line/vi/ does the work.

/**
 * Each row names a command of a library and then its action, by GNU readline's name or by vi's key.
 * With several actions, the key that was pressed chooses one.
 */
export type TextCommands = readonly (readonly [own: string, ...actions: string[]])[];

export const TEXT_COMMANDS: TextCommands = [
  ['backward-char'],
  ['backward-delete-char'],
  ['backward-kill-line'],
  ['beginning-of-history'],
  ['beginning-of-line'],
  ['capitalize-word'],
  ['delete-char'],
  ['delete-char-or-list', 'delete-char'],
  ['downcase-word'],
  ['end-of-history'],
  ['end-of-line'],
  ['forward-backward-delete-char', 'delete-char'],
  ['forward-char'],
  ['kill-line'],
  ['kill-whole-line'],
  ['transpose-chars'],
  ['undo'],
  ['unix-line-discard', 'backward-kill-line'],
  ['unix-word-rubout'],
  ['upcase-word'],
  ['vi-append-eol', 'A'],
  ['vi-append-mode', 'a'],
  ['vi-backward-bigword', 'B'],
  ['vi-backward-word', 'b'],
  ['vi-change-case', '~'],
  ['vi-change-char', 'r'],
  ['vi-change-to', 'c', 'C'],
  ['vi-char-search', ...'fFtT;,'],
  ['vi-column', '|'],
  ['vi-delete', 'x'],
  ['vi-delete-to', 'd', 'D'],
  ['vi-end-bigword', 'E'],
  ['vi-end-word', 'e', 'E'],
  ['vi-fetch-history', 'G'],
  ['vi-first-print', '^'],
  ['vi-forward-bigword', 'W'],
  ['vi-forward-word', 'w'],
  ['vi-insert-beg', 'I'],
  ['vi-movement-mode'],
  ['vi-next-word', 'w', 'W'],
  ['vi-prev-word', 'b', 'B'],
  ['vi-put', 'p', 'P'],
  ['vi-redo', '.'],
  ['vi-rubout', 'X'],
  ['vi-subst', 's', 'S'],
  ['vi-undo', 'u'],
  ['vi-yank-to', 'y', 'Y'],
];

/**
 * Returns a command's action for `key`. As in GNU readline, any capital selects the capital one.
 */
export function actionOf([own, ...actions]: TextCommands[number], key: string): string {
  const [first = own] = actions;
  const wanted = /^[A-Z]$/.test(key) && !actions.includes(key) ? first.toUpperCase() : key;
  return actions.includes(wanted) ? wanted : first;
}
