import type { Engine } from '../engine/engine';
import { requireLibrary } from '../engine/select';
import { builtInNames } from '../line/commands';
import type { Edit } from '../line/edit';
import type { Command } from '../line/line';
import type { EditingMode } from '../line/settings';
import { codedError } from '../support/errors';
import { expandHome } from '../support/home';
import { warnOnce } from '../support/warn';
import type { Action, Options } from './options';
import { libraryTurns, type Taker } from './turns';

/** The editor whose settings the library holds just now. */
let loaded: Keymap | undefined;

export interface KeymapOwner extends Taker {
  readonly name: string;
  /** Told after the library's settings have changed. */
  settingsChanged(engine: Engine): void;
  /** Sets defaults of its own, which the user's init file may override. */
  beforeInitFile(engine: Engine): void;
  /** What `stty` asks for, which overrides the init file as it does in bash. */
  terminalBindings(): [key: string, command: string][];
}

/**
 * One editor's bindings and variables. The library has a single set, so each change is kept and
 * played again when the editor's turn comes back.
 */
export class Keymap {
  private file: string | undefined;
  private terminalBindings: [key: string, command: string][] = [];
  private readonly changes = new Map<string, (engine: Engine) => void>();
  private readonly functions = new Map<string, Command<Edit>>();

  constructor(
    private readonly owner: KeymapOwner,
    private readonly options: Options<void>,
  ) {
    for (const [name, action] of Object.entries(options.keys?.commands ?? {})) {
      this.functions.set(name, commandFor(action));
    }
  }

  get initFile(): string | undefined {
    return this.file;
  }

  commandNamed(name: string): Command<Edit> | undefined {
    return this.functions.get(name);
  }

  hasFunction(name: string): boolean {
    return this.functions.has(name);
  }

  /** The library with this editor's settings, unless another editor is in the middle of a line. */
  tryLoad(call: string): Engine | undefined {
    const engine = requireLibrary(call);
    if (loaded === this) return engine;
    if (libraryTurns.excludes(this.owner)) return undefined;
    this.load(engine);
    return engine;
  }

  require(call: string): Engine {
    const engine = this.tryLoad(call);
    if (!engine)
      throw codedError('ERR_BUSY', `${call} must wait until another editor's read is over`);
    return engine;
  }

  /** Applies a change now if the library is free, and keeps it. A later one of the same `id` replaces it. */
  change(call: string, id: string, apply: (engine: Engine) => void): void {
    const engine = this.tryLoad(call);
    if (engine) apply(engine);
    this.changes.delete(id);
    this.changes.set(id, apply);
    if (engine) this.owner.settingsChanged(engine);
  }

  define(call: string, name: string, action: Action<void>): void {
    this.tryLoad(call)?.defineCommand(name);
    this.functions.set(name, commandFor(action));
  }

  /** Gets the library ready for a line in `mode`. Returns the way back to the editor's own mode. */
  enter(mode: EditingMode | undefined): () => void {
    const engine = this.require('read');
    const before = mode && engine.variable('editing-mode');
    if (mode) setMode(engine, mode);
    return () => {
      if (before) engine.parse(`set editing-mode ${before}`);
    };
  }

  /** Has the settings loaded again if `stty` has been run meanwhile. */
  followTerminal(): void {
    if (String(this.owner.terminalBindings()) !== String(this.terminalBindings)) this.unload();
  }

  /** The library has lost its settings, or they need no longer be kept for this editor. */
  unload(): void {
    if (loaded === this) loaded = undefined;
  }

  private load(engine: Engine): void {
    const { initFile, mode } = this.options.keys ?? {};
    const first = this.file === undefined;
    loaded = undefined;
    engine.reset(this.owner.name, [...builtInNames(engine), ...this.functions.keys()]);
    this.owner.beforeInitFile(engine);
    // First, so that `$if mode` and bindings in the file apply to it; and again, so that it wins.
    if (mode) setMode(engine, mode);
    this.file =
      initFile === undefined
        ? engine.defaultInitFile()
        : initFile
          ? expandHome(initFile)
          : undefined;
    tolerating(
      () => warnOnce(this.initFile ? engine.readInitFile(this.initFile) : ''),
      first && typeof initFile === 'string',
    );
    if (mode) setMode(engine, mode);
    this.terminalBindings = this.owner.terminalBindings();
    if (engine.variable('bind-tty-special-chars') !== 'off')
      for (const [key, command] of this.terminalBindings) engine.bind(key, { command });
    for (const [variable, value] of Object.entries(variablesFor(this.options))) {
      if (value !== undefined) engine.parse(`set ${variable} ${Math.min(Number(value), 1e9)}`);
    }
    for (const apply of this.changes.values()) tolerating(() => apply(engine), false);
    loaded = this; // eslint-disable-line @typescript-eslint/no-this-alias
    this.owner.settingsChanged(engine);
  }
}

/** The options that stand for variables of inputrc. */
function variablesFor({ keys, completion }: Options<void>): Record<string, unknown> {
  const { style, askAbove, pager } = completion ?? {};
  return {
    'keyseq-timeout': keys?.escapeTimeout && Math.min(keys.escapeTimeout, 1e6),
    'show-all-if-ambiguous': style && style !== 'cycle' ? style === 'list' : undefined,
    'show-all-if-unmodified': style && false,
    'completion-query-items': askAbove === undefined ? undefined : askAbove + 1,
    'page-completions': pager,
  };
}

/** A setting that fails when it is played again, or that the program never asked for, only warns. */
function tolerating(action: () => void, strict: boolean): void {
  try {
    action();
  } catch (error) {
    if (strict) throw error;
    warnOnce((error as Error).message);
  }
}

function setMode(engine: Engine, mode: EditingMode): void {
  engine.parse(`set editing-mode ${mode === 'emacs' ? 'emacs' : 'vi'}`);
}

function commandFor(action: Action<void>): Command<Edit> {
  return (edit, count) => {
    const result = action(undefined, edit.engine.capabilities.commandCount ? count : 1);
    // An async function goes on by itself; if it fails, the read does, as for any other.
    if (result instanceof Promise) {
      result.catch((error: unknown) => {
        if (edit.outcome) throw error;
        edit.fail(error);
      });
    }
  };
}
