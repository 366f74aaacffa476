import type { Addon } from '../../native/addon';
import { codedError } from '../../support/errors';
import { type Binding, COMMON_KEYS, type KeymapName } from '../engine';
import { octal } from '../key-notation';
import { LIBEDIT_COMMANDS, LIBEDIT_KEYS, SYNONYMS } from './tables';

export type Mode = 'emacs' | 'vi';

const KEYMAPS: Record<Mode, KeymapName[]> = { emacs: ['emacs'], vi: ['vi-insert', 'vi-command'] };

/**
 * In vi mode libedit takes ESC as a command at once, so arrow keys would leave insert mode.
 * The terminal's own sequences therefore reach it with this in place of their ESC.
 */
export const LEAD = '\x80';
/** The addon sends this to clear a half-typed command. */
const IDLE_KEY = '\x81';
const SEQUENCE_START = /\x1b(?=\[[\x20-\x3f]*[\x40-\x7e]|O[A-FHMP-Sa-d])/g;

/** Commands that JavaScript must be able to run. libedit runs a command only for a key. */
const CALLABLE = [
  'previous-history',
  'next-history',
  'set-mark',
  'repeat-change',
  'end-as-motion',
  'move-to-end',
  'vi-insertion-mode',
  'vi-movement-mode',
];

const GNU_NAMES = new Map([...LIBEDIT_COMMANDS].map(([gnu, own]) => [own, gnu]));

export function toLibeditKeys(keys: string): string {
  if (keys.length <= 1 && keys < LEAD) return keys;
  return keys.replace(/[\x80-\x9f]/g, '\ufffd').replace(SEQUENCE_START, LEAD);
}

/** The private keys that run one of libedit's own commands. */
export function keysThatRun(command: string): string {
  const index = CALLABLE.indexOf(command);
  return index < 0 ? '' : `${LEAD}#${index}`;
}

function quote(text: string): string {
  return `'${text.replace(/[^a-zA-LN-Z0-9\u0100-\uffff]/g, (key) => octal(key.charCodeAt(0)))}'`;
}

/** libedit has keys for one mode at a time and forgets them at a change, so they are kept here. */
export class LibeditKeymaps {
  mode: Mode = 'emacs';
  private readonly kept = new Map<string, { mode: Mode; line: string }>();
  private readonly macros = new Map<string, string>();

  constructor(
    private readonly addon: Addon,
    private readonly isDefined: (command: string) => boolean,
  ) {}

  setMode(mode: Mode): void {
    this.mode = mode;
    this.addon.parse(mode === 'vi' ? 'bind -v' : 'bind -e');
    for (const keymap of KEYMAPS[mode]) {
      for (const [keys, command] of [...COMMON_KEYS, ...LIBEDIT_KEYS[keymap]]) {
        this.addon.parse(this.line(keymap, toLibeditKeys(keys), { command }));
      }
    }
    for (const flag of ['', '-a']) this.addon.parse(`bind ${flag} ${quote(IDLE_KEY)} idle`);
    for (const name of CALLABLE) {
      this.addon.parse(`bind ${quote(keysThatRun(name))} ${LIBEDIT_COMMANDS.get(name) ?? name}`);
    }
    for (const binding of this.kept.values()) {
      if (binding.mode === mode) this.addon.parse(binding.line);
    }
    this.addon.takeOutput();
  }

  isBound(keys: string): boolean {
    const isKept = (keymap: KeymapName): boolean => this.kept.has(`${keymap} ${keys}`);
    return KEYMAPS[this.mode].some(isKept) || COMMON_KEYS.some(([common]) => common === keys);
  }

  /** Whether the keys can be bound there: in vi's insert mode ESC must stay a key of its own. */
  canBind(keymap: KeymapName, keys: string): boolean {
    return keymap !== 'vi-insert' || !/^\x1b./s.test(toLibeditKeys(keys));
  }

  /** Returns libedit's complaint, or ''. */
  bind(keymap: KeymapName, keys: string, binding: Binding): string {
    const id = `${keymap} ${keys}`;
    if ('macro' in binding) this.refuseEndlessMacro(keymap, keys, binding.macro);
    const complaint = this.keep(id, keymap, this.line(keymap, toLibeditKeys(keys), binding));
    if ('macro' in binding) this.macros.set(id, binding.macro);
    else this.macros.delete(id);
    return complaint;
  }

  /** Runs a `bind` line that the package does not need to understand. */
  passOn(line: string): string {
    return this.keep(line, this.mode === 'vi' ? 'vi-insert' : 'emacs', line);
  }

  /** The name that libedit knows a command by, given either library's name for it. */
  resolve(given: string): string {
    const command = SYNONYMS.get(given) ?? given;
    const gnuName = GNU_NAMES.get(command) ?? command;
    if (this.isDefined(gnuName)) return gnuName;
    return command === 'ed-command' ? 'ed-unassigned' : (LIBEDIT_COMMANDS.get(command) ?? command);
  }

  private line(keymap: KeymapName, keys: string, binding: Binding): string {
    const bind = keymap === 'vi-command' ? 'bind -a' : 'bind';
    return 'macro' in binding
      ? `${bind} -s ${quote(keys)} ${quote(toLibeditKeys(binding.macro))}`
      : `${bind} ${quote(keys)} ${this.resolve(binding.command)}`;
  }

  private keep(id: string, keymap: KeymapName, line: string): string {
    const mode = keymap === 'emacs' ? 'emacs' : 'vi';
    if (Buffer.byteLength(line) >= 1000) return 'libedit cannot take a binding this long';
    this.kept.delete(id);
    this.kept.set(id, { mode, line });
    if (mode !== this.mode) return '';
    this.addon.parse(line);
    return this.addon.takeOutput().trim();
  }

  /** libedit would replay such a macro for ever, with the event loop stopped. */
  private refuseEndlessMacro(keymap: KeymapName, keys: string, macro: string): void {
    const reached = new Set([macro]);
    for (const text of reached) {
      if (text.includes(keys)) {
        throw codedError('ERR_INVALID_ARG_VALUE', 'a macro cannot press its own keys');
      }
      for (const [id, other] of this.macros) {
        if (id.startsWith(`${keymap} `) && text.includes(id.slice(keymap.length + 1)))
          reached.add(other);
      }
    }
  }
}
