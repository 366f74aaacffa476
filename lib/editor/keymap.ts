import type { Library } from '../native/library';
import { requireLibrary } from '../native/select';
import { codedError } from '../support/errors';
import { expandHome } from '../support/home';
import { warnOnce } from '../support/warn';
import { BUILT_IN_COMMANDS } from '../line/commands';
import type { Command } from '../line/edit';
import type { BoundFunction, EditingMode, KeyOptions } from './options';
import { libraryTurns, type Taker } from './turns';

/** The editor whose settings the library holds just now. */
let loaded: Keymap | undefined;

export interface KeymapOwner extends Taker {
  readonly name: string;
  /** Told after the library's settings have changed. */
  settingsChanged(library: Library): void;
  /** Sets defaults of its own, which the person's init file may override. */
  beforeInitFile?(library: Library): void;
}

/**
 * One editor's bindings and variables. The library has a single set, so each change is kept and
 * played again when the editor's turn comes back.
 */
export class Keymap {
  initFile: string | undefined;
  private readonly changes = new Map<string, (library: Library) => void>();
  private readonly functions = new Map<string, Command>();

  constructor(
    private readonly owner: KeymapOwner,
    private readonly options: KeyOptions,
  ) {
    for (const [name, action] of Object.entries(options.commands ?? {})) {
      this.functions.set(name, commandFor(action));
    }
  }

  get startMode(): EditingMode | undefined {
    return this.options.mode === 'vi-command' && this.inViMode ? 'vi-command' : undefined;
  }

  get escapeTimeout(): number {
    return Math.max(0, Number(requireLibrary('keys').variable('keyseq-timeout')));
  }

  commandNamed(name: string): Command | undefined {
    return this.functions.get(name) ?? BUILT_IN_COMMANDS.get(name);
  }

  hasFunction(name: string): boolean {
    return this.functions.has(name);
  }

  /** The library with this editor's settings, unless another editor is in the middle of a line. */
  tryLoad(call: string): Library | undefined {
    const library = requireLibrary(call);
    if (loaded === this) return library;
    const { reader } = libraryTurns;
    if (reader && reader !== this.owner) return undefined;
    this.load(library);
    return library;
  }

  require(call: string): Library {
    const library = this.tryLoad(call);
    if (!library)
      throw codedError('ERR_BUSY', `${call} must wait until another editor's read is over`);
    return library;
  }

  /** Applies a change now if the library is free, and keeps it. A later one of the same `id` replaces it. */
  change(call: string, id: string, apply: (library: Library) => void): void {
    const library = this.tryLoad(call);
    if (library) apply(library);
    this.changes.delete(id);
    this.changes.set(id, apply);
    if (library) this.owner.settingsChanged(library);
  }

  define(call: string, name: string, action: BoundFunction): void {
    this.tryLoad(call)?.defineCommand(name);
    this.functions.set(name, commandFor(action));
  }

  /** Gets the library ready for a line in `mode`. Returns the way back to the editor's own mode. */
  enter(mode: EditingMode | undefined): () => void {
    const library = this.require('read');
    const before = mode && library.variable('editing-mode');
    if (mode) setMode(library, mode);
    return () => {
      if (before) library.parse(`set editing-mode ${before}`);
    };
  }

  /** The library has lost its settings, or they need no longer be kept for this editor. */
  unload(): void {
    if (loaded === this) loaded = undefined;
  }

  private get inViMode(): boolean {
    return requireLibrary('keys').variable('editing-mode') === 'vi';
  }

  private load(library: Library): void {
    const { initFile, mode, escapeTimeout } = this.options;
    const first = this.initFile === undefined;
    loaded = undefined;
    library.reset(this.owner.name, [...BUILT_IN_COMMANDS.keys(), ...this.functions.keys()]);
    this.owner.beforeInitFile?.(library);
    // First, so that `$if mode` and bindings in the file apply to it; and again, so that it wins.
    if (mode) setMode(library, mode);
    this.initFile =
      initFile === undefined
        ? library.defaultInitFile()
        : initFile
          ? expandHome(initFile)
          : undefined;
    tolerating(
      () => warnOnce(this.initFile ? library.readInitFile(this.initFile) : ''),
      first && typeof initFile === 'string',
    );
    if (mode) setMode(library, mode);
    if (escapeTimeout !== undefined)
      library.parse(`set keyseq-timeout ${Math.min(escapeTimeout, 1e6)}`);
    for (const apply of this.changes.values()) tolerating(() => apply(library), false);
    loaded = this; // eslint-disable-line @typescript-eslint/no-this-alias
    this.owner.settingsChanged(library);
  }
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

function setMode(library: Library, mode: EditingMode): void {
  library.parse(`set editing-mode ${mode === 'emacs' ? 'emacs' : 'vi'}`);
}

function commandFor(action: BoundFunction): Command {
  return (edit, count) => {
    const result = action(edit.engine.editor, count);
    // An async function goes on by itself; if it fails, the read does, as for any other.
    if (result instanceof Promise) {
      result.catch((error: unknown) => {
        if (edit.outcome) throw error;
        edit.stop({ kind: 'error', error }, '\r\n');
      });
    }
  };
}
