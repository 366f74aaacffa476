// These bindings are made before the init file is read, so that it can override them.

export type KeyTable = readonly (readonly [keys: string, command: string])[];

/** Keys that the libraries leave unbound or disagree on. */
export const COMMON_KEYS: KeyTable = [
  ['\x1b[1~', 'beginning-of-line'],
  ['\x1b[7~', 'beginning-of-line'],
  ['\x1b[4~', 'end-of-line'],
  ['\x1b[8~', 'end-of-line'],
  ['\x1b[2~', 'overwrite-mode'],
  ['\x1b[3~', 'delete-char'],
  ['\x1b[3;5~', 'kill-word'],
  ['\x1b[1;5C', 'forward-word'],
  ['\x1b[1;3C', 'forward-word'],
  ['\x1b[1;5D', 'backward-word'],
  ['\x1b[1;3D', 'backward-word'],
  ['\x1b[5~', 'page-up'],
  ['\x1b[6~', 'page-down'],
  ['\x1b[Z', 'menu-complete-backward'],
  ['\x1b[13;2u', 'insert-newline'],
  ['\x18\r', 'insert-newline'],
  ['\x18\x05', 'edit-in-editor'],
  ['\x0c', 'clear-screen'],
];

/** Keys of vi's command mode that neither library has a meaning for. */
export const VI_LINE_KEYS: KeyTable = [
  ['o', 'vi-open-line-below'],
  ['O', 'vi-open-line-above'],
  ['J', 'vi-join-lines'],
  ['g', 'vi-first-line'],
  ['v', 'edit-in-editor'],
];

/** GNU readline's defaults in every keymap, which libedit and the built-in engine copy. */
export const KEYS_OF_EVERY_MODE: KeyTable = [
  ...COMMON_KEYS,
  ...Object.entries({
    A: 'previous-history',
    B: 'next-history',
    C: 'forward-char',
    D: 'backward-char',
    F: 'end-of-line',
    H: 'beginning-of-line',
  }).flatMap(([letter, command]) =>
    ['[', 'O'].map((lead) => [`\x1b${lead}${letter}`, command] as const),
  ),
  ...Object.entries({
    '\r': 'accept-line',
    '\n': 'accept-line',
    '\x07': 'abort',
    '\x0e': 'next-history',
    '\x10': 'previous-history',
    '\x12': 'reverse-search-history',
    '\x13': 'forward-search-history',
    '\x14': 'transpose-chars',
    '\x15': 'unix-line-discard',
    '\x16': 'quoted-insert',
    '\x17': 'unix-word-rubout',
    '\x19': 'yank',
  }),
];

export const TYPING_KEYS: KeyTable = Object.entries({
  '\t': 'complete',
  '\b': 'backward-delete-char',
  '\x7f': 'backward-delete-char',
});

const META_KEYS: KeyTable = Object.entries({
  '\b': 'backward-kill-word',
  '\t': 'tab-insert',
  '\f': 'clear-display',
  '\r': 'insert-newline',
  '\x07': 'abort',
  '\x7f': 'backward-kill-word',
  '*': 'insert-completions',
  '.': 'yank-last-arg',
  '<': 'beginning-of-history',
  '=': 'possible-completions',
  '>': 'end-of-history',
  '?': 'possible-completions',
  _: 'yank-last-arg',
  b: 'backward-word',
  c: 'capitalize-word',
  d: 'kill-word',
  f: 'forward-word',
  l: 'downcase-word',
  n: 'non-incremental-forward-search-history',
  p: 'non-incremental-reverse-search-history',
  r: 'revert-line',
  t: 'transpose-words',
  u: 'upcase-word',
  y: 'yank-pop',
  ...Object.fromEntries([...'-0123456789'].map((digit) => [digit, 'digit-argument'])),
});

export const EMACS_KEYS: KeyTable = [
  ...KEYS_OF_EVERY_MODE,
  ...TYPING_KEYS,
  ...META_KEYS.flatMap(([key, command]) =>
    [key, key.toUpperCase()].map((each) => [`\x1b${each}`, command] as const),
  ),
  ...Object.entries({
    '\0': 'set-mark',
    '\x01': 'beginning-of-line',
    '\x02': 'backward-char',
    '\x04': 'delete-char',
    '\x05': 'end-of-line',
    '\x06': 'forward-char',
    '\x0b': 'kill-line',
    '\x0f': 'operate-and-get-next',
    '\x11': 'quoted-insert',
    '\x1f': 'undo',
    '\x18\x15': 'undo',
    '\x18\x18': 'exchange-point-and-mark',
    '\x18\x7f': 'backward-kill-line',
  }),
];

/** Maps commands of GNU readline and bash to the nearest that the other engines have. */
export const COMMAND_SYNONYMS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    'backward-byte': 'backward-char',
    'edit-and-execute-command': 'edit-in-editor',
    'forward-byte': 'forward-char',
    'old-menu-complete': 'menu-complete',
    'shell-backward-kill-word': 'backward-kill-word',
    'shell-backward-word': 'backward-word',
    'shell-forward-word': 'forward-word',
    'shell-kill-word': 'kill-word',
    'unix-filename-rubout': 'backward-kill-word',
    'vi-unix-word-rubout': 'unix-word-rubout',
  }),
);
