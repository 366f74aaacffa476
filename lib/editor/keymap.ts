import type { Engine } from '../engine/engine';
import { builtInNames } from '../line/commands';
import type { EditingMode } from '../line/settings';
import { codedError, messageOf } from '../support/errors';
import { expandHome } from '../support/home';
import { warnOnce } from '../support/warn';
import type { Action, Options, Settings } from './options';

/** Maps each engine to the keymap whose settings it currently holds. */
const loaded = new WeakMap<Engine, Keymap>();

type TerminalBindings = [key: string, command: string][];

/**
 * Owns one editor's bindings and variables. A library has a single set for all editors, so each change
 * is kept, and applied again when this editor's turn comes back.
 */
export class Keymap {
  /** The init file that was read. */
  initFile: string | undefined;
  /** The keys that the user has moved with `stty`, which override the init file as they do in bash. */
  private terminalBindings: TerminalBindings = [];
  private readonly changes = new Map<unknown, (engine: Engine) => void>();
  private readonly functions = new Map<string, Action<void>>();

  constructor(
    readonly engine: Engine,
    private readonly options: Options<void>,
    private readonly editor: {
      /** Whether another editor is in the middle of a line on this engine. */
      isTaken(): boolean;
      beforeInitFile(): void;
      afterChange(): void;
    },
  ) {
    for (const [name, action] of Object.entries(options.keys?.commands ?? {}))
      this.functions.set(name, action);
  }

  /** Returns the program's function for this command, if it has defined one. */
  commandNamed(name: string): ((count: number) => unknown) | undefined {
    const action = this.functions.get(name);
    return action && ((count) => action(undefined, count));
  }

  /** Returns the engine with this editor's settings, unless another editor is in the middle of a line. */
  tryLoad(): Engine | undefined {
    if (loaded.get(this.engine) === this) return this.engine;
    return this.editor.isTaken() ? undefined : this.load();
  }

  /** Works like `tryLoad`, but throws `ERR_BUSY` if another editor has the engine. */
  require(call: string): Engine {
    const engine = this.tryLoad();
    if (engine) return engine;
    throw codedError(
      'ERR_BUSY',
      `${call} is unavailable: another editor is using ${this.engine.name}`,
    );
  }

  /**
   * Applies a change now if the engine is free, and stores it, replacing any with the same `id`. A
   * line of inputrc has no `id`, since its meaning depends on every earlier `$if` and `set keymap`.
   */
  change(id: string | undefined, apply: (engine: Engine) => void): void {
    const engine = this.tryLoad();
    if (engine) apply(engine);
    if (id) this.changes.delete(id);
    this.changes.set(id ?? apply, apply);
    if (engine) this.editor.afterChange();
  }

  define(name: string, action: Action<void>): void {
    this.tryLoad()?.defineCommand(name);
    this.functions.set(name, action);
  }

  /** Gets the engine ready for a read. Returns a function that undoes the read's own settings. */
  prepare({ mode, completion }: Settings, terminalBindings: TerminalBindings): () => void {
    if (String(terminalBindings) !== String(this.terminalBindings)) this.unload();
    this.terminalBindings = terminalBindings;
    const engine = this.require('read()');
    const own = completion === this.options.completion ? {} : completion;
    const wanted = { ...variablesFor({ completion: own }), ...modeVariable(mode) };
    const before = Object.keys(wanted).map((name) => [name, engine.variable(name)] as const);
    setVariables(engine, wanted);
    return () => setVariables(engine, Object.fromEntries(before));
  }

  /** Marks the settings as not loaded, so that the next use of the engine applies them again. */
  unload(): void {
    if (loaded.get(this.engine) === this) loaded.delete(this.engine);
  }

  private load(): Engine {
    const { engine, options } = this;
    const { initFile = engine.defaultInitFile(), mode } = options.keys ?? {};
    const mustExist = this.initFile === undefined && typeof options.keys?.initFile === 'string';
    loaded.delete(engine);
    engine.reset(options.name ?? 'node', [...builtInNames(engine), ...this.functions.keys()]);
    this.editor.beforeInitFile();
    // The mode is set before the file, so that `$if mode` applies, and after it, so that the option wins.
    setVariables(engine, modeVariable(mode));
    const file = (this.initFile = initFile ? expandHome(initFile) : undefined);
    warnOnError(() => warnOnce(file ? engine.readInitFile(file) : ''), mustExist);
    setVariables(engine, modeVariable(mode));
    if (engine.variable('bind-tty-special-chars') !== 'off')
      for (const [key, command] of this.terminalBindings) engine.bind(key, { command });
    setVariables(engine, variablesFor(options));
    for (const apply of this.changes.values()) warnOnError(() => apply(engine), false);
    loaded.set(engine, this);
    this.editor.afterChange();
    return engine;
  }
}

type Variables = Record<string, string | number | undefined>;

/** Returns the inputrc variables that these options override. */
function variablesFor({ keys, completion }: Options<void>): Variables {
  const { style, askAbove, pager } = completion ?? {};
  const listsAtOnce = Number(style === 'list');
  return {
    ...(keys?.escapeTimeout !== undefined && {
      'keyseq-timeout': Math.min(keys.escapeTimeout, 1e6),
    }),
    ...((style === 'list' || style === 'complete') && { 'show-all-if-ambiguous': listsAtOnce }),
    ...(style && { 'show-all-if-unmodified': 0 }),
    ...(askAbove !== undefined && { 'completion-query-items': Math.min(askAbove + 1, 1e9) }),
    ...(pager !== undefined && { 'page-completions': Number(pager) }),
  };
}

function modeVariable(mode: EditingMode | undefined): Variables {
  return mode ? { 'editing-mode': mode === 'emacs' ? 'emacs' : 'vi' } : {};
}

function setVariables(engine: Engine, variables: Variables): void {
  for (const [name, value] of Object.entries(variables)) engine.parse(`set ${name} ${value}`);
}

/** Runs `action`, and turns its error into a warning unless `strict` is true. */
function warnOnError(action: () => void, strict: boolean): void {
  try {
    action();
  } catch (error) {
    if (strict) throw error;
    warnOnce(messageOf(error));
  }
}
