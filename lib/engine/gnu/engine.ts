import { readFileSync } from 'node:fs';
import type { HistoryList } from '../../history/list/list';
import { type Addon, COMMAND_SLOTS, Stop } from '../../native/addon';
import { codedError } from '../../support/errors';
import { fileExists } from '../../support/permissions';
import { warnOnce } from '../../support/warn';
import { COMMON_KEYS, VI_LINE_KEYS } from '../default-keys';
import {
  type Binding,
  type Capabilities,
  type CommandRequest,
  Engine,
  type KeymapName,
  type LibraryCompletion,
  type LibraryDisplay,
  type LineState,
} from '../engine';
import { findInputrc, includesForEver } from '../inputrc';
import { octal } from '../key-notation';
import { actionOf, TEXT_COMMANDS } from '../text-commands';
import { HistoryMirror } from './history-mirror';

const KEYMAPS: readonly KeymapName[] = ['emacs', 'vi-insert', 'vi-command'];
/** The package runs this command, or the library would apply `history-size` to the mirror. */
const REREAD = 're-read-init-file';

const CHOICES = new Map([
  ['bell-style', /^(?:|none|off|on|audible|visible)$/i],
  ['editing-mode', /^(?:emacs|vi)/i],
  ['keymap', /^(?:emacs(?:-standard|-meta|-ctlx)?|vi(?:-move|-command|-insert)?)$/i],
]);

const DEEPEST_CONDITION = 16;
const ENDLESS = '$include leads back to a file that is being read';

function quote(keys: string): string {
  return `"${Array.from(Buffer.from(keys), octal).join('')}"`;
}

function bindingLine(keys: string, binding: Binding): string {
  return `${quote(keys)}: ${'macro' in binding ? quote(binding.macro) : binding.command}`;
}

/** Wraps GNU readline, through src-native/gnu/. It owns the text, keymaps, undo and kill ring. */
export class GnuEngine extends Engine {
  readonly backend = 'readline';
  readonly name = 'GNU readline';
  readonly version: string;
  readonly lineLimit = 1 << 24;
  readonly capabilities: Capabilities;
  override readonly display: LibraryDisplay;
  override readonly completion: LibraryCompletion = {
    offer: ({ start, matches, substitute, ...how }) => {
      const { closesQuote = false, appendsSpace = false, sorts = true, listsItself = false } = how;
      const files = 'path' in matches ? matches : undefined;
      const joined = 'path' in matches || matches.length === 0 ? '' : `${matches.join('\0')}\0`;
      const { path, special = '', inQuotes = false } = files ?? {};
      this.addon.offer(
        ...[start, closesQuote, appendsSpace, sorts, listsItself, joined, substitute],
        ...[path, special, inQuotes],
      );
    },
    listed: () => this.addon.listed().split('\0').slice(0, -1),
  };

  private readonly mirror: HistoryMirror;
  private readonly defaults: string;
  /** The name in each of the addon's command slots. */
  private commands: string[] = [];
  private initFile: string | undefined;
  private used = false;
  private reading = false;

  constructor(private readonly addon: Addon) {
    super();
    this.version = addon.version();
    this.display = addon;
    this.mirror = new HistoryMirror(addon);
    this.defaults = this.dumpVariables();
    this.capabilities = {
      editing: true,
      viMode: true,
      inputrc: true,
      undo: true,
      killRing: true,
      keyboardMacros: true,
      commandCount: true,
      modeIndicator: true,
      terminalTypes: true,
      activeRegion: parseFloat(this.version) >= 8.1,
      searchIgnoreCase: this.variable('search-ignore-case') !== undefined,
      commandPrompt: this.hasCommand('execute-named-command'),
    };
  }

  reset(programName: string, commands: Iterable<string>): void {
    this.addon.reset(programName);
    if (this.used) {
      this.closeConditions();
      this.restoreVariables();
    }
    this.used = true;
    this.bracketPastes();
    this.initFile = undefined;
    TEXT_COMMANDS.forEach(([own], index) => this.addon.defineCommand(COMMAND_SLOTS + index, own));
    this.commands = [];
    for (const name of [...commands, REREAD]) this.defineCommand(name);
    for (const keymap of KEYMAPS) {
      this.addon.parse(`set keymap ${keymap}`);
      this.addon.parse('"\\e[": skip-csi-sequence');
      for (const [keys, command] of COMMON_KEYS) {
        this.addon.parse(`${JSON.stringify(keys).replace(/\\u00/g, '\\x')}: ${command}`);
      }
    }
    for (const [keys, command] of VI_LINE_KEYS) this.addon.parse(`"${keys}": ${command}`);
    this.addon.parse('set keymap emacs');
    this.addon.parse('"\\e\\r": insert-newline');
    this.addon.parse('"\\C-o": operate-and-get-next');
    this.addon.takeOutput();
  }

  forgetTypedText(): boolean {
    this.addon.forgetTypedText();
    this.mirror.forgetEdits();
    return false;
  }

  defineCommand(name: string): void {
    if (this.commands.includes(name)) return;
    if (this.commands.length === COMMAND_SLOTS) {
      const message = `Cannot define ${name}: on GNU readline an editor can have only about 90 functions`;
      throw codedError('ERR_UNSUPPORTED', message);
    }
    this.change().defineCommand(this.commands.length, name);
    this.commands.push(name);
  }

  hasCommand(name: string): boolean {
    return this.addon.hasCommand(name);
  }

  isBound(keys: string): boolean {
    return this.addon.isBound(keys);
  }

  bind(keys: string, binding: Binding, keymap?: KeymapName): void {
    this.abortPendingCommand();
    const current = this.variable('keymap');
    for (const name of keymap ? [keymap] : ['emacs', 'vi-insert']) {
      this.addon.parse(`set keymap ${name}`);
      this.addon.parse(bindingLine(keys, binding));
    }
    this.addon.parse(`set keymap ${current}`);
  }

  parse(line: string): string {
    if (includesForEver(line)) return ENDLESS;
    this.change().parse(line);
    return this.addon.takeOutput().trim() || this.checkSetLine(line);
  }

  readInitFile(path: string): string {
    // Node reads the file first, so that a failure throws Node's usual error, with the path.
    if (includesForEver(readFileSync(path, 'utf8'))) return `${path}: ${ENDLESS}`;
    if (this.change().readInitFile(path) !== 0) {
      throw codedError('ERR_INVALID_ARG_VALUE', `GNU readline could not read ${path}`);
    }
    this.initFile = path;
    const complaints = this.addon.takeOutput().trim();
    this.closeConditions();
    // An init file often leaves another keymap selected. Setting the mode selects the right one.
    this.addon.parse(`set editing-mode ${this.variable('editing-mode')}`);
    return complaints;
  }

  defaultInitFile(): string | undefined {
    return findInputrc();
  }

  variable(name: string): string | undefined {
    return this.addon.variable(name);
  }

  setMark(index: number, pasted = false): void {
    // Version 8.1 has no `enable-active-region`, and follows `enable-bracketed-paste`.
    this.change().setMark(index, pasted && this.variable('enable-active-region') !== 'off');
  }

  override showHistory(list: HistoryList): void {
    super.showHistory(list);
    if (!list.isArriving) this.mirror.show(list);
  }

  override get isLoadingHistory(): boolean {
    return super.isLoadingHistory || this.mirror.isLoading;
  }

  protected override loadHistoryStep(list: HistoryList): void {
    if (list.isLoading) list.loadMore();
    else this.mirror.loadMore();
  }

  start(prompt: string, secret: boolean): void {
    this.change().start(prompt, this.lineLimit, secret);
    this.reading = true;
  }

  run(keys: string, next = ''): Stop {
    return this.stopped(this.addon.run(keys, next));
  }

  type(code: number): Stop {
    return this.stopped(this.addon.type(code));
  }

  command(): CommandRequest {
    const { slot, ...request } = this.addon.request();
    const name = this.nameOf(slot, request.keys.charAt(0)) ?? '';
    return { ...request, name, isTextCommand: slot >= COMMAND_SLOTS };
  }

  get isNested(): boolean {
    return this.addon.isNested();
  }

  timeout = (): number => this.addon.timeout();
  expire = (): void => this.addon.expire();
  takeLine = (): string => this.addon.takeLine();
  takeUnread = (): string => this.addon.takeUnread();
  takeOutput = (): string => this.addon.takeOutput();
  newestKill = (): string => this.addon.newestKill();
  inViCommandMode = (): boolean => this.addon.inViCommandMode();
  setViCommandMode = (on: boolean): void => this.change().setViCommandMode(on);
  setCursor = (index: number): void => this.change().setCursor(index);
  abortPendingCommand = (): void => this.change().abortPendingCommand();

  cancel(): void {
    this.change().cancel();
    this.reading = false;
  }

  viCommandFor(key: string): string | undefined {
    return key < '\x80' ? this.nameOf(this.addon.viSlotOf(key.charCodeAt(0)), key) : undefined;
  }

  replace(from: number, to: number, text: string): void {
    if (from < to && text !== '')
      return this.asOneChange(() => {
        this.replace(from, to, '');
        this.replace(from, from, text);
      });
    if (from < to) this.change().delete(from, to);
    if (text === '') return;
    this.setCursor(from);
    this.addon.insert(text);
  }

  addKill(text: string, backward = false): void {
    if (text !== '') this.addon.addKill(text, backward);
  }

  asOneChange(edit: () => void): void {
    this.addon.groupUndo(true);
    try {
      edit();
    } finally {
      if (this.reading) this.addon.groupUndo(false);
    }
  }

  undo(): boolean {
    return this.change().undo();
  }

  protected readState(): LineState {
    const state = this.addon.state();
    const { message = '', answer } = state;
    if (answer === undefined) return state;
    const footer = { text: message.slice(-1) + answer, hasCursor: true };
    return { ...state, message: undefined, footer };
  }

  /** Returns the addon, for a call that may change the state. */
  private change(): Addon {
    this.invalidateState();
    return this.addon;
  }

  private nameOf(slot: number, key: string): string | undefined {
    const textCommand = TEXT_COMMANDS[slot - COMMAND_SLOTS];
    return textCommand ? actionOf(textCommand, key) : this.commands[slot];
  }

  private stopped(stop: Stop): Stop {
    this.invalidateState();
    this.reading = stop !== Stop.Line && stop !== Stop.End;
    if (stop !== Stop.Command || this.command().name !== REREAD) return stop;
    if (this.initFile && fileExists(this.initFile)) warnOnce(this.readInitFile(this.initFile));
    return this.run('');
  }

  /** Enables bracketed paste, which is off before 8.1, without enabling the active region too. */
  private bracketPastes(): void {
    if (this.isOn('enable-bracketed-paste')) return;
    this.addon.parse('set enable-bracketed-paste on');
    if (this.isOn('enable-active-region')) this.addon.parse('set enable-active-region off');
  }

  /** Returns the error message for a bad `set` line, which versions before 8.1 ignore silently. */
  private checkSetLine(line: string): string {
    const [, name, value = ''] = /^\s*set\s+(\S+)\s*"?([^\s"]*)/i.exec(line) ?? [];
    if (name === undefined || parseFloat(this.version) > 8) return '';
    if (this.variable(name) === undefined) return `${name}: unknown variable name`;
    return CHOICES.get(name.toLowerCase())?.test(value) === false
      ? `${name} cannot be ${value}`
      : '';
  }

  /** Closes any open `$if`, which would swallow later bindings. A surplus `$endif` is an error. */
  private closeConditions(): void {
    for (let closed = 0; closed < DEEPEST_CONDITION && this.parse('$endif') === ''; closed++);
  }

  private dumpVariables(): string {
    this.addon.dumpVariables();
    return this.addon.takeOutput();
  }

  private restoreVariables(): void {
    this.addon.parse('set bell-style audible');
    if (this.dumpVariables() === this.defaults) return;
    // The dump says 0 for an unlimited history, and leaves out the search's default terminators.
    const lines = this.defaults.split('\n').filter((line) => !line.includes('history-size'));
    if (this.variable('isearch-terminators')) lines.push('set isearch-terminators "\\e\\C-j"');
    for (const line of lines) this.addon.parse(line);
  }
}
