import { type Addon, ORIGINAL, Stop } from '../../native/addon';
import { expandHome } from '../../support/home';
import { env, fileExists } from '../../support/permissions';
import { KEY_SEQUENCE } from '../../terminal/sequences';
import { isPlainAscii } from '../../terminal/text';
import { BASIC_CAPABILITIES, BasicEngine } from '../basic/engine';
import type { Work } from '../basic/key-reader';
import type { KeyRules } from '../basic/settings';
import type { Binding, Capabilities, CommandRequest, KeymapName } from '../engine';
import { findInputrc } from '../inputrc';
import { octal } from '../key-notation';
import { actionOf, TEXT_COMMANDS } from '../text-commands';
import { step } from '../text/characters';
import { isSimpleText } from '../text/emacs';
import { lineStart } from '../text/lines';
import { GNU_NAMES, LIBEDIT_KEYMAPS, LIBEDIT_ONLY, SAME_AS_GNU, VI_COMMAND_KEYS } from './tables';

/**
 * In vi mode libedit takes ESC as a command at once, so arrow keys would leave insert mode.
 * The terminal's own sequences therefore reach it with this in place of their ESC.
 */
const LEAD = '\x80';
/** libedit runs a command only for a key, so this one is bound to each command that is wanted. */
const PRIVATE_KEY = '\x81';
/** The addon's function, at which libedit hands a key's command to the package. */
const HAND_OVER = 'readline-native';
/**
 * libedit draws the line on a private screen of one row, and old versions write past the end of that.
 * A line this long still fits, so a longer one is never given a key that draws.
 */
const LONGEST_DRAWN = 500;
const VI_COMMANDS = ['vi-replace', 'vi-yank-arg', 'insert-comment'];
const SEQUENCES = new RegExp(KEY_SEQUENCE, 'g');

const toLibeditKeys = (keys: string): string =>
  keys.replace(SEQUENCES, (sequence) => LEAD + sequence.slice(1));

function quote(keys: string): string {
  return `'${keys.replace(/[^a-zA-LN-Z0-9\u0100-\uffff]/g, (key) => octal(key.charCodeAt(0)))}'`;
}

/**
 * libedit, by way of src-native/libedit/. It owns the text and vi's mode, matches the keys, and types.
 * Where its own command would not give GNU readline's line, the key is bound to the shared one.
 */
export class LibeditEngine extends BasicEngine {
  readonly backend = 'editline';
  readonly name = 'libedit';
  /** libedit does not report its version. */
  readonly version = undefined;
  readonly lineLimit = 1 << 21;
  readonly capabilities: Capabilities = { ...BASIC_CAPABILITIES, viMode: true };

  private programName = '';
  private hasLeftInsertMode = false;
  /** Makes one undo step of all that was typed after vi's R. */
  private closeReplacement: (() => void) | undefined;
  private ownNames: Set<string> | undefined;

  constructor(private readonly addon: Addon) {
    super(addon);
  }

  override reset(programName: string, commands: Iterable<string>): void {
    this.addon.reset((this.programName = programName));
    super.reset(programName, commands);
    this.applyMode();
  }

  /** libedit keeps copies of the text for its own undo, which go with the old instance. */
  override forgetTypedText(): boolean {
    this.addon.reset(this.programName);
    return true;
  }

  override hasCommand(name: string): boolean {
    const tables = [GNU_NAMES, VI_COMMAND_KEYS, LIBEDIT_ONLY];
    if (super.hasCommand(name) || tables.some((table) => table.has(name))) return true;
    if (VI_COMMANDS.includes(name) || TEXT_COMMANDS.some(([own]) => own === name)) return true;
    if (!this.ownNames) {
      this.abortPendingCommand();
      this.addon.parse('bind -l');
      this.ownNames = new Set(this.addon.takeOutput().match(/^(?:ed|em|vi)-\S+$/gm));
    }
    return this.ownNames.has(name);
  }

  override readInitFile(path: string): string {
    const complaints = super.readInitFile(path);
    // Whatever is wrong with an inputrc, GNU readline is the one to say so.
    if (path !== findInputrc() || complaints === '') return complaints;
    this.skipped.push(...complaints.split('\n'));
    return '';
  }

  defaultInitFile(): string | undefined {
    return [expandHome(env('EDITRC') || '~/.editrc')].find(fileExists) ?? findInputrc();
  }

  override start(prompt: string, secret: boolean): void {
    this.addon.start('', this.lineLimit, secret);
    this.hasLeftInsertMode = false;
    super.start(prompt, secret);
  }

  override run(keys: string, next?: string): Stop {
    const stop = super.run(keys, next);
    if (stop === Stop.Line || stop === Stop.End) this.cancel();
    return stop;
  }

  override cancel(): void {
    this.buffer.state();
    super.cancel();
    this.addon.cancel();
  }

  setViCommandMode(on: boolean): void {
    if (this.variable('editing-mode') !== 'vi') return;
    const { text, cursor } = this.buffer.state();
    this.invalidateState();
    this.withEmptyLine(() => this.runInLibedit(on ? 'vi-command-mode' : 'vi-insert'));
    [this.commandMode, this.overwrites] = [on, false];
    if (!on) return;
    this.closeReplacement?.();
    this.closeReplacement = undefined;
    // As in GNU readline, undo stops at the text that was typed before the first ESC.
    if (!this.hasLeftInsertMode) this.buffer.swap({ text, steps: [] });
    this.hasLeftInsertMode = true;
    this.buffer.setCursor(step(text, cursor, -1, lineStart(text, cursor)));
  }

  viCommandFor(key: string): string | undefined {
    const binding = this.settings.keymap('vi-command').get(key);
    return binding && 'command' in binding
      ? this.viActionOf(this.resolve(binding.command), key)
      : undefined;
  }

  protected rules(): KeyRules {
    return {
      name: this.name,
      defaults: LIBEDIT_KEYMAPS,
      refusal: (keymap, keys, binding) => this.refusal(keymap, keys, binding),
      onChange: (bound) => (bound ? this.handOver(bound.keymap, bound.keys) : this.applyMode()),
    };
  }

  protected override resolve(name: string): string {
    const resolved = super.resolve(name);
    return GNU_NAMES.get(resolved) ?? resolved;
  }

  protected override restartLoop(): void {
    this.addon.abortPendingCommand();
    super.restartLoop();
  }

  protected typeText(text: string): boolean {
    const isForLibedit = this.length + text.length <= LONGEST_DRAWN && isPlainAscii(text);
    if (!isForLibedit || this.overwrites) return this.insertText(text);
    this.buffer.noteOutsideChange();
    if (text.length === 1) return this.addon.type(text.charCodeAt(0)) === Stop.Appended;
    this.addon.run(text, '');
    return false;
  }

  protected *dispatch(): Work<string> {
    const { settings, keymap, addon } = this;
    for (let keys = ''; ;) {
      const key = yield* this.keys.next();
      keys += key;
      // libedit would type the rest of a sequence that it does not know, and any character past U+00FF.
      const isKnown = this.isBound(keys) || settings.isPrefix(keymap, keys);
      if (!isKnown || key > '\xff') return (addon.abortPendingCommand(), keys);
      const stop = addon.run(toLibeditKeys(key), '');
      addon.takeUnread();
      if (stop === Stop.Command || !addon.isNested()) return keys;
    }
  }

  protected override *runOwn(request: CommandRequest): Work<void | boolean> {
    const { name, keys, counted } = request;
    const { text, cursor } = this.buffer.state();
    const isVi = this.commandMode || name === 'vi-movement-mode';
    const action = isVi ? this.viActionOf(name, keys) : name;
    const mayDraw = text.length <= LONGEST_DRAWN / 2;
    const isSame = !counted && isSimpleText(text) && (!isVi || action.length === 1);
    const own = LIBEDIT_ONLY.get(name) ?? (isSame ? SAME_AS_GNU.get(action) : undefined);
    if (own && mayDraw) return (this.buffer.noteOutsideChange(), this.runInLibedit(own));
    if (name === 'insert-comment') {
      this.buffer.replace(0, 0, '#');
      return yield* super.runOwn({ ...request, name: 'accept-line' });
    }
    // The Delete key, unlike x, does not kill.
    if (!isVi || (name === 'delete-char' && isSimpleText(text)))
      return yield* super.runOwn(request);
    if (name === 'revert-line' && this.buffer.undo())
      return (yield* super.runOwn(request), this.buffer.setCursor(0));
    if (name === 'vi-replace' || name === 'vi-yank-arg') this.setViCommandMode(false);
    if (name === 'vi-replace') {
      this.closeReplacement = this.buffer.openStep();
      return (this.overwrites = true);
    }
    if (name === 'vi-yank-arg') {
      const end = step(text, cursor, 1);
      this.buffer.replace(end, end, ' ');
      return yield* super.runOwn({ ...request, name: 'yank-last-arg' });
    }
    const next = yield* this.ask({ ...request, name: action, isTextCommand: true });
    return next === ORIGINAL ? yield* super.runOwn(request) : undefined;
  }

  /** What line/vi/ calls a command: vi's usual key for it, or else its name. */
  private viActionOf(name: string, key: string): string {
    const textCommand = TEXT_COMMANDS.find(([own]) => own === name);
    return VI_COMMAND_KEYS.get(name) ?? (textCommand ? actionOf(textCommand, key) : name);
  }

  /** Runs one of libedit's own commands. Returns false if it rang the bell. */
  private runInLibedit(command: string): boolean {
    const { addon } = this;
    addon.parse(`bind ${this.commandMode ? '-a' : ''} ${quote(PRIVATE_KEY)} ${command}`);
    addon.run(PRIVATE_KEY, '');
    return !addon.takeOutput().includes('\x07');
  }

  /** A change of mode draws the cursor, so the text is taken out for the moment. */
  private withEmptyLine(work: () => void): void {
    const { text, cursor } = this.buffer.state();
    this.addon.delete(0, text.length);
    work();
    this.addon.insert(text);
    this.addon.setCursor(cursor);
  }

  private refusal(keymap: KeymapName, keys: string, binding: Binding): string {
    if (keys.length > 1 && keys.includes('\0')) return 'libedit cannot bind NUL within a sequence';
    if ('command' in binding && !this.hasCommand(binding.command))
      return `libedit has no command ${binding.command}`;
    if (keymap === 'vi-insert' && /^\x1b./s.test(toLibeditKeys(keys)))
      return "libedit cannot bind Meta keys in vi's insert mode";
    // It would drop that character, and the next, whenever the rest of the sequence did not follow.
    return keymap !== 'vi-command' && /^[^\0-\x1f\x7f]./su.test(keys)
      ? 'libedit cannot bind a sequence that starts with a printable key'
      : '';
  }

  /** libedit has keys for one mode at a time, and forgets them at a change. */
  private applyMode(): void {
    const isVi = this.variable('editing-mode') === 'vi';
    this.invalidateState();
    this.commandMode = false;
    this.addon.parse(isVi ? 'bind -v' : 'bind -e');
    for (const keymap of isVi ? (['vi-insert', 'vi-command'] as const) : (['emacs'] as const))
      for (const keys of this.settings.keymap(keymap).keys()) this.handOver(keymap, keys);
  }

  private handOver(keymap: KeymapName, keys: string): void {
    if ((keymap === 'emacs') !== (this.variable('editing-mode') === 'emacs') || keys > '\xff')
      return;
    const flag = keymap === 'vi-command' ? '-a' : '';
    this.addon.parse(`bind ${flag} ${quote(toLibeditKeys(keys))} ${HAND_OVER}`);
    this.addon.takeOutput();
  }
}
