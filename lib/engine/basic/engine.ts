// On libedit and on the built-in engine, a key comes here from line/edit.ts.
import { MORE_KEYS, ORIGINAL, Stop } from '../../native/addon';
import { codedError } from '../../support/errors';
import { END_OF_INPUT } from '../../terminal/input/special-keys';
import { COMMAND_SYNONYMS } from '../default-keys';
import {
  type Binding,
  type Capabilities,
  type CommandRequest,
  Engine,
  type KeymapName,
  type LineState,
  NO_CAPABILITIES,
} from '../engine';
import { PrefixSearch } from '../history-search';
import { step } from '../text/characters';
import { EDITING_COMMANDS } from '../text/emacs';
import { lineEnd, restingPlace } from '../text/lines';
import { EditBuffer, type TextStore } from './buffer';
import { BASIC_COMMANDS, type CommandContext, SEARCH_COMMANDS } from './commands';
import { HistoryBrowser } from './history-browser';
import { InitFileParser } from './init-file';
import { KeyReader, type Work } from './key-reader';
import { HistorySearch } from './search';
import { type KeyRules, KeySettings } from './settings';

type Argument = Pick<CommandRequest, 'count' | 'counted'>;

export const BASIC_CAPABILITIES: Capabilities = {
  ...NO_CAPABILITIES,
  editing: true,
  undo: true,
  killRing: true,
  commandCount: true,
};

const NO_ARGUMENT: Argument = { count: 1, counted: false };
const LARGEST_COUNT = 1e6;
/** Macros that play this often for one key are playing each other. */
const MOST_MACROS = 10_000;
const OWN_COMMANDS = [
  ...[EDITING_COMMANDS, BASIC_COMMANDS, SEARCH_COMMANDS].flatMap(Object.keys),
  ...['accept-line', 'operate-and-get-next', 'digit-argument', 'universal-argument'],
  ...['overwrite-mode', 'emacs-editing-mode', 'vi-editing-mode'],
];

/**
 * What libedit and the built-in engine share, and GNU readline has for itself: the loop over commands,
 * counts, macros, and the commands in this folder. A subclass keeps the text and matches the keys.
 */
export abstract class BasicEngine extends Engine {
  protected readonly keys = new KeyReader();
  protected readonly buffer: EditBuffer;
  protected settings!: KeySettings;
  protected commandMode = false;
  protected overwrites = false;
  /** The line is at most this long. Typing keeps it up to date without reading the text. */
  protected length = 0;

  private parser!: InitFileParser;
  private search!: HistorySearch;
  private commands = new Set<string>();
  private loop: Work<Stop> | undefined;
  private line!: Pick<CommandContext, 'browser' | 'memory'> & { secret: boolean };
  private request: CommandRequest = { name: '', keys: '', isTextCommand: false, ...NO_ARGUMENT };
  private answer: string | undefined;
  private previous = { name: '', keys: '' };
  private lastStop = Stop.Input;
  private inCommand = false;
  private isAccepted = false;
  private macrosPlayed = 0;
  private output = '';
  private argumentPrompt: string | undefined;
  /** The text that Ctrl-O accepted, and the age of the entry that followed it. */
  private operatedOn: { newest: string | undefined; age: number } | undefined;

  constructor(store: TextStore) {
    super();
    this.buffer = new EditBuffer(store);
  }

  protected abstract rules(): KeyRules;
  /** Reads the keys of one command. Returns nothing if it has dealt with them. */
  protected abstract dispatch(): Work<string | undefined>;
  /** Inserts typed text, and returns whether it stands at the end of the line. */
  protected abstract typeText(text: string): boolean;

  reset(programName: string, commands: Iterable<string>): void {
    this.commands = new Set(commands);
    this.skipped.length = 0;
    this.settings = new KeySettings(this.rules());
    this.parser = new InitFileParser(this.settings, programName, this.skipped);
    this.forgetKillsAndSearches();
  }

  forgetTypedText(): boolean {
    this.forgetKillsAndSearches();
    return false;
  }

  defineCommand(name: string): void {
    this.commands.add(name);
  }

  hasCommand(name: string): boolean {
    return this.commands.has(name) || OWN_COMMANDS.includes(name) || COMMAND_SYNONYMS.has(name);
  }

  isBound(keys: string): boolean {
    return this.settings.keymap(this.keymap).has(keys);
  }

  bind(keys: string, binding: Binding, keymap?: KeymapName): void {
    this.abortPendingCommand();
    const complaint = this.settings.bind(keymap ?? 'emacs', keys, binding);
    if (complaint) throw codedError('ERR_UNSUPPORTED', complaint);
    // Keys that cannot be bound in vi's insert mode are then for emacs mode alone.
    if (!keymap) this.settings.bind('vi-insert', keys, binding);
  }

  parse(line: string): string {
    this.abortPendingCommand();
    return this.parser.runLine(line);
  }

  readInitFile(path: string): string {
    this.abortPendingCommand();
    const complaints = this.parser.runFile(path);
    this.settings.setVariable(
      'keymap',
      this.variable('editing-mode') === 'vi' ? 'vi-insert' : 'emacs',
    );
    return complaints;
  }

  variable(name: string): string | undefined {
    return this.settings.variable(name);
  }

  start(_prompt: string, secret: boolean): void {
    const { buffer, history, operatedOn } = this;
    this.invalidateState();
    buffer.startLine();
    this.commandMode = this.overwrites = this.isAccepted = false;
    this.previous = { name: '', keys: '' };
    this.length = 0;
    const memory = { prefixSearch: new PrefixSearch(), argumentAge: 0 };
    this.line = { browser: new HistoryBrowser(buffer, this), memory, secret };
    this.restartLoop();
    this.operatedOn = undefined;
    // If the accepted line was recorded, the entry after it is now one older.
    if (operatedOn)
      this.line.browser.goTo(operatedOn.age + Number(history.at(1) !== operatedOn.newest));
    this.length = buffer.state().text.length;
  }

  run(keys: string, next?: string): Stop {
    this.keys.unshift(keys);
    if (keys !== '') this.macrosPlayed = 0;
    this.answer = next;
    this.lastStop = this.loop?.next().value ?? Stop.End;
    this.invalidateState();
    return this.lastStop;
  }

  type(code: number): Stop {
    const key = String.fromCharCode(code);
    const isPlain = !this.inCommand && this.length < this.lineLimit && this.textLength(key) === 1;
    if (!isPlain || this.keys.unread !== '') return this.run(key);
    this.invalidateState();
    return this.insertTyped(key) ? Stop.Appended : Stop.Input;
  }

  command(): CommandRequest {
    return this.request;
  }

  get isNested(): boolean {
    return this.inCommand && this.lastStop !== Stop.Command;
  }

  timeout(): number {
    return Math.max(Number(this.variable('keyseq-timeout')), 0);
  }

  expire(): void {
    this.keys.hasExpired = true;
  }

  abortPendingCommand(): void {
    if (this.isNested) this.restartLoop();
  }

  cancel(): void {
    this.restartLoop();
    this.loop = undefined;
  }

  takeLine(): string {
    return this.buffer.state().text;
  }

  takeUnread(): string {
    return this.keys.take(Infinity);
  }

  takeOutput(): string {
    const { output } = this;
    this.output = '';
    return output;
  }

  replace(from: number, to: number, text: string): void {
    const { mark } = this.beforeOutsideEdit();
    this.buffer.replace(from, to, text);
    this.buffer.mark = mark - Math.min(Math.max(mark - from, 0), to - from);
    this.length = this.buffer.state().text.length;
  }

  setCursor = (index: number): void => this.beforeOutsideEdit().setCursor(index);
  setMark = (index: number): void => void (this.beforeOutsideEdit().mark = index);
  addKill = (text: string, backward?: boolean): void => this.buffer.addKill(text, backward);
  newestKill = (): string => this.buffer.currentKill();
  asOneChange = (edit: () => void): void => this.buffer.asOneChange(edit);
  undo = (): boolean => this.beforeOutsideEdit().undo();
  inViCommandMode = (): boolean => this.commandMode;

  protected get keymap(): KeymapName {
    if (this.commandMode) return 'vi-command';
    return this.variable('editing-mode') === 'vi' ? 'vi-insert' : 'emacs';
  }

  protected readState(): LineState {
    const { shown } = this.search;
    const { text, cursor } = this.buffer.state();
    const mark = Math.min(this.buffer.mark, text.length);
    const searching = shown !== undefined;
    return {
      text,
      cursor,
      mark,
      regionActive: false,
      searching,
      message: this.argumentPrompt,
      ...shown,
    };
  }

  protected readonly ring = (): void => void (this.output = '\x07');

  /** GNU readline's name for a command. */
  protected resolve(name: string): string {
    return this.commands.has(name) ? name : (COMMAND_SYNONYMS.get(name) ?? name);
  }

  /** Inserts text as typing does, without the library. */
  protected insertText(typed: string): boolean {
    const { text, cursor } = this.buffer.state();
    const end = this.overwrites
      ? step(text, cursor, [...typed].length, lineEnd(text, cursor))
      : cursor;
    this.buffer.type(typed, end);
    return cursor === text.length;
  }

  /** Stops for a command that JavaScript answers, and returns the command to run in its place. */
  protected *ask(request: CommandRequest): Work<string | undefined> {
    for (this.request = request; ; request.keys += yield* this.keys.next()) {
      yield Stop.Command;
      if (this.answer !== MORE_KEYS) return this.answer;
    }
  }

  /** Runs a command that the engine has for itself. Returns false if it could do nothing. */
  protected *runOwn(request: CommandRequest): Work<void | boolean> {
    const { name } = request;
    const { buffer, search, line } = this;
    if (name === 'operate-and-get-next' && line.browser.age > 0)
      this.operatedOn = { newest: this.history.at(1), age: line.browser.age - 1 };
    if (name === 'accept-line' || name === 'operate-and-get-next') return (this.isAccepted = true);
    if (name === 'overwrite-mode') return void (this.overwrites = !this.overwrites);
    if (name.endsWith('-editing-mode'))
      return void this.settings.setVariable('editing-mode', name.slice(0, name.indexOf('-')));
    if (name.endsWith('-argument')) return yield* this.readArgument(request);
    const editing = EDITING_COMMANDS[name];
    if (editing) return editing(buffer, request);
    const command = BASIC_COMMANDS[name] ?? (line.secret ? undefined : SEARCH_COMMANDS[name]);
    if (!command) return false;
    const context = { buffer, search, keyReader: this.keys, previous: this.previous.name };
    const result = command({ ...request, ...line, ...context, insert: this.insertTimes });
    return typeof result === 'object' ? yield* result : result;
  }

  private readonly insertTimes = (text: string, times = 1): void | false => {
    const { text: old, cursor } = this.buffer.state();
    if (old.length + text.length * times > this.lineLimit) return false;
    this.buffer.replace(cursor, cursor, text.repeat(Math.max(times, 0)));
  };

  private forgetKillsAndSearches(): void {
    const commandOf = (key: string): string | undefined => {
      // A search is typed in, so its keys are never those of vi's command mode.
      const binding = this.settings.keymap(this.commandMode ? 'vi-insert' : this.keymap).get(key);
      return binding && 'command' in binding ? this.resolve(binding.command) : undefined;
    };
    this.buffer.forgetKills();
    this.buffer.startLine();
    this.search = new HistorySearch(this.keys, this.buffer, commandOf, this.ring);
  }

  /** A command such as `yank-pop` must not take the line to be as the one before left it. */
  private beforeOutsideEdit(): EditBuffer {
    this.abortPendingCommand();
    this.invalidateState();
    this.previous.name = '';
    return this.buffer;
  }

  protected restartLoop(): void {
    this.invalidateState();
    this.inCommand = false;
    this.search.shown = this.argumentPrompt = undefined;
    this.loop = this.commandLoop();
  }

  private *commandLoop(): Work<Stop> {
    const { keys, buffer } = this;
    while (!this.isAccepted) {
      if (this.length > this.lineLimit) yield Stop.TooLong;
      while (keys.unread === '') yield Stop.Input;
      const text = keys.take(this.textLength(keys.unread));
      if (text !== '') {
        this.insertTyped(text);
        continue;
      }
      // As in GNU readline, a Ctrl-D that is held down to delete does not go on to end the input.
      const mayEnd = keys.unread[0] === END_OF_INPUT && this.previous.keys !== END_OF_INPUT;
      if (mayEnd && buffer.state().text === '') return (keys.take(1), Stop.End);
      const { killCount } = buffer;
      this.inCommand = true;
      yield* this.runKeys(yield* this.dispatch(), NO_ARGUMENT);
      this.inCommand = false;
      this.search.shown = undefined;
      const { text: after, cursor } = buffer.state();
      buffer.joinsKill = buffer.killCount !== killCount && this.keymap === 'emacs';
      if (buffer.joinsKill) buffer.mark = cursor;
      if (this.commandMode) buffer.setCursor(restingPlace(after, cursor));
      this.length = after.length;
    }
    return Stop.Line;
  }

  /** How many of these keys, from the first on, simply insert themselves. */
  private textLength(keys: string): number {
    const { keymap } = this;
    if (keymap === 'vi-command') return 0;
    let end = keys.search(/[\x00-\x1f\x7f]|$/);
    for (const bound of this.settings.boundPrintables[keymap]) {
      const index = keys.indexOf(bound);
      if (index >= 0 && index < end) end = index;
    }
    return end;
  }

  private insertTyped(text: string): boolean {
    this.previous.name = this.previous.keys = '';
    this.buffer.joinsKill = false;
    const isAtEnd = this.typeText(text);
    this.length += text.length;
    return isAtEnd;
  }

  private *runKeys(keys: string | undefined, argument: Argument): Work {
    const binding = keys === undefined ? undefined : this.settings.keymap(this.keymap).get(keys);
    let name = binding && 'command' in binding ? this.resolve(binding.command) : undefined;
    if (binding && 'macro' in binding) {
      if (++this.macrosPlayed < MOST_MACROS) this.keys.unshift(binding.macro);
    } else if (keys !== undefined) {
      const lastKey = [...keys].at(-1) ?? '';
      name ??= keys === lastKey && keys >= ' ' && !this.commandMode ? 'self-insert' : 'abort';
      const request = { ...argument, name, keys: lastKey, isTextCommand: false };
      const next = this.commands.has(name) ? yield* this.ask(request) : name;
      const result =
        next && (yield* this.runOwn({ ...request, name: next === ORIGINAL ? name : next }));
      if (result === false) this.ring();
      // The command after a count has taken note of itself.
      else if (name.endsWith('-argument')) return;
      if (result === false) name = undefined;
    }
    this.previous = { name: name ?? '', keys: keys ?? '' };
  }

  /** Reads the rest of a count, and runs the command after it. */
  private *readArgument(first: CommandRequest): Work<void | false> {
    const isUniversal = first.name === 'universal-argument';
    const before = first.counted && !isUniversal ? String(first.count) : '';
    let digits = isUniversal ? '' : before + first.keys;
    for (;;) {
      const count = digits === '' ? first.count * 4 : digits === '-' ? -1 : parseInt(digits, 10);
      if (!(Math.abs(count) <= LARGEST_COUNT)) return ((this.argumentPrompt = undefined), false);
      this.argumentPrompt = `(arg: ${count}) `;
      const key = yield* this.keys.next();
      if (/^\d$/.test(key)) {
        digits += key;
        continue;
      }
      const isText = this.textLength(key) > 0;
      if (!isText) this.keys.unshift(key);
      const keys = isText ? key : yield* this.dispatch();
      this.argumentPrompt = undefined;
      return yield* this.runKeys(keys, { count, counted: true });
    }
  }
}
