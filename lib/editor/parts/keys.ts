import { GNU_ONLY_VARIABLES } from '../../engine/basic/settings';
import type { Binding, Engine, KeymapName } from '../../engine/engine';
import { type KeyDescription, sequencesFor } from '../../engine/key-names';
import { parseKeys } from '../../engine/key-notation';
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
import type { EditorCore } from '../core';
import type { Action } from '../options';
import { needsTerminal } from './line';

/** A function, a command's name, or keys to replay: `{ macro }`, or a string in double quotes. */
export type Target<Editor> = Action<Editor> | string | { macro: string };

/** The options of `bind`. */
export interface BindOptions {
  /** The keymap to bind in. By default the keys are bound in emacs mode and in vi's insert mode. */
  keymap?: KeymapName | undefined;
}

const LONGEST_KEYS = 64;
const checkBindOptions = optionsOf({ keymap: oneOf('emacs', 'vi-insert', 'vi-command') });

function bindingFor<Editor>(
  core: EditorCore,
  editor: Editor,
  target: Target<Editor>,
  id: string,
): Binding {
  if (typeof target === 'function') {
    // The name comes from the keys, so that binding them again reuses the same command slot.
    const command = `key-${Buffer.from(id).toString('hex')}`;
    core.keymap.define(command, (_, count) => target(editor, count));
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
  const engine = core.keymap.tryLoad() ?? core.engine;
  const isIgnored = !engine.capabilities.viMode && id.startsWith('vi-');
  if (!isIgnored && !core.keymap.commandNamed(target) && !engine.hasCommand(target))
    throw engine.unknown('command', target);
  return { command: target };
}

/** @internal */
export function bind<Editor>(
  core: EditorCore,
  editor: Editor,
  given: string | KeyDescription,
  target: Target<Editor>,
  options: BindOptions,
): void {
  core.checkOpen('bind');
  if (typeof given !== 'object') checkString(given, 'keys');
  checkBindOptions(options, 'options');
  const sequences = typeof given === 'string' ? [parseKeys(given, 'keys')] : sequencesFor(given);
  const { keymap } = options;
  for (const keys of sequences) {
    if (keys === '' || keys.length > LONGEST_KEYS)
      throw wrongValue('keys', `1 to ${LONGEST_KEYS} keys`, given);
    if (/[\x03\x1a]/.test(keys))
      throw wrongValue('keys', 'free of Ctrl-C and Ctrl-Z, which are signals', given);
  }
  const binding = bindingFor(core, editor, target, `${keymap ?? ''} ${sequences.join()}`);
  for (const keys of sequences)
    core.keymap.change(`bind ${keymap ?? ''} ${keys}`, (engine) =>
      engine.bind(keys, binding, keymap),
    );
}

function parseStrictly(engine: Engine, line: string): void {
  const complaint = engine.parse(line);
  if (complaint) throw codedError('ERR_INVALID_ARG_VALUE', complaint);
}

/** Reads and changes the editor's variables and commands, by their names in inputrc. */
export class EditorKeys<Editor> {
  readonly #core: EditorCore;
  readonly #editor: Editor;

  /** @internal */
  constructor(core: EditorCore, editor: Editor) {
    this.#editor = editor;
    this.#core = core;
  }

  /** Returns a variable's value as inputrc spells it, such as `'on'`. */
  get(variable: string): string {
    this.#core.checkOpen('keys.get');
    checkText(variable, 'variable');
    const engine = this.#core.keymap.require('keys.get');
    const value = engine.variable(variable);
    if (value === undefined) throw engine.unknown('variable', variable);
    return value;
  }

  /** Sets a variable, as `set` does in inputrc. A boolean becomes `on` or `off`. */
  set(variable: string, value: string | number | boolean): void {
    this.#core.checkOpen('keys.set');
    checkCommandName(variable, 'variable');
    if (typeof value !== 'number' && typeof value !== 'boolean') checkText(value, 'value');
    const text = typeof value === 'boolean' ? (value ? 'on' : 'off') : String(value);
    const { engine } = this.#core;
    const current = engine.variable(variable);
    const isSkipped = engine.backend === 'node' && GNU_ONLY_VARIABLES.includes(variable);
    // GNU readline does not report all of its variables, so there `parse` decides what is unknown.
    if (current === undefined && !engine.capabilities.inputrc && !isSkipped)
      throw engine.unknown('variable', variable);
    if (current === 'on' || current === 'off') oneOf('on', 'off')(text, variable);
    const line = `set ${variable} ${/^\s|\s$|^$/.test(text) ? `"${text}"` : text}`;
    this.#core.keymap.change(`set ${variable}`, (engine) => parseStrictly(engine, line));
  }

  /** Applies one line of inputrc. On libedit, a line of editrc works too. */
  parse(line: string): void {
    this.#core.checkOpen('keys.parse');
    checkText(line, 'line');
    this.#core.keymap.change(undefined, (engine) => parseStrictly(engine, line));
  }

  /** Reads another init file, on top of the current settings. */
  load(file: string): void {
    this.#core.checkOpen('keys.load');
    checkText(file, 'file');
    const path = absolutePath(file);
    this.#core.keymap.change(`file ${path}`, (engine) => warnOnce(engine.readInitFile(path)));
  }

  /** Defines a command that `bind`, `parse` and `load` can refer to by name. */
  define(name: string, action: Action<Editor>): void {
    this.#core.checkOpen('keys.define');
    checkCommandName(name, 'name');
    checkFunction(action, 'action');
    this.#core.keymap.define(name, (_, count) => action(this.#editor, count));
  }

  /** Presses keys, written as in inputrc. Between reads, they wait for the next read. */
  press(keys: string): void {
    const core = this.#core;
    core.checkOpen('keys.press');
    checkString(keys, 'keys');
    if (!core.terminal.isTerminal) throw needsTerminal(core, 'keys.press');
    const pressed = parseKeys(keys, 'keys');
    if (core.edit) core.edit.press(pressed);
    else core.terminal.keys.press(pressed, 'last');
  }
}
