import type { Library } from '../native/library';
import { type Backend, beforeTakeOver, forcedBackend, libraryForTerminal } from '../native/select';
import { codedError } from '../support/errors';
import { FLASH, Modes } from '../terminal/modes';
import { Screen } from '../terminal/screen';
import type { Input, Output } from '../terminal/streams';
import type { Edit } from '../line/edit';
import { History } from './history';
import { HistoryList } from '../history/list';
import { Keymap, type KeymapOwner } from './keymap';
import type { LineEditor } from './line-editor';
import type { EditorOptions } from './options';
import { withPersonalOptions } from './personal-options';
import type { Outcome, Settings } from './session';
import {
  claimTerminal,
  type InputState,
  libraryTurns,
  releaseTerminal,
  type Turns,
  turnsOn,
} from './turns';

/** Where an engine reads and writes. */
export interface Streams {
  input: Input;
  output: Output | undefined;
  terminal: boolean;
  /** Takes the place of `output.write`. */
  send?: (text: string) => void;
}

/** The read in progress, from the moment it is asked for. */
export interface PendingRead {
  print(text: string): void;
  stop(outcome: Outcome): void;
}

const FLASH_MS = 100;
const NO_HISTORY = new HistoryList();

export function streamsOf({
  input = process.stdin,
  output = process.stdout,
  terminal,
}: EditorOptions): Streams {
  const bothSaySo = Boolean((input as Input).isTTY && (output as Output).isTTY);
  return { input, output, terminal: terminal ?? bothSaySo };
}

/** What one editor owns. `LineEditor`, the drop-ins and the Python module are faces of this. */
export class Engine implements KeymapOwner {
  readonly name: string;
  readonly options: EditorOptions;
  readonly input: Input;
  readonly isTerminal: boolean;
  readonly screen: Screen;
  readonly modes: Modes;
  readonly history: History;
  readonly keymap: Keymap;
  /** The library, if it is what edits this editor's lines. */
  readonly library: Library | undefined;
  readonly turns: Turns;

  found: InputState = { raw: false, flowing: false };
  pending: PendingRead | undefined;
  edit: Edit | undefined;
  /** The text of the last read, however it ended, unless it was secret. */
  lastText = '';
  terminalIsLent = false;
  closed = false;
  stepAside: (() => void) | undefined;
  private face: LineEditor | undefined;

  constructor(
    options: EditorOptions,
    streams: Streams,
    private readonly makeFace: (engine: Engine) => LineEditor,
  ) {
    this.name = options.name ?? 'node';
    this.options = withPersonalOptions(options, this.name);
    this.input = streams.input;
    this.isTerminal = streams.terminal;
    this.screen = new Screen(streams.input, streams.output, streams.send);
    this.modes = new Modes(streams.input, this.screen);
    this.history = new History(this.options.history ?? {});
    this.keymap = new Keymap(this, this.options.keys ?? {});
    const library = streams.terminal || forcedBackend() ? libraryForTerminal() : undefined;
    this.library =
      library && streams.terminal && claimTerminal(streams.input) ? library : undefined;
    this.turns = this.library ? libraryTurns : turnsOn(streams.input);
    if (this.library) beforeTakeOver.add(this.close);
    try {
      if (this.library) this.keymap.tryLoad('LineEditor');
    } catch (error) {
      this.close();
      throw error;
    }
  }

  get editor(): LineEditor {
    return (this.face ??= this.makeFace(this));
  }

  get backend(): Backend {
    return this.library?.backend ?? 'node';
  }

  get nextHistoryNumber(): number {
    return this.history.list.firstNumber + this.history.list.length;
  }

  checkOpen(call: string): void {
    if (this.closed) throw codedError('ERR_USE_AFTER_CLOSE', `${call} was called after close()`);
  }

  settingsChanged(library: Library): void {
    this.history.applyInitFileLimit(Number(library.variable('history-size')));
  }

  /** Brings the library's history up to date. A secret line gets none, so none can keep it. */
  showHistory({ mask, beforeHistory }: Settings): void {
    beforeHistory?.();
    this.history.refresh();
    this.library?.history.show(mask === undefined ? this.history.list : NO_HISTORY);
  }

  editEnded(edit: Edit): void {
    if (this.edit === edit) this.edit = undefined;
    this.lastText = edit.lastText;
    if (edit.settings.mask !== undefined) this.forgetTypedText();
  }

  /** Wipes what outlives a line in the library: the kill ring, and what vi's `.` repeats. */
  forgetTypedText(): void {
    if (this.library?.forgetTypedText()) this.keymap.unload();
  }

  ring(): void {
    const own = this.options.display?.bell;
    if (own !== undefined) return own ? own() : undefined;
    if (!this.isTerminal) return;
    const style =
      (this.library && this.keymap.tryLoad('bell'))?.variable('bell-style') ?? 'audible';
    if (style === 'audible') this.screen.write('\x07');
    if (style !== 'visible') return;
    this.modes.set(FLASH, true);
    setTimeout(() => this.modes.set(FLASH, false), FLASH_MS).unref();
  }

  readonly close = (): void => {
    if (this.closed) return;
    beforeTakeOver.delete(this.close);
    this.closed = true;
    this.pending?.stop({ kind: 'end' });
    this.modes.clear();
    this.keymap.unload();
    if (this.library) releaseTerminal();
  };
}
