import { firstKey } from '../terminal/sequences';
import type { TextStore } from './basic/buffer';
import { BASIC_CAPABILITIES, BasicEngine } from './basic/engine';
import { isInputrcLine } from './basic/init-file';
import type { Work } from './basic/key-reader';
import { type KeyRules, toKeymap } from './basic/settings';
import { EMACS_KEYS } from './default-keys';
import type { Capabilities, Engine } from './engine';

const KEYMAPS = { emacs: toKeymap(EMACS_KEYS) };

/** The text of a line is in the buffer already, so there is nowhere else to keep it. */
const NO_STORE: TextStore = {
  state: () => ({ text: '', cursor: 0 }),
  delete() {},
  insert() {},
  setCursor() {},
};

/** Edits in emacs mode with no library. Each editor has one of its own, so they share nothing. */
export class BuiltInEngine extends BasicEngine {
  readonly backend = 'node';
  readonly name = 'built-in';
  readonly version = undefined;
  readonly lineLimit = 1 << 24;
  readonly capabilities: Capabilities = BASIC_CAPABILITIES;

  /**
   * `library` is the one that another terminal has taken, if any. Its commands can be bound here, and
   * only ring the bell, so that a server can set up all its clients in the same way.
   */
  constructor(private readonly library?: Engine) {
    super(NO_STORE);
  }

  override hasCommand(name: string): boolean {
    return super.hasCommand(name) || this.library?.hasCommand(name) === true;
  }

  /** A program cannot choose its users' machines, so a sound line that needs GNU readline is skipped. */
  override parse(line: string): string {
    const complaint = super.parse(line);
    return isInputrcLine(line.trim()) ? '' : complaint;
  }

  defaultInitFile(): undefined {
    return undefined;
  }

  setViCommandMode(): void {}

  viCommandFor(): undefined {
    return undefined;
  }

  protected rules(): KeyRules {
    return {
      name: this.title,
      defaults: KEYMAPS,
      refusal: (_keymap, _keys, binding) =>
        'macro' in binding || this.hasCommand(binding.command)
          ? ''
          : this.unknown('command', binding.command).message,
      onChange() {},
    };
  }

  protected typeText(text: string): boolean {
    return this.insertText(text);
  }

  protected *dispatch(): Work<string> {
    const { settings, keys: reader } = this;
    let keys = yield* reader.next();
    while (settings.isPrefix('emacs', keys)) {
      // Keys that have a meaning as they stand, such as the j of jk, keep it unless the rest follows.
      const standsAlone = keys >= ' ' || this.isBound(keys);
      if (standsAlone && !(yield* reader.arrivesInTime())) break;
      const key = yield* reader.next();
      if (standsAlone && !this.isBound(keys + key) && !settings.isPrefix('emacs', keys + key)) {
        reader.unshift(key);
        break;
      }
      keys += key;
    }
    if (keys < ' ' || this.isBound(keys)) return keys;
    // The start of a longer binding was only text after all.
    reader.unshift(keys.slice(firstKey(keys).length));
    return firstKey(keys);
  }
}
