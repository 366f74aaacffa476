// In a drop-in, a key comes here from key-source.ts, and is handed to the line.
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
  type Methods,
  type NodeInterface,
  noteKey,
  original,
} from '../node-internals';
import { InterfaceLine } from './interface-line';
import { ignoreStrayEscapes, KeySource } from './key-source';
import { nodeCompleter } from './node-completer';
import { followHistory, sizeHistory } from './node-history';

/** Where a REPL differs from a plain Interface. */
export interface Evaluator {
  /** Whether keys must wait for an evaluation. It calls `wake` when that is over. */
  isBusy(): boolean;
  /** Gives a key its meaning in the REPL. */
  press(character: string, key: Key): void;
  /** The lines that an accepted text is delivered as. */
  split(text: string): string[];
  addHistory(): string;
  /** Called before the library is given the history. */
  beforeHistory(): void;
  /** Called with the text that Ctrl-C is about to drop. */
  keepDraft(edit: Edit): void;
  /** Whether Ctrl-C has stopped the evaluation of the last line. */
  readonly wasInterrupted: boolean;
  /** Whether the program has changed a member of the REPL that the library relies on. */
  readonly isPatched: boolean;
  /** Sets defaults that the user's init file may override. */
  bindKeys(engine: Engine): void;
  readonly takesEndKey: boolean;
}

export interface BridgeOptions {
  options: Options<void>;
  /** The program has said `terminal: true`. */
  declaredTerminal: boolean;
  /** The program has not chosen a `historySize`, so inputrc may. */
  takesHistorySize: boolean;
  /** The completer returns a promise, as against taking a callback. */
  promised?: boolean;
  evaluator?: Evaluator;
  /** With no library the built-in engine edits, and not Node. Only the package's own command asks for that. */
  alwaysEdits?: boolean;
}

const NEW_ROW = '\r\n';
/** More than this in one chunk is a paste. */
const FEW_KEYS = 64;

export function streamsOf(rl: NodeInterface, terminal: boolean): Streams {
  const send = (text: string): void => void call(rl, '_writeToOutput', text);
  return { input: rl.input, output: rl.output ?? undefined, terminal, send };
}

/**
 * Puts the library behind one of Node's Interfaces. Node keeps everything that a program can see
 * (events, questions, history, `write`); the keys that the user types come here.
 */
export class Bridge implements Reader {
  readonly isPolite = true;
  readonly core: EditorCore;
  readonly evaluator: Evaluator | undefined;
  readonly keys: KeySource;
  private readonly line: InterfaceLine;
  private readonly loop: ReadLoop;
  /** Lines of one accepted text that are still to be delivered, the next one last. */
  private backlog: string[] = [];
  /** The prompt under which the backlog stands on the screen, if it does. */
  private backlogPrompt: string | undefined;
  private state: 'editing' | 'handed over' | 'closed' = 'editing';
  /** The editor that Node gives a dumb terminal, as a property of the instance. */
  private readonly dumbEditor: unknown;
  /** Called once Node has taken the editing back. */
  onHandOver: (() => void) | undefined;
  /** What the next `clearLine` has to write, to reach a fresh row. */
  private ending = NEW_ROW;
  private inputHasEnded = false;
  /** The program has been given a line since the Interface was last checked for patches. */
  private hasDelivered = false;
  /** For the last key that came as an event: 1 if it was a Tab, and 2 if the one before was too. */
  private tabs = 0;
  /** The prompt that stands before the line. Node shows none until it is asked to. */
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
    const keys = (this.keys = new KeySource(rl, this));
    this.evaluator = evaluator;
    this.line = new InterfaceLine(rl, core, this.loop, keys, {
      completer: (request) => nodeCompleter(rl, core.terminal, promised, this.tabs)(request),
      listsAtSecondTab: true,
      waitsForCompleter: true,
      tabInserts: () => typeof rl.completer !== 'function',
      shownAfterEnter: (text) => (isAsking(rl) ? firstLineOf(text) : withoutFinalNewline(text)),
      takesEndKey: () => evaluator?.takesEndKey === true,
      // Node's decoder has sat out the wait already.
      escapeLasts: () => (keys.comeAsEvents ? 0 : rl.escapeCodeTimeout),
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

  /** Whether the program has changed the Interface so that only Node's own editing is sure to fit. */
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

  get isAway(): boolean {
    return this.core.turns.excludes(this.core);
  }

  get nodeDraws(): boolean {
    return !this.isAway && this.line.chooseEcho() !== undefined;
  }

  /** Whether a key would be a command of its own, with none waiting before it. */
  get isAtRest(): boolean {
    const { edit, terminal } = this.core;
    return (
      terminal.keys.isEmpty && this.backlog.length === 0 && !edit?.isBusy && !edit?.engine.isNested
    );
  }

  /** A key that has come as an event. */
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

  takeChunk(chunk: Buffer | string): void {
    const { edit, terminal } = this.core;
    if (!edit || this.loop.isHeld || this.backlog.length > 0 || this.evaluator?.isBusy()) {
      terminal.keys.tokenizer.push(chunk, isPastedTab);
      this.wake();
    } else if (this.loop.hold(() => this.line.update(edit).receive(chunk))) this.wake();
    if (chunk.length <= FEW_KEYS && !this.nodeDraws) this.line.shadow.noteTyped(String(chunk));
  }

  takeEnd(): void {
    this.inputHasEnded = true;
    this.core.terminal.keys.tokenizer.expire();
    this.wake();
  }

  /** Node's `_refreshLine`: the prompt and the line, from the start of the row. */
  refresh(): void {
    const { line } = this;
    if (this.backlog.length > 0 && this.backlogIsShown) return;
    // Node is in the middle of drawing a change, or of ending the line.
    if (line.shadow.hasTemporaryLine || this.core.terminal.screen.writing)
      return line.chooseEcho()?.refresh();
    const prompt = (this.prompt = String(this.rl.getPrompt()).replaceAll('\0', ''));
    this.show(() => line.redraw(prompt));
  }

  /** Runs one of Node's own changes, whose drawing is not to be moved above the line. */
  byNode(change: () => unknown): unknown {
    this.line.chooseEcho()?.showIfErased();
    return this.core.terminal.screen.asOwn(change);
  }

  /** Node's `_insertString` and `_moveCursor`, where the library draws. */
  change(text: string, cursor: number): void {
    const { line } = this;
    if (text === line.shadow.value.text && cursor === line.shadow.value.cursor) return;
    this.show(() => {
      const edit = this.core.edit ?? line.open(this.prompt);
      line.shadow.set(text, cursor);
      if (edit) line.update(edit).drawNow();
    });
  }

  /** Node's `clearLine`: leaves the line on the screen, and starts an empty one below. */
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

  /** The markers would hide Enter from a listener, and must not go to a program's own stream. */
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
    // Behind the editor that is asking, which may not have joined the queue yet.
    if (this.loop.hold(() => this.line.withdraw())) process.nextTick(() => this.comeBackLater());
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

  /** Node goes on with the line, and with the input that the library has not yet used. */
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

  /** Whether the next line of the backlog is on the screen already, under the prompt that it answers. */
  private get backlogIsShown(): boolean {
    const { rl, backlogPrompt } = this;
    if (backlogPrompt === undefined || isAsking(rl)) return false;
    return this.evaluator !== undefined || rl.getPrompt() === backlogPrompt;
  }

  /** Node leaves an Interface open when its connection is reset, but the library is for the next. */
  private readonly onInputClosed = (): void => {
    if (!this.inputHasEnded) this.detach();
  };

  /** Draws what the program asked for before returning, or once the library is free. */
  private show(draw: () => void): void {
    const { line, core } = this;
    this.loop.hold(draw);
    if (!line.edit) this.comeBackLater();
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
      this.comeBackLater();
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
    // Node has no line with a newline in it: it would have delivered all but the last of a paste.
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

  /** Node's own Enter, for the next line of the backlog: history, then the question or `line`. */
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

  /** As `deliver`, for a line that answers a prompt under which the user has not yet seen it. */
  private showAndDeliver(): boolean {
    const edit = this.line.edit ?? this.line.open(this.prompt);
    if (!edit) return (this.comeBackLater(), false);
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

  /** Keys that an earlier reader left. A program that follows the keys must see these too. */
  private useTypeAhead(): void {
    if (this.handOverIfPatched()) return;
    if (this.isEditing && !this.isAway) this.keys.announce(this.core.terminal.keys);
    this.wake();
  }

  private comeBackLater(): void {
    if (!this.isEditing || this.line.edit) return;
    this.loop.awaitTurn(() => {
      if (!this.rl.paused) this.rl.input.resume();
      // By way of any override, which may be hiding the text.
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
