import { readFileSync } from 'node:fs';
import { MORE_KEYS, type NativeState, ORIGINAL, type Stop } from '../../native/addon';
import { codedError } from '../../support/errors';
import { expandHome } from '../../support/home';
import { env, fileExists } from '../../support/permissions';
import {
  type Binding,
  type Capabilities,
  Engine,
  type KeymapName,
  type LineState,
  NO_CAPABILITIES,
} from '../engine';
import { HistorySearch } from '../history-search';
import { findInputrc } from '../inputrc';
import { LIBEDIT_TEXT_COMMANDS } from '../text-commands';
import { type InitTarget, LibeditInit } from './init';
import { keysThatRun, LEAD, LibeditKeymaps, toLibeditKeys } from './keymaps';
import { LIBEDIT_COMMANDS, LIBEDIT_VARIABLES, SYNONYMS } from './tables';

/**
 * When the change that vi's `.` repeats fails, its text is played as commands. A `.` among them
 * would play them again for ever, and `$` on an empty line would put the cursor before the buffer.
 */
const NOT_PLAYED_BACK = ['repeat-change', 'end-as-motion'];
/** Commands that libedit lacks, or whose effect cannot be seen through its interface. */
const SUPPLIED = [
  'set-mark',
  'exchange-point-and-mark',
  'operate-and-get-next',
  'tab-insert',
  'move-to-end',
  ...NOT_PLAYED_BACK,
  'emacs-editing-mode',
  'vi-editing-mode',
];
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
const MAX_INCLUDE_DEPTH = 8;
const LONGEST_PATTERN = 1024;
const ABORT_KEY = '\x07';

export class LibeditEngine extends Engine implements InitTarget {
  readonly backend = 'editline';
  readonly name = 'libedit';
  /** libedit does not tell. */
  readonly version = undefined;
  readonly lineLimit = 1 << 21;
  readonly capabilities: Capabilities = { ...NO_CAPABILITIES, editing: true };
  /** Its drawing has no settings to honour, and goes wrong on colours and wide characters. */
  readonly display = undefined;
  /** It completes only in its emulation of readline. */
  readonly completion = undefined;

  programName = '';
  protected readonly textCommands = LIBEDIT_TEXT_COMMANDS;
  private variables = new Map(Object.entries(LIBEDIT_VARIABLES));
  private keymaps = this.freshKeymaps();
  private init = new LibeditInit(this);
  private ownCommands: Set<string> | undefined;
  private includeDepth = 0;
  private mark = 0;
  private search = new HistorySearch();
  /** Keys to run before the user's, when the library next goes on. */
  private opening = '';
  /** The line that Ctrl-O accepted; the next one starts at the entry after it. */
  private operatedOn: string | undefined;

  reset(programName: string, commands: Iterable<string>): void {
    this.addon.reset(programName);
    this.programName = programName;
    this.variables = new Map(Object.entries(LIBEDIT_VARIABLES));
    this.keymaps = this.freshKeymaps();
    this.init = new LibeditInit(this);
    this.skipped.length = 0;
    this.opening = '';
    this.defineCommands([...commands, ...SUPPLIED]);
    this.keymaps.setMode('emacs');
  }

  forgetTypedText(): boolean {
    this.addon.reset(this.programName);
    return true;
  }

  hasCommand(name: string): boolean {
    if (this.commands.includes(name) || LIBEDIT_COMMANDS.has(name) || SYNONYMS.has(name))
      return true;
    // The name that libedit's readline emulation gives it, which many an editrc uses.
    if (name === 'rl_complete') return true;
    if (!this.ownCommands) {
      this.invalidateState().parse('bind -l');
      this.ownCommands = new Set(this.addon.takeOutput().match(/^(?:ed|em|vi)-\S+$/gm));
    }
    return this.ownCommands.has(name);
  }

  isBound(keys: string): boolean {
    return this.keymaps.isBound(keys);
  }

  bind(keys: string, binding: Binding, keymap?: KeymapName): void {
    const both = (['emacs', 'vi-insert'] as const).filter((each) =>
      this.keymaps.canBind(each, keys),
    );
    for (const each of keymap ? [keymap] : both) {
      const complaint = this.bindIn(each, keys, binding);
      if (complaint) throw codedError('ERR_UNSUPPORTED', complaint);
    }
  }

  bindIn(keymap: KeymapName, keys: string, binding: Binding): string {
    if (keys === '') return 'no key to bind';
    if (keys.length > 1 && keys.includes('\0')) return 'libedit cannot bind NUL within a sequence';
    if ('command' in binding && !this.hasCommand(binding.command)) {
      return `libedit has no command ${binding.command}`;
    }
    if (!this.keymaps.canBind(keymap, keys))
      return "libedit cannot bind Meta keys in vi's insert mode";
    // It would drop that character, and the next, whenever the rest of the sequence did not follow.
    if (keymap !== 'vi-command' && /^[^\0-\x1f\x7f]./su.test(keys))
      return 'libedit cannot bind a sequence that starts with a printable key';
    this.abortPendingCommand();
    return this.keymaps.bind(keymap, keys, binding);
  }

  passOn(line: string): string {
    return this.keymaps.passOn(line);
  }

  parse(line: string): string {
    return this.init.runLine(line);
  }

  readInitFile(path: string): string {
    const complaints = this.init.runFile(path, readFileSync(path, 'utf8'));
    this.variables.set('keymap', this.keymaps.mode === 'vi' ? 'vi-insert' : 'emacs');
    // Whatever is wrong with an inputrc, GNU readline is the one to say so.
    if (path !== findInputrc() || complaints === '') return complaints;
    this.skipped.push(...complaints.split('\n'));
    return '';
  }

  include(path: string): string {
    if (this.includeDepth === MAX_INCLUDE_DEPTH) return '$include is nested too deeply';
    this.includeDepth++;
    try {
      return this.init.runFile(path, readFileSync(expandHome(path), 'utf8'));
    } finally {
      this.includeDepth--;
    }
  }

  defaultInitFile(): string | undefined {
    return [expandHome(env('EDITRC') || '~/.editrc')].find(fileExists) ?? findInputrc();
  }

  variable(name: string): string | undefined {
    return this.variables.get(name.toLowerCase());
  }

  setVariable(spelt: string, given: string): string {
    const name = spelt.toLowerCase();
    const current = this.variable(name);
    if (current === undefined) return `libedit has no variable ${spelt}`;
    const value = normalise(name, current, given.toLowerCase());
    if (value === undefined) return `${name} cannot be ${given}`;
    this.variables.set(name, value);
    if (name === 'editing-mode') {
      this.abortPendingCommand();
      if (value !== current) this.keymaps.setMode(value === 'vi' ? 'vi' : 'emacs');
      // vi's undo swaps buffers and leaves the mark in the other, from which Alt-W would copy.
      if (value !== current && this.reading) this.opening += keysThatRun('set-mark');
      this.variables.set('keymap', value === 'vi' ? 'vi-insert' : 'emacs');
    }
    return '';
  }

  override start(prompt: string, secret: boolean): void {
    super.start(prompt, secret);
    this.mark = 0;
    this.search = new HistorySearch();
    const stepsBack =
      this.operatedOn === undefined ? 0 : this.history.stepsToEntryAfter(this.operatedOn);
    this.operatedOn = undefined;
    // A line starts in insert mode by no command, so `.` would play what is typed after a stale one.
    this.opening = this.keymaps.mode === 'vi' ? keysThatRun('vi-insertion-mode') : '';
    this.opening += keysThatRun('previous-history').repeat(stepsBack);
  }

  /** Any other key would end a search at its match; this goes back to the line as it was. */
  override abortPendingCommand(): void {
    // A search that is failing gives up one character at a time.
    for (let tries = 0; this.reading && this.searching && tries < LONGEST_PATTERN; tries++) {
      this.run(ABORT_KEY);
    }
    super.abortPendingCommand();
  }

  asOneChange(edit: () => void): void {
    edit();
  }

  undo(): boolean {
    return false;
  }

  override takeUnread(): string {
    return super.takeUnread().replaceAll(LEAD, '\x1b');
  }

  setMark(index: number): void {
    this.invalidateState();
    this.mark = index;
  }

  enterViCommandMode(): void {
    this.opening += keysThatRun('vi-movement-mode');
  }

  setTerminalType(): void {
    throw codedError('ERR_UNSUPPORTED', 'only GNU readline can draw for a named terminal type');
  }

  modeIndicator(): string {
    return '';
  }

  /** libedit shows a search by writing it into the line. */
  protected describe({ text, cursor, nested }: NativeState): LineState {
    const mark = Math.min(this.mark, text.length);
    const state = { text, cursor, mark, regionActive: false, searching: false };
    const split = nested ? text.lastIndexOf('\n') : -1;
    if (split < 0) return state;
    const last = text.slice(split + 1);
    const isPrompt = split === 0 && cursor === text.length - 1 && /^[/?].* $/s.test(last);
    if (!isPrompt && !/^(?:bck|fwd)[:?]/.test(last)) return state;
    const footer = { text: isPrompt ? last.slice(0, -1) : last, hasCursor: isPrompt };
    return {
      ...state,
      text: text.slice(0, split),
      cursor: Math.min(cursor, split),
      searching: true,
      footer,
    };
  }

  protected advance(keys: string, fallback: string | undefined): Stop {
    const opening = this.opening;
    this.opening = '';
    return this.finishCommand(fallback, opening + toLibeditKeys(keys));
  }

  protected runOwnCommand(name: string): Stop | undefined {
    if (NOT_PLAYED_BACK.includes(name) && !this.command().typed)
      return this.finishCommand(undefined, '');
    return SUPPLIED.includes(name) ? this.finishCommand(name, '') : undefined;
  }

  private get searching(): boolean {
    return this.isNested && this.state().footer?.hasCursor === false;
  }

  private finishCommand(command: string | undefined, keys: string): Stop {
    if (!command || command === MORE_KEYS || command === ORIGINAL)
      return this.addon.run(keys, command ?? '');
    if (command === 'operate-and-get-next') this.operatedOn = this.addon.state().text;
    if (command === 'accept-line' || command === 'operate-and-get-next') {
      return this.addon.run(keys, 'accept');
    }
    const own = command === 'move-to-end' ? '' : keysThatRun(command);
    if (!own || command === 'set-mark') this.imitate(command);
    // In vi mode libedit recalls a line with the cursor at its start, even while inserting.
    const toEnd =
      own && command.endsWith('-history') && this.keymaps.mode === 'vi' && !this.inViCommandMode();
    return this.addon.run(
      own + (toEnd ? keysThatRun('move-to-end') : '') + keys,
      own ? 'continue' : '',
    );
  }

  private imitate(command: string): void {
    const { text, cursor } = this.addon.state();
    if (/^history-.*search-/.test(command)) {
      const found = this.search.step(command, this.history.entries, text, cursor);
      if (found === undefined) return;
      this.delete(0, text.length);
      this.insert(found.slice(0, this.lineLimit));
      return this.setCursor(cursor);
    }
    switch (command) {
      // In vi mode libedit's own two stop short of the end, even while inserting.
      case 'forward-char':
        return this.setCursor(Math.min(cursor + 1, text.length));
      case 'end-of-line':
      case 'move-to-end':
        return this.setCursor(text.length);
      case 'exchange-point-and-mark':
        this.setCursor(this.mark);
        return this.setMark(cursor);
      case 'set-mark':
        return this.setMark(cursor);
      case 'tab-insert':
        return this.insert('\t');
      case 'emacs-editing-mode':
      case 'vi-editing-mode':
        this.setVariable('editing-mode', command.split('-')[0] ?? '');
    }
  }

  private freshKeymaps(): LibeditKeymaps {
    return new LibeditKeymaps(this.addon, (name) => this.commands.includes(name));
  }
}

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
