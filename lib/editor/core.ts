import { textFrom } from '../display/prompts';
import type { Engine } from '../engine/engine';
import { type Backend, beforeTakeOver, forcedBackend, libraryForTerminal } from '../engine/select';
import { HistoryList } from '../history/list/list';
import { Edit } from '../line/edit';
import type { Outcome } from '../line/settings';
import { codedError, codeOf } from '../support/errors';
import { movedEditingKeys } from '../terminal/input/special-keys';
import { ownTerminal } from '../terminal/own-terminal';
import type { Input, Output } from '../terminal/streams';
import { type Streams, Terminal } from '../terminal/terminal';
import { History } from './history';
import { Keymap, type KeymapOwner } from './keymap';
import type { Options, Settings } from './options';
import { withPersonalOptions } from './personal-options';
import { claimLibrary, isLibraryFree, libraryTurns, type Turns, turnsOn } from './turns';

/** Node's Interface, when it does an engine's reading. */
export interface Adapter {
  stepAside(): void;
  /** The editor is being closed, and the Interface goes with it. */
  close(): void;
  /** The Interface must go on without the library. */
  detach(): void;
}

/** Where an adapter's engine differs from a `LineEditor`'s. */
export interface Profile {
  adapter?: Adapter;
  /** Sets defaults that the user's init file may override. */
  beforeInitFile?(engine: Engine): void;
  /** Told of `history-size`, in place of the history. Negative means no limit. */
  onHistorySize?(size: number, list: HistoryList): void;
}

const NO_HISTORY = new HistoryList();

export function streamsOf(
  options: Pick<Options<void>, 'input' | 'output' | 'terminal' | 'tty'>,
): Streams {
  if (options.tty && (options.input ?? options.output))
    throw codedError('ERR_INVALID_ARG_VALUE', 'options.tty takes the place of input and output');
  const { terminal } = options;
  const { input = process.stdin, output = process.stdout } = options.tty ? ownTerminal() : options;
  const bothSaySo = Boolean((input as Input).isTTY && (output as Output).isTTY);
  return { input, output, terminal: terminal ?? bothSaySo };
}

/** What one editor owns. `LineEditor`, the drop-ins and the Python module are faces of this. */
export class EditorCore implements KeymapOwner {
  readonly name: string;
  readonly options: Options<void>;
  readonly terminal: Terminal;
  readonly history: History;
  readonly keymap: Keymap;
  /** The library, if it is what edits this editor's lines. */
  readonly engine: Engine | undefined;
  readonly turns: Turns;
  readonly adapter: Adapter | undefined;

  private readonly letGo: (() => void) | undefined;
  private stopRead: ((outcome: Outcome) => void) | undefined;
  private live: Edit | undefined;
  private lastRead = { text: '', recorded: false };
  private isClosed = false;

  constructor(
    options: Options<void>,
    streams: Streams,
    private readonly profile: Profile = {},
  ) {
    this.name = options.name ?? 'node';
    this.options = withPersonalOptions(options, this.name);
    this.adapter = profile.adapter;
    this.terminal = new Terminal(streams);
    this.history = new History(this.options.history ?? {});
    this.keymap = new Keymap(this, this.options);
    const engine = streams.terminal || forcedBackend() ? libraryForTerminal() : undefined;
    this.engine = streams.terminal && isLibraryFree(streams.input) ? engine : undefined;
    this.turns = this.engine ? libraryTurns : turnsOn(streams.input);
    // A drop-in that leaves output where it lands also clears the row for its prompt, as Node does.
    const printsAbove = this.options.display?.printAbove === true;
    this.terminal.above.follow(streams.terminal && (printsAbove || !this.adapter));
    if (!this.engine) return;
    this.letGo = claimLibrary(streams.input);
    beforeTakeOver.add(this.leaveLibrary);
    try {
      this.keymap.tryLoad('LineEditor');
    } catch (error) {
      this.release();
      throw error;
    }
  }

  get backend(): Backend {
    return this.engine?.backend ?? 'node';
  }

  get closed(): boolean {
    return this.isClosed;
  }

  /** Whether a read has been asked for, and is not yet over. */
  get isReading(): boolean {
    return this.stopRead !== undefined;
  }

  /** The line that the library is editing. */
  get edit(): Edit | undefined {
    return this.live?.outcome ? undefined : this.live;
  }

  /** The text of the last read, however it ended, unless it was secret; and whether it was recorded. */
  get last(): Readonly<EditorCore['lastRead']> {
    return this.lastRead;
  }

  checkOpen(call: string): void {
    if (this.closed) throw codedError('ERR_USE_AFTER_CLOSE', `${call} was called after close()`);
  }

  /** `stop` ends the read that is beginning. Without it, the read is over. */
  noteRead(stop?: (outcome: Outcome) => void): void {
    this.stopRead = stop;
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

  /** Gives the library a new line. It must be this editor's turn. */
  openEdit(
    settings: Settings,
    prompt: string,
    reader: { blocking: boolean; printsAbove: boolean; wake: () => void },
  ): Edit {
    const { keymap, terminal } = this;
    keymap.followTerminal();
    const engine = keymap.require('read');
    terminal.expectKeys(this.adapter !== undefined, (keys) => engine.isBound(keys));
    const leaveMode = keymap.enter(settings.mode);
    const showHistory = (): void => {
      settings.beforeHistory?.();
      this.history.refresh();
      // A secret line gets no history, so none can keep it.
      engine.history.show(settings.mask === undefined ? this.history.list : NO_HISTORY);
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
          leaveMode();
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

  beforeInitFile(engine: Engine): void {
    this.profile.beforeInitFile?.(engine);
  }

  terminalBindings(): [key: string, command: string][] {
    return movedEditingKeys(this.terminal.specialKeys);
  }

  settingsChanged(engine: Engine): void {
    const size = Number(engine.variable('history-size'));
    if (this.profile.onHistorySize) this.profile.onHistorySize(size, this.history.list);
    else this.history.applyInitFileLimit(size);
  }

  ring(): void {
    const own = this.options.display?.bell;
    if (own !== undefined) return own ? own() : undefined;
    if (!this.terminal.isTerminal) return;
    const engine = this.engine && this.keymap.tryLoad('bell');
    this.terminal.ring(engine?.variable('bell-style') ?? 'audible');
  }

  close(): void {
    if (!this.closed) this.adapter?.close();
    this.release();
  }

  /** Closes the engine, and leaves its adapter alone. */
  release(): void {
    if (this.closed) return;
    this.isClosed = true;
    beforeTakeOver.delete(this.leaveLibrary);
    this.stopRead?.({ kind: 'end' });
    this.terminal.release();
    this.terminal.above.follow(false);
    this.keymap.unload();
    this.letGo?.();
  }

  private readonly leaveLibrary = (): void => {
    this.adapter?.detach();
    this.release();
  };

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
