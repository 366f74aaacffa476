import type { Binding, Library, Keymap } from '../../native/library';
import { parseKeys } from '../../native/key-notation';
import { requireLibrary } from '../../native/select';
import {
  checkFunction,
  checkString,
  checkText,
  oneOf,
  optionsOf,
  wrongType,
  wrongValue,
} from '../../support/check';
import { codedError } from '../../support/errors';
import { absolutePath } from '../../support/home';
import { warnOnce } from '../../support/warn';
import { checkCommandName } from '../check-options';
import type { Engine } from '../engine';
import type { Action } from '../options';

/** A function, a command's name, or keys to play: `{ macro }`, or in double quotes as in inputrc. */
export type Target<Editor> = Action<Editor> | string | { macro: string };

export interface BindOptions {
  /** By default the keys are bound in emacs mode and in vi's insert mode. */
  keymap?: Keymap | undefined;
}

const LONGEST_KEYS = 64;
const checkBindOptions = optionsOf({ keymap: oneOf('emacs', 'vi-insert', 'vi-command') });

function bindingFor<Editor>(
  engine: Engine,
  editor: Editor,
  target: Target<Editor>,
  id: string,
): Binding {
  if (typeof target === 'function') {
    // One name for each key, so that binding it again takes no more room.
    const command = `key-${Buffer.from(id).toString('hex')}`;
    engine.keymap.define('bind', command, (_, count) => target(editor, count));
    return { command };
  }
  if (typeof target !== 'string' || /^".*"$/s.test(target)) {
    const macro: unknown =
      typeof target === 'string'
        ? target.slice(1, -1)
        : (target as { macro?: unknown } | null)?.macro;
    if (typeof macro !== 'string')
      throw wrongType('target', "a function, a command's name or { macro }", target);
    const keys = parseKeys(macro, 'macro');
    checkText(keys, 'macro');
    return { macro: keys };
  }
  checkCommandName(target, 'target');
  const library = engine.keymap.tryLoad('bind') ?? requireLibrary('bind');
  if (!engine.keymap.hasFunction(target) && !library.hasCommand(target))
    throw library.unknown('command', target);
  return { command: target };
}

/** @internal */
export function bind<Editor>(
  engine: Engine,
  editor: Editor,
  notation: string,
  target: Target<Editor>,
  options: BindOptions,
): void {
  engine.checkOpen('bind');
  checkString(notation, 'keys');
  checkBindOptions(options, 'options');
  const keys = parseKeys(notation, 'keys');
  if (keys === '' || keys.length > LONGEST_KEYS)
    throw wrongValue('keys', `1 to ${LONGEST_KEYS} keys`, notation);
  if (/[\x03\x1a]/.test(keys))
    throw wrongValue('keys', 'free of Ctrl-C and Ctrl-Z, which are signals', notation);
  const { keymap } = options;
  const id = `${keymap ?? ''} ${keys}`;
  const binding = bindingFor(engine, editor, target, id);
  engine.keymap.change('bind', `bind ${id}`, (library) => library.bind(keys, binding, keymap));
}

/** Each line is kept in its place, since `$if` and `set keymap` give it its meaning. */
let linesParsed = 0;

function parseStrictly(library: Library, line: string): void {
  const complaint = library.parse(line);
  if (complaint) throw codedError('ERR_INVALID_ARG_VALUE', complaint);
}

/** The editor's settings and commands, by their names in inputrc. */
export class EditorKeys<Editor> {
  readonly #engine: Engine;
  readonly #editor: Editor;

  /** @internal */
  constructor(engine: Engine, editor: Editor) {
    this.#editor = editor;
    this.#engine = engine;
  }

  /** A variable's value, as inputrc would spell it. */
  get(variable: string): string {
    this.#engine.checkOpen('keys.get');
    checkText(variable, 'variable');
    const library = this.#engine.keymap.require('keys.get');
    const value = library.variable(variable);
    if (value === undefined) throw library.unknown('variable', variable);
    return value;
  }

  set(variable: string, value: string | number | boolean): void {
    this.#engine.checkOpen('keys.set');
    checkCommandName(variable, 'variable');
    if (typeof value !== 'number' && typeof value !== 'boolean') checkText(value, 'value');
    const text = typeof value === 'boolean' ? (value ? 'on' : 'off') : String(value);
    const library = requireLibrary('keys.set');
    const current = library.variable(variable);
    library.checkVariable(variable);
    if (current === 'on' || current === 'off') oneOf('on', 'off')(text, variable);
    const line = `set ${variable} ${/^\s|\s$|^$/.test(text) ? `"${text}"` : text}`;
    this.#engine.keymap.change('keys.set', `set ${variable}`, (library) =>
      parseStrictly(library, line),
    );
  }

  /** Runs one line of inputrc; on libedit, of editrc too. */
  parse(line: string): void {
    this.#engine.checkOpen('keys.parse');
    checkText(line, 'line');
    this.#engine.keymap.change('keys.parse', `line ${++linesParsed}`, (library) =>
      parseStrictly(library, line),
    );
  }

  /** Reads a further init file. */
  load(file: string): void {
    this.#engine.checkOpen('keys.load');
    checkText(file, 'file');
    const path = absolutePath(file);
    this.#engine.keymap.change('keys.load', `file ${path}`, (library) =>
      warnOnce(library.readInitFile(path)),
    );
  }

  /** Makes a command that `bind`, `parse` and `load` can name. */
  define(name: string, action: Action<Editor>): void {
    this.#engine.checkOpen('keys.define');
    checkCommandName(name, 'name');
    checkFunction(action, 'action');
    this.#engine.keymap.define('keys.define', name, (_, count) => action(this.#editor, count));
  }

  /** Acts as if the keys were typed: now, or else at the start of the next read. */
  press(keys: string): void {
    const engine = this.#engine;
    engine.checkOpen('keys.press');
    checkString(keys, 'keys');
    requireLibrary('keys.press');
    if (!engine.library)
      throw codedError('ERR_UNSUPPORTED', 'keys.press needs a terminal that the library serves');
    const pressed = parseKeys(keys, 'keys');
    if (engine.edit) engine.edit.press(pressed);
    else engine.terminal.keys.append(pressed);
  }
}
