import { type KeymapName, VI_LINE_KEYS } from '../engine';

/** libedit's own command for each of GNU readline's that it has. */
export const LIBEDIT_COMMANDS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    abort: 'ed-unassigned',
    'accept-line': 'ed-newline',
    'backward-char': 'ed-prev-char',
    'backward-delete-char': 'em-delete-prev-char',
    'backward-kill-line': 'vi-kill-line-prev',
    'backward-kill-word': 'ed-delete-prev-word',
    'backward-word': 'ed-prev-word',
    'beginning-of-line': 'ed-move-to-beg',
    'capitalize-word': 'em-capitol-case',
    'clear-screen': 'ed-clear-screen',
    'copy-region-as-kill': 'em-copy-region',
    'delete-char': 'ed-delete-next-char',
    'digit-argument': 'ed-argument-digit',
    'downcase-word': 'em-lower-case',
    'edit-in-editor': 'vi-histedit',
    'end-as-motion': 'ed-move-to-end',
    'end-of-line': 'ed-move-to-end',
    'exchange-point-and-mark': 'em-exchange-mark',
    'forward-char': 'ed-next-char',
    'forward-search-history': 'em-inc-search-next',
    'forward-word': 'em-next-word',
    'history-search-backward': 'ed-search-prev-history',
    'history-search-forward': 'ed-search-next-history',
    'kill-line': 'ed-kill-line',
    'kill-whole-line': 'em-kill-line',
    'kill-word': 'em-delete-next-word',
    'next-history': 'ed-next-history',
    'overwrite-mode': 'em-toggle-overwrite',
    'previous-history': 'ed-prev-history',
    'quoted-insert': 'ed-quoted-insert',
    'redraw-current-line': 'ed-redisplay',
    'reverse-search-history': 'em-inc-search-prev',
    'self-insert': 'ed-insert',
    'set-mark': 'em-set-mark',
    'transpose-chars': 'ed-transpose-chars',
    'universal-argument': 'em-universal-argument',
    'unix-line-discard': 'vi-kill-line-prev',
    'unix-word-rubout': 'ed-delete-prev-word',
    'upcase-word': 'em-upper-case',
    'vi-insertion-mode': 'vi-insert',
    'vi-movement-mode': 'vi-command-mode',
    'repeat-change': 'vi-redo',
    yank: 'em-yank',
    complete: 'rl_complete',
    'copy-backward-word': 'em-copy-prev-word',
    'kill-region': 'em-kill-region',
    'vi-append-eol': 'vi-add-at-eol',
    'vi-append-mode': 'vi-add',
    'vi-backward-bigword': 'vi-prev-big-word',
    'vi-backward-word': 'vi-prev-word',
    'vi-change-char': 'vi-replace-char',
    'vi-change-to': 'vi-change-meta',
    'vi-column': 'vi-to-column',
    'vi-delete-to': 'vi-delete-meta',
    'vi-end-bigword': 'vi-end-big-word',
    'vi-forward-bigword': 'vi-next-big-word',
    'vi-forward-word': 'vi-next-word',
    'vi-insert-beg': 'vi-insert-at-bol',
    'vi-put': 'vi-paste-next',
    'vi-replace': 'vi-replace-mode',
    'vi-rubout': 'vi-delete-prev-char',
    'vi-subst': 'vi-substitute-char',
    'vi-yank-arg': 'vi-history-word',
    'vi-yank-to': 'vi-yank',
  }),
);

/** Commands of GNU readline and bash that are, on libedit, as good as another. */
export const SYNONYMS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    'backward-byte': 'backward-char',
    'clear-display': 'clear-screen',
    'edit-and-execute-command': 'edit-in-editor',
    'forward-byte': 'forward-char',
    'old-menu-complete': 'menu-complete',
    'shell-backward-kill-word': 'backward-kill-word',
    'shell-backward-word': 'backward-word',
    'shell-forward-word': 'forward-word',
    'shell-kill-word': 'kill-word',
    'unix-filename-rubout': 'backward-kill-word',
    'vi-delete': 'delete-char',
    'vi-unix-word-rubout': 'unix-word-rubout',
  }),
);

/** The variables of inputrc that the package itself applies, and so has on libedit as well. */
export const LIBEDIT_VARIABLES: Readonly<Record<string, string>> = {
  'bell-style': 'audible',
  'completion-display-width': '-1',
  'completion-ignore-case': 'off',
  'completion-query-items': '100',
  'disable-completion': 'off',
  'editing-mode': 'emacs',
  'enable-bracketed-paste': 'on',
  'history-size': '-1',
  'horizontal-scroll-mode': 'off',
  keymap: 'emacs',
  'keyseq-timeout': '50',
  'match-hidden-files': 'on',
  'menu-complete-display-prefix': 'off',
  'page-completions': 'on',
  'print-completions-horizontally': 'off',
  'show-all-if-ambiguous': 'off',
  'show-all-if-unmodified': 'off',
  'skip-completed-text': 'off',
};

/** GNU readline's other variables. Setting one is no mistake, and does nothing. */
export const GNU_ONLY_VARIABLES = `
  active-region-end-color active-region-start-color bind-tty-special-chars blink-matching-paren
  byte-oriented colored-completion-prefix colored-stats comment-begin completion-map-case
  completion-prefix-display-length convert-meta echo-control-characters emacs-mode-string
  enable-active-region enable-keypad enable-meta-key expand-tilde force-meta-prefix
  history-preserve-point input-meta isearch-terminators mark-directories mark-modified-lines
  mark-symlinked-directories meta-flag output-meta prefer-visible-bell revert-all-at-newline
  search-ignore-case show-mode-in-prompt vi-cmd-mode-string vi-ins-mode-string visible-stats`
  .trim()
  .split(/\s+/);

type Keys = readonly (readonly [keys: string, command: string])[];

const CURSOR_KEYS: Keys = Object.entries({
  A: 'previous-history',
  B: 'next-history',
  C: 'forward-char',
  D: 'backward-char',
  F: 'end-of-line',
  H: 'beginning-of-line',
}).flatMap(([letter, command]) => [
  [`\x1b[${letter}`, command] as const,
  [`\x1bO${letter}`, command] as const,
]);

const EVERYWHERE: Keys = [
  ...CURSOR_KEYS,
  ['\r', 'accept-line'],
  ['\n', 'accept-line'],
  ['\x10', 'previous-history'],
  ['\x0e', 'next-history'],
];

const WHILE_INSERTING: Keys = [
  ['\x07', 'abort'],
  ['\t', 'complete'],
  ['\x12', 'reverse-search-history'],
  ['\x13', 'forward-search-history'],
  ['\x15', 'unix-line-discard'],
  ['\x16', 'quoted-insert'],
  ['\x17', 'unix-word-rubout'],
  ['\x7f', 'backward-delete-char'],
  ['\b', 'backward-delete-char'],
];

/** Laid over libedit's defaults, to route keys to the package's commands and to match bash. */
export const LIBEDIT_KEYS: Readonly<Record<KeymapName, Keys>> = {
  emacs: [
    ...EVERYWHERE,
    ...WHILE_INSERTING,
    ['\0', 'set-mark'],
    ['\x05', 'end-of-line'],
    ['\x06', 'forward-char'],
    ['\x0f', 'operate-and-get-next'],
    ['\x18\x18', 'exchange-point-and-mark'],
    ['\x1b\r', 'insert-newline'],
    ['\x1b\x0c', 'clear-screen'],
    ...[...'pP'].map((key) => [`\x1b${key}`, 'history-search-backward'] as const),
    ...[...'nN'].map((key) => [`\x1b${key}`, 'history-search-forward'] as const),
    ['\x1b?', 'possible-completions'],
    ['\x1b=', 'possible-completions'],
    ['\x1b*', 'insert-completions'],
    // libedit's command prompt can turn editing off or crash the process.
    ['\x1bx', 'abort'],
    ['\x1bX', 'abort'],
  ],
  'vi-insert': [...EVERYWHERE, ...WHILE_INSERTING],
  'vi-command': [
    ...EVERYWHERE,
    ['k', 'previous-history'],
    ['j', 'next-history'],
    ['K', 'history-search-backward'],
    ...VI_LINE_KEYS,
    ['$', 'end-as-motion'],
    ['\x05', 'end-as-motion'],
    ['.', 'repeat-change'],
    [':', 'abort'],
  ],
};
