// In a drop-in, a key comes here from key-source.ts, and goes through the read loop to
// line/edit.ts.
import type { Key } from 'node:readline';
import { EditorCore } from '../../editor/core';
import type { Options } from '../../editor/options';
import { type Reader, ReadLoop } from '../../editor/read-loop';
import type { Engine } from '../../engine/engine';
import type { Edit } from '../../line/edit';
import type { Outcome } from '../../line/settings';
import { END_OF_INPUT, INTERRUPT, QUIT } from '../../terminal/input/special-keys';
import { isPastedTab } from '../../terminal/input/tokenizer';
import type { Streams } from '../../terminal/terminal';
import {
  call,
  callIfKnown,
  controlKey,
  hasPatchedMethod,
  isAsking,
  isOverridden,
  type Methods,
  type NodeInterface,
  noteKey,
  original,
} from '../node-internals';
import { InterfaceLine } from './interface-line';
import { ignoreStrayEscapes, KeySource } from './key-source';
import { nodeCompleter } from './node-completer';
import { followHistory, sizeHistory } from './node-history';

/** The behaviour that a REPL adds to a plain Interface. */
export interface Evaluator {
  /** Whether keys must wait for an evaluation. The evaluator wakes the bridge when that ends. */
  isBusy(): boolean;
  /** Passes a key to the REPL's own key handler. */
  press(character: string, key: Key): void;
  /** Splits an accepted text into the values of its `line` events. */
  split(text: string): string[];
  addHistory(): string;
  /** Called before the history is copied to the engine. */
  beforeHistory(): void;
  /** Called with the text that Ctrl-C is about to drop. */
  keepDraft(edit: Edit): void;
  /** Whether Ctrl-C has stopped the evaluation of the last line. */
  readonly wasInterrupted: boolean;
  /** Whether the program has replaced a member of the REPL that the bridge relies on. */
  readonly isPatched: boolean;
  /** Sets defaults that the user's init file may override. */
  bindKeys(engine: Engine): void;
  readonly takesEndKey: boolean;
}

export interface BridgeOptions {
  options: Options<void>;
  /** Whether the program passed `terminal: true`. */
  declaredTerminal: boolean;
  /** Whether inputrc's `history-size` applies, because the program set no `historySize`. */
  takesHistorySize: boolean;
  /** Whether the completer returns a promise instead of taking a callback. */
  promised?: boolean;
  evaluator?: Evaluator;
  /** Whether the built-in engine replaces a missing library. Only the REPL command sets this. */
  alwaysEdits?: boolean;
}

const NEW_ROW = '\r\n';
/** The keys of a longer chunk are not put on Node's undo stack. */
const LONGEST_NOTED_CHUNK = 64;

export function streamsOf(rl: NodeInterface, terminal: boolean): Streams {
  const send = (text: string): void => void call(rl, '_writeToOutput', text);
  return { input: rl.input, output: rl.output ?? undefined, terminal, send };
}

/**
 * Connects one of Node's Interfaces to an engine, and owns its read loop, key source and line. Node
 * keeps everything that a program can see: events, questions, history and `write`.
 */
export class Bridge implements Reader {
  readonly isPolite = true;
  readonly core: EditorCore;
  readonly evaluator: Evaluator | undefined;
  readonly keys: KeySource;
  private readonly line: InterfaceLine;
  private readonly loop: ReadLoop;
  /** The lines of one accepted text that are still to be delivered, in reverse order. */
  private backlog: string[] = [];
  /** The prompt under which the backlog is already displayed, if it is. */
  private backlogPrompt: string | undefined;
  private state: 'editing' | 'handed over' | 'closed' = 'editing';
  /** The `_ttyWrite` that Node puts on the instance for a dumb terminal. */
  private readonly dumbEditor: unknown;
  /** Called once Node has taken the editing back. */
  onHandOver: (() => void) | undefined;
  /** The text that the next `clearLine` must write to reach a new row. */
  private ending = NEW_ROW;
  private inputHasEnded = false;
  /** Whether a line has been delivered since the Interface was last checked for patches. */
  private hasDelivered = false;
  /** Counts consecutive Tab `keypress` events, up to 2. */
  private tabs = 0;
  /** The prompt on the screen. It is undefined until the program prompts. */
  private prompt: string | undefined;

  constructor(
    private readonly rl: NodeInterface,
    { options, takesHistorySize, promised = false, evaluator }: BridgeOptions,
  ) {
    const core = (this.core = new EditorCore(options, streamsOf(rl, true), {
      owner: this,
      beforeInitFile: (engine) => {
        ignoreStrayEscapes(engine, evaluator !== undefined);
        evaluator?.bindKeys(engine);
      },
      onHistorySize: (size, list) => {
        list.limit(Infinity);
        if (takesHistorySize && size >= 0) sizeHistory(rl, size);
      },
    }));
    this.loop = new ReadLoop(core, core.turns, this);
    this.keys = new KeySource(rl, this.route, this.takeEnd);
    this.evaluator = evaluator;
    this.line = new InterfaceLine(rl, core, this.loop, this.keys, {
      completer: (request) => nodeCompleter(rl, core.terminal, promised, this.tabs)(request),
      listsAtSecondTab: true,
      waitsForCompleter: true,
      tabInserts: () => typeof rl.completer !== 'function',
      shownAfterEnter: (text) => (isAsking(rl) ? firstLineOf(text) : withoutFinalNewline(text)),
      takesEndKey: () => evaluator?.takesEndKey === true,
      // Node's decoder has already waited for `escapeCodeTimeout`.
      escapeLasts: () => (this.keysComeAsEvents ? 0 : rl.escapeCodeTimeout),
      beforeHistory: () => {
        evaluator?.beforeHistory();
        followHistory(core.history.list, rl.history);
      },
    });
    if (core.terminal.screen.dumb && !evaluator && Object.hasOwn(rl, '_ttyWrite')) {
      this.dumbEditor = (rl as unknown as Methods)._ttyWrite;
      Reflect.deleteProperty(rl, '_ttyWrite');
    }
    core.terminal.keys.tokenizer.crlfDelay = rl.crlfDelay;
    core.terminal.defers({ raw: true });
    rl.prependListener('close', this.detach);
    rl.input.on('close', this.onInputClosed);
    if (!core.terminal.keys.isEmpty) setImmediate(() => this.useTypeAhead());
  }

  /** False once the Interface is closed, or Node has taken the editing back. */
  get isEditing(): boolean {
    return this.state === 'editing' && !this.core.closed;
  }

  /** Whether the program has patched the Interface in a way that needs Node's own editing. */
  get isPatched(): boolean {
    const { rl } = this;
    if (!this.isEditing) return this.state === 'handed over';
    return (
      hasPatchedMethod(rl) ||
      this.line.shadow.isReplaced ||
      rl.input !== this.core.terminal.input ||
      this.evaluator?.isPatched === true
    );
  }

  /** Lets Node edit from now on if the Interface is patched. Returns whether Node does. */
  handOverIfPatched(): boolean {
    if (!this.loop.isHeld && this.isEditing && !this.isAway && this.isPatched) this.handOver();
    return this.state === 'handed over';
  }

  /** Whether another editor is reading, so that this one must wait for its turn. */
  get isAway(): boolean {
    return this.core.turns.excludes(this.core);
  }

  get nodeDraws(): boolean {
    return !this.isAway && this.line.chooseEcho() !== undefined;
  }

  /** Whether the next key would start a new command, with no input queued before it. */
  get isAtRest(): boolean {
    const { edit, terminal } = this.core;
    return (
      terminal.keys.isEmpty && this.backlog.length === 0 && !edit?.isBusy && !edit?.engine.isNested
    );
  }

  /** Handles a key from a `keypress` event. */
  takeKey(sequence: string, key: Key): void {
    if (this.isAway) return;
    const before = noteKey(this.rl, key);
    this.tabs = sequence !== '\t' ? 0 : before?.name === 'tab' ? 2 : 1;
    this.line.chooseEcho()?.expect(sequence);
    const isText = sequence.endsWith('\t') && this.keys.takeTab();
    if (!isText && !sequence.endsWith('\x1b')) return this.takeChunk(sequence);
    this.core.terminal.keys.tokenizer.push(sequence, () => isText);
    if (!isText) this.core.terminal.keys.tokenizer.expire();
    this.wake();
  }

  /** Node's decoder is slow on a paste, so input bypasses it unless the program could notice. */
  private get keysComeAsEvents(): boolean {
    return !this.keys.hasDecoder || this.nodeDraws || isOverridden(this.rl, '_ttyWrite');
  }

  private readonly route = (chunk: Buffer | string): void => {
    if (this.isAway) return;
    // Patches are looked for where a marked paste starts, and not at each of its chunks.
    const { isInPaste } = this.core.terminal.keys.tokenizer;
    if (!isInPaste && this.handOverIfPatched()) return this.keys.passOn(chunk);
    if (this.keysComeAsEvents) return this.keys.decode(chunk);
    // The REPL indents a typed line in editor mode, and not a pasted one.
    this.rl._sawKeyPress = chunk.length === 1;
    this.takeChunk(chunk);
  };

  private takeChunk(chunk: Buffer | string): void {
    const { edit, terminal } = this.core;
    if (!edit || this.loop.isHeld || this.backlog.length > 0 || this.evaluator?.isBusy()) {
      terminal.keys.tokenizer.push(chunk, isPastedTab);
      this.wake();
    } else if (this.loop.hold(() => this.line.update(edit).receive(chunk))) this.wake();
    else if (edit.settings.echo?.() || this.line.shadow.noteAppended(chunk)) return;
    if (chunk.length <= LONGEST_NOTED_CHUNK && !this.nodeDraws)
      this.line.shadow.noteTyped(String(chunk));
  }

  private readonly takeEnd = (): void => {
    this.inputHasEnded = true;
    this.core.terminal.keys.tokenizer.expire();
    this.wake();
  };

  /** Replaces Node's `_refreshLine`, which redraws the prompt and the line. */
  refresh(): void {
    const { line } = this;
    if (this.backlog.length > 0 && this.backlogIsShown) return;
    // Node is in the middle of drawing a change, or of ending the line.
    if (line.shadow.hasTemporaryLine || this.core.terminal.screen.writing)
      return line.chooseEcho()?.refresh();
    const prompt = (this.prompt = String(this.rl.getPrompt()).replaceAll('\0', ''));
    this.show(() => line.redraw(prompt));
  }

  /** Runs one of Node's editing methods, whose output must not be moved above the line. */
  byNode(change: () => unknown): unknown {
    this.line.chooseEcho()?.showIfErased();
    return this.core.terminal.screen.asOwn(change);
  }

  /** Replaces Node's `_insertString` and `_moveCursor` when Node does not draw. */
  change(text: string, cursor: number): void {
    const { line } = this;
    if (text === line.shadow.value.text && cursor === line.shadow.value.cursor) return;
    this.show(() => {
      const edit = this.core.edit ?? line.open(this.prompt);
      line.shadow.set(text, cursor);
      if (edit) line.update(edit).drawNow();
    });
  }

  /** Replaces Node's `clearLine`: leaves the line on the screen, and starts an empty one below. */
  endLine(nodeEndsLine: () => void): void {
    const { line, nodeDraws } = this;
    const edit = this.loop.hold(() => line.leave());
    const ending = edit ? endingOf(edit) : this.ending;
    this.ending = NEW_ROW;
    if (nodeDraws && ending) {
      this.byNode(nodeEndsLine);
    } else {
      if (ending) call(this.rl, '_writeToOutput', ending);
      line.shadow.set('');
      this.rl.prevRows = 0;
    }
    this.prompt = undefined;
    line.reset();
  }

  /**
   * Turns bracketed paste on or off. It stays off if the program listens to the input, where the
   * markers would hide Enter, or if the output is not a terminal.
   */
  updatePasteMode(): void {
    const { edit, terminal } = this.core;
    if (this.isAway || terminal.isLent || !this.isEditing) return;
    const isOn = edit?.engine.isOn('enable-bracketed-paste') && terminal.screen.device;
    const isReading = terminal.input.isRaw !== false && !this.rl.paused;
    terminal.bracketPastes(Boolean(isOn && isReading && !this.keys.hasOtherInputListeners));
  }

  wake(): void {
    if (this.isEditing) this.loop.wake();
  }

  step(): boolean {
    return this.isEditing && (this.useInput() || this.endInput());
  }

  afterSteps(): number {
    this.updatePasteMode();
    return this.core.edit?.deadline ?? Infinity;
  }

  /** Gives the terminal to a `LineEditor` that wants a line, and takes it back afterwards. */
  stepAside(): void {
    // The next tick queues this bridge behind the requesting editor, which may not be queued yet.
    if (this.loop.hold(() => this.line.withdraw())) process.nextTick(() => this.resumeAtNextTurn());
  }

  close(): void {
    this.rl.close();
  }

  readonly detach = (): void => {
    if (this.state === 'editing') this.stopEditing('closed');
    this.core.release();
    this.rl.removeListener('close', this.detach);
    this.core.terminal.input.removeListener('close', this.onInputClosed);
  };

  private stopEditing(state: Bridge['state']): void {
    this.backlog = [];
    this.loop.hold(() => this.line.close());
    this.loop.stop();
    this.state = state;
    this.keys.release();
  }

  /** Hands the line, and any input that the engine has not used, back to Node's own editing. */
  private handOver(): void {
    const { rl, keys, inputHasEnded } = this;
    const { terminal } = this.core;
    const lines = this.backlog.toReversed().map((line) => `${line}\r`);
    this.stopEditing('handed over');
    terminal.release();
    if (this.dumbEditor && !Object.hasOwn(rl, '_ttyWrite'))
      Reflect.set(rl, '_ttyWrite', this.dumbEditor);
    this.onHandOver?.();
    keys.passOn(lines.join('') + terminal.keys.drain());
    if (inputHasEnded && !rl.closed) keys.end();
  }

  /** Whether the next line of the backlog is already on the screen under the current prompt. */
  private get backlogIsShown(): boolean {
    const { rl, backlogPrompt } = this;
    if (backlogPrompt === undefined || isAsking(rl)) return false;
    return this.evaluator !== undefined || rl.getPrompt() === backlogPrompt;
  }

  /** Frees the library when a connection is reset, since Node leaves the Interface open. */
  private readonly onInputClosed = (): void => {
    if (!this.inputHasEnded) this.detach();
  };

  /** Runs `draw`, and schedules a redraw if another editor has the library. */
  private show(draw: () => void): void {
    const { line, core } = this;
    this.loop.hold(draw);
    if (!line.edit) this.resumeAtNextTurn();
    if (this.loop.isHeld) return;
    this.updatePasteMode();
    if (line.edit?.outcome || !core.terminal.keys.isEmpty) setImmediate(() => this.wake());
  }

  /** Returns whether there may be more to do. */
  private useInput(): boolean {
    const { evaluator, line } = this;
    const queue = this.core.terminal.keys;
    if (line.edit?.outcome) return this.conclude(line.edit, line.edit.outcome);
    if (this.isAway) return false;
    if (evaluator?.isBusy()) {
      if (!queue.takeInterrupt()) return false;
      this.backlog = [];
      return this.press(INTERRUPT);
    }
    if (this.hasDelivered && this.isPatched) return (this.handOver(), false);
    this.hasDelivered = false;
    if (this.backlog.length > 0)
      return this.backlogIsShown ? this.deliver('') : this.showAndDeliver();
    if (!line.edit && queue.isEmpty) return false;
    const edit = line.edit ?? line.open(this.prompt);
    if (!edit) {
      this.resumeAtNextTurn();
      return false;
    }
    const control = line.update(edit).advance();
    if (control === INTERRUPT) {
      edit.abandonPending();
      edit.drawNow();
      evaluator?.keepDraft(edit);
    }
    return control ? this.press(control) : edit.outcome !== undefined;
  }

  /** Lets Node see the end of the input, once the keys that came before it have been used. */
  private endInput(): boolean {
    const { edit, terminal } = this.core;
    const keysWait = !terminal.keys.isEmpty || this.backlog.length > 0;
    if (!this.inputHasEnded || (keysWait && (edit?.isBusy || this.evaluator?.isBusy())))
      return false;
    edit?.abandonPending();
    // A line of Node's holds no newline, so every line of a paste but the last is delivered first.
    const lines = this.rl.line.split('\n');
    if (edit && lines.length > 1) {
      const last = lines.pop() ?? '';
      this.backlog = lines.reverse();
      this.backlogPrompt = this.rl.getPrompt();
      terminal.keys.add({ kind: 'paste', text: last });
      return this.deliver(NEW_ROW);
    }
    this.inputHasEnded = false;
    this.keys.end();
    return false;
  }

  private conclude(edit: Edit, outcome: Outcome): true {
    this.line.finish();
    if (outcome.kind === 'error') throw outcome.error;
    if (outcome.kind === 'end') return this.press(END_OF_INPUT);
    const text = withoutFinalNewline(outcome.text);
    this.backlog = (this.evaluator?.split(text) ?? text.split('\n')).reverse();
    this.backlogPrompt = isAsking(this.rl) ? undefined : this.rl.getPrompt();
    return this.deliver(endingOf(edit));
  }

  /** Submits the next line of the backlog by Node's own Enter, which records and emits it. */
  private deliver(ending: string): true {
    const { rl, line } = this;
    const text = this.backlog.pop() ?? '';
    line.withdraw();
    if (text !== line.shadow.value.text) {
      if (!text.includes('\n')) callIfKnown(rl, '_setLine', text);
      line.shadow.set(text);
    }
    this.ending = ending;
    return this.submit();
  }

  /** Draws the next line of the backlog under a new prompt, and then submits it. */
  private showAndDeliver(): boolean {
    const edit = this.line.edit ?? this.line.open(this.prompt);
    if (!edit) return (this.resumeAtNextTurn(), false);
    this.line.update(edit).insert(this.backlog.pop() ?? '');
    edit.drawNow();
    return this.submit();
  }

  private submit(): true {
    this.hasDelivered = true;
    call(this.rl, '_line');
    // As in a terminal's own line editing, Ctrl-C drops the input that was sent before it.
    if (this.evaluator?.wasInterrupted) {
      const promptWasSkipped = this.backlog.splice(0).length > 0;
      this.core.terminal.keys.drain();
      if (promptWasSkipped) this.refresh();
    }
    return true;
  }

  private press(character: string): true {
    const key = controlKey(character);
    if (character === QUIT) this.core.terminal.quit();
    else if (this.evaluator) this.evaluator.press(character, key);
    else original('_ttyWrite').call(this.rl, character, key);
    return true;
  }

  /** Handles the keys that an earlier reader left. `keypress` listeners must see these too. */
  private useTypeAhead(): void {
    if (this.handOverIfPatched()) return;
    if (this.isEditing && !this.isAway && this.keys.hasDecoder && this.keysComeAsEvents)
      this.keys.decode(this.core.terminal.keys.drain());
    this.wake();
  }

  private resumeAtNextTurn(): void {
    if (!this.isEditing || this.line.edit) return;
    this.loop.awaitTurn(() => {
      if (!this.rl.paused) this.rl.input.resume();
      // The redraw goes through any override of `_refreshLine`, which may be hiding the text.
      if (this.prompt !== undefined) call(this.rl, '_refreshLine');
      this.show(() => this.line.open(this.prompt));
      this.wake();
    });
  }
}

function endingOf(edit: Edit): string {
  return edit.last.onFreshRow ? '' : NEW_ROW;
}

function firstLineOf(text: string): string {
  return text.split('\n', 1)[0] ?? '';
}

/** A paste's final newline ends its last line, and starts no other. */
function withoutFinalNewline(text: string): string {
  return text.endsWith('\n') ? text.slice(0, -1) : text;
}
