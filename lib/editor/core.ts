import { textFrom } from '../display/prompts';
import { BuiltInEngine } from '../engine/built-in';
import type { Backend, Engine } from '../engine/engine';
import {
  beforeTakeOver,
  forcedBackend,
  libraryForTerminal,
  requireLibrary,
  selectLibrary,
} from '../engine/select';
import { HistoryList } from '../history/list/list';
import { Edit } from '../line/edit';
import type { Outcome } from '../line/settings';
import { codedError, codeOf } from '../support/errors';
import { movedEditingKeys } from '../terminal/input/special-keys';
import { ownTerminal } from '../terminal/own-terminal';
import type { Input, Output } from '../terminal/streams';
import { type Streams, Terminal } from '../terminal/terminal';
import { History } from './history';
import { Keymap } from './keymap';
import type { Options, Settings } from './options';
import { withPersonalOptions } from './personal-options';
import { Turns } from './read-loop';

/** What a drop-in or the Python module changes in its editor, compared with a `LineEditor`. */
export interface Profile {
  /** Sets defaults that the user's init file may override. */
  beforeInitFile?(engine: Engine): void;
  /** The Interface that reads through this editor. `detach` hands the editing back to Node. */
  owner?: { close(): void; detach(): void };
  /** Is called with `history-size`, in place of limiting the history. Negative means no limit. */
  onHistorySize?(size: number, list: HistoryList): void;
}

/** Editors that use the process's one library share these turns. Others take turns per input. */
const libraryTurns = new Turns();
const turnsByInput = new WeakMap<Input, Turns>();
let claim: { input: Input; editors: number } | undefined;

/** Returns the library, if there is one and `input` may use it. It edits for one terminal at a time. */
export function libraryFor(input: Input): Engine | undefined {
  const isFree = !claim?.editors || claim.input === input || claim.input.destroyed === true;
  const library = libraryForTerminal();
  return isFree ? library : undefined;
}

const NO_HISTORY = new HistoryList();

export function streamsOf(
  options: Pick<Options<void>, 'input' | 'output' | 'terminal' | 'tty'>,
): Streams {
  if (options.tty && (options.input ?? options.output))
    throw codedError(
      'ERR_INVALID_ARG_VALUE',
      'options.tty cannot be combined with options.input or options.output',
    );
  const { terminal } = options;
  const { input = process.stdin, output = process.stdout } = options.tty ? ownTerminal() : options;
  const bothAreTTYs = Boolean((input as Input).isTTY && (output as Output).isTTY);
  return { input, output, terminal: terminal ?? bothAreTTYs };
}

/**
 * Owns one editor's options, terminal, history and keymap, and chooses its engine.
 * `LineEditor`, the drop-ins and the Python module each wrap one.
 */
export class EditorCore {
  readonly options: Options<void>;
  readonly terminal: Terminal;
  readonly history: History;
  readonly turns: Turns;
  readonly owner: Profile['owner'];
  /** Holds one function for each pending read, which ends that read. */
  readonly reads = new Set<(outcome: Outcome) => void>();

  private readonly claim: typeof claim;
  private ownKeymap: Keymap | undefined;
  private live: Edit | undefined;
  private lastRead = { text: '', recorded: false };
  private isClosed = false;

  constructor(
    options: Options<void>,
    streams: Streams,
    private readonly profile: Profile = {},
  ) {
    const { input, terminal } = streams;
    this.options = withPersonalOptions(options, options.name ?? 'node');
    this.owner = profile.owner;
    this.terminal = new Terminal(streams);
    this.history = new History(this.options.history ?? {});
    // A forced backend that is missing is an error on a pipe too.
    if (!terminal && forcedBackend()) libraryForTerminal();
    const library = terminal ? libraryFor(input) : undefined;
    if (!turnsByInput.has(input)) turnsByInput.set(input, new Turns());
    this.turns = library ? libraryTurns : (turnsByInput.get(input) as Turns);
    // A drop-in without `printAbove` does not track output: its prompt clears the row, as in Node.
    const printsAbove = this.options.display?.printAbove === true;
    this.terminal.above.follow(terminal && (printsAbove || !this.owner));
    if (!terminal) return;
    if (library) {
      this.claim = claim = claim?.input === input ? claim : { input, editors: 0 };
      this.claim.editors++;
      beforeTakeOver.add(this.leaveLibrary);
    }
    try {
      this.ownKeymap = this.keymapFor(library ?? new BuiltInEngine(selectLibrary().library));
      this.ownKeymap.tryLoad();
    } catch (error) {
      this.release();
      throw error;
    }
  }

  /** On a pipe the keymap is made on demand, so that settings are still checked and kept. */
  get keymap(): Keymap {
    // With no library Node itself edits for an Interface, and would obey no setting.
    if (this.owner && !this.ownKeymap) requireLibrary("An Interface's editor");
    return (this.ownKeymap ??= this.keymapFor(selectLibrary().library ?? new BuiltInEngine()));
  }

  get engine(): Engine {
    return this.keymap.engine;
  }

  get backend(): Backend {
    return this.terminal.isTerminal ? this.engine.backend : 'node';
  }

  get closed(): boolean {
    return this.isClosed;
  }

  /** Whether a read is pending. */
  get isReading(): boolean {
    return this.reads.size > 0;
  }

  /** The line that is being edited, if any. */
  get edit(): Edit | undefined {
    return this.live?.outcome ? undefined : this.live;
  }

  /** The last read's final text (empty if it was masked), and whether it was recorded. */
  get last(): Readonly<EditorCore['lastRead']> {
    return this.lastRead;
  }

  checkOpen(call: string): void {
    if (this.closed) throw codedError('ERR_USE_AFTER_CLOSE', `${call} was called after close()`);
  }

  noteLast(text: string, recorded = false): void {
    this.lastRead = { text, recorded };
  }

  promptFor({ prompt, display }: Settings): string {
    const text = textFrom(prompt, 'prompt');
    if (text === '') return this.terminal.above.borrowOpenRow();
    if (!display?.historyNumber) return text;
    const { firstNumber, length } = this.history.list;
    return text.replace(/!!?/g, (mark) => (mark === '!' ? String(firstNumber + length) : '!'));
  }

  /** Starts a new line on the engine. It must be this editor's turn. */
  openEdit(
    settings: Settings,
    prompt: string,
    reader: { blocking: boolean; printsAbove: boolean; wake: () => void },
  ): Edit {
    const { terminal } = this;
    // With the output redirected, only a masked line is edited, and the built-in engine does that.
    const keymap = terminal.isTerminal ? this.keymap : this.keymapFor(new BuiltInEngine());
    const restoreVariables = keymap.prepare(settings, movedEditingKeys(terminal.specialKeys));
    const { engine } = keymap;
    terminal.expectKeys(this.owner !== undefined, (keys) => engine.isBound(keys), engine.lineLimit);
    const showHistory = (): void => {
      settings.beforeHistory?.();
      this.history.refresh();
      // A masked line gets an empty history, so that no edited entry can keep the secret.
      engine.showHistory(settings.mask === undefined ? this.history.list : NO_HISTORY);
    };
    showHistory();
    const startsInCommandMode = (settings.mode ?? this.startMode(engine)) === 'vi-command';
    const edit: Edit = new Edit(
      {
        ...{ ...reader, engine, terminal, startsInCommandMode },
        ring: () => this.ring(),
        expanded: (text) => (settings.history?.expand ? this.expanded(text) : undefined),
        commandNamed: (name) => keymap.commandNamed(name),
        beforeFirstKey: showHistory,
        ended: () => {
          restoreVariables();
          this.live = undefined;
          this.noteLast(edit.last.text);
          if (edit.mayBeSecret && engine.forgetTypedText()) keymap.unload();
        },
      },
      settings,
      prompt,
    );
    return (this.live = edit);
  }

  ring(): void {
    const own = this.options.display?.bell;
    if (own !== undefined) return own ? own() : undefined;
    if (!this.terminal.isTerminal) return;
    this.terminal.ring(this.keymap.tryLoad()?.variable('bell-style') ?? 'audible');
  }

  close(): void {
    if (!this.closed) this.owner?.close();
    this.release();
  }

  /** Closes the editor, and leaves its Interface open. */
  release(): void {
    if (this.closed) return;
    this.isClosed = true;
    beforeTakeOver.delete(this.leaveLibrary);
    for (const stop of [...this.reads].reverse()) stop({ kind: 'end' });
    this.terminal.release();
    this.terminal.above.follow(false);
    this.ownKeymap?.unload();
    if (this.claim) this.claim.editors--;
    this.history.flush();
  }

  private readonly leaveLibrary = (): void => {
    this.owner?.detach();
    this.release();
  };

  private keymapFor(engine: Engine): Keymap {
    const { profile, history } = this;
    return new Keymap(engine, this.options, {
      isTaken: () => engine.backend !== 'node' && libraryTurns.excludes(this),
      beforeInitFile: () => profile.beforeInitFile?.(engine),
      afterChange() {
        const size = Number(engine.variable('history-size'));
        if (profile.onHistorySize) profile.onHistorySize(size, history.list);
        else history.applyInitFileLimit(size);
      },
    });
  }

  private startMode(engine: Engine): 'vi-command' | undefined {
    const { mode } = this.options.keys ?? {};
    return mode === 'vi-command' && engine.variable('editing-mode') === 'vi' ? mode : undefined;
  }

  private expanded(text: string): string | undefined {
    try {
      return this.history.expand(text).text;
    } catch (error) {
      if (codeOf(error) === 'ERR_HISTORY_EXPANSION') return undefined;
      throw error;
    }
  }
}
