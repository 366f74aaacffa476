import { codedError } from '../../support/errors';
import { firstKey } from '../../terminal/sequences';
import type { KeyTable } from '../default-keys';
import type { Binding, KeymapName } from '../engine';

/** The variables of inputrc that the package itself applies, with their defaults. */
const VARIABLES: Readonly<Record<string, string>> = {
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
  'keyseq-timeout': '500',
  'mark-symlinked-directories': 'off',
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
  meta-flag output-meta prefer-visible-bell revert-all-at-newline
  search-ignore-case show-mode-in-prompt vi-cmd-mode-string vi-ins-mode-string visible-stats`
  .trim()
  .split(/\s+/);

const KEYMAP_NAMES: Readonly<Record<string, string>> = {
  emacs: 'emacs',
  'emacs-standard': 'emacs',
  'emacs-meta': 'emacs-meta',
  'emacs-ctlx': 'emacs-ctlx',
  vi: 'vi-command',
  'vi-move': 'vi-command',
  'vi-command': 'vi-command',
  'vi-insert': 'vi-insert',
};

/** The value as GNU readline would report it, or nothing if it would refuse it. */
function normalise(name: string, current: string, value: string): string | undefined {
  if (current === 'on' || current === 'off') return ['', 'on', '1'].includes(value) ? 'on' : 'off';
  if (name === 'keymap')
    return Object.hasOwn(KEYMAP_NAMES, value) ? KEYMAP_NAMES[value] : undefined;
  if (name === 'editing-mode') return ['emacs', 'vi'].find((mode) => mode === value);
  if (name !== 'bell-style') return String(parseInt(value, 10) || 0);
  const style = value === 'off' ? 'none' : value === 'on' ? 'audible' : value;
  return ['none', 'audible', 'visible'].find((known) => known === style);
}

/** What an engine tells its settings about itself. */
export interface KeyRules {
  name: string;
  /** A keymap that is absent takes bindings, and never uses them. */
  defaults: Partial<Record<KeymapName, ReadonlyMap<string, Binding>>>;
  /** Returns why the engine cannot take a binding, or ''. */
  refusal(keymap: KeymapName, keys: string, binding: Binding): string;
  /** Called after a change of the editing mode, and after each new binding. */
  onChange(binding?: { keymap: KeymapName; keys: string }): void;
}

export function toKeymap(table: KeyTable): Map<string, Binding> {
  return new Map(table.map(([keys, command]) => [keys, { command }]));
}

/** Owns the variables and the keymaps of libedit or the built-in engine. */
export class KeySettings {
  private readonly variables = new Map<string, string>();
  /** A keymap is copied from the defaults at its first change, so an editor with no bindings is small. */
  private readonly changed: Partial<Record<KeymapName, Map<string, Binding>>> = {};
  /** The printable keys that start a binding, and so are not simply typed. */
  readonly boundPrintables = { emacs: '', 'vi-insert': '', 'vi-command': '' };

  constructor(private readonly rules: KeyRules) {}

  variable(name: string): string | undefined {
    const lower = name.toLowerCase();
    return (
      this.variables.get(lower) ?? (Object.hasOwn(VARIABLES, lower) ? VARIABLES[lower] : undefined)
    );
  }

  /** Returns a complaint, or ''. */
  setVariable(spelt: string, given: string): string {
    const name = spelt.toLowerCase();
    const current = this.variable(name);
    if (current === undefined) return `${this.rules.name} has no variable ${spelt}`;
    const value = normalise(name, current, given.toLowerCase());
    if (value === undefined) return `${name} cannot be ${given}`;
    if (name === 'editing-mode' && !this.rules.defaults['vi-insert']) return '';
    this.variables.set(name, value);
    if (name !== 'editing-mode') return '';
    this.variables.set('keymap', value === 'vi' ? 'vi-insert' : 'emacs');
    if (value !== current) this.rules.onChange();
    return '';
  }

  keymap(name: KeymapName): ReadonlyMap<string, Binding> {
    return this.changed[name] ?? this.rules.defaults[name] ?? new Map();
  }

  /** Whether a binding starts with `keys`, and goes on after them. */
  isPrefix(name: KeymapName, keys: string): boolean {
    for (const bound of this.keymap(name).keys())
      if (bound.length > keys.length && bound.startsWith(keys)) return true;
    return false;
  }

  /** Returns a complaint, or ''. */
  bind(keymap: KeymapName, keys: string, binding: Binding): string {
    if (!this.rules.defaults[keymap]) return '';
    const refusal = keys === '' ? 'no key to bind' : this.rules.refusal(keymap, keys, binding);
    if (refusal) return refusal;
    if ('macro' in binding) this.refuseEndlessMacro(keymap, keys, binding.macro);
    (this.changed[keymap] ??= new Map(this.keymap(keymap))).set(keys, binding);
    if (keys >= ' ') this.boundPrintables[keymap] += firstKey(keys);
    this.rules.onChange({ keymap, keys });
    return '';
  }

  private refuseEndlessMacro(keymap: KeymapName, keys: string, macro: string): void {
    const reached = new Set([macro]);
    for (const played of reached) {
      // A key after Ctrl-V is typed, whatever it is bound to.
      const pressed = played.replace(/\x16./gsu, '');
      if (pressed.includes(keys))
        throw codedError('ERR_INVALID_ARG_VALUE', 'A macro cannot press its own keys');
      for (const [bound, other] of this.keymap(keymap))
        if ('macro' in other && pressed.includes(bound)) reached.add(other.macro);
    }
  }
}
