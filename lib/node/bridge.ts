import type { Key } from 'node:readline';
import { Alarm } from '../support/alarm';
import type { Edit } from '../line/edit';
import type { Engine } from '../editor/engine';
import type { Outcome } from '../editor/session';
import { END_OF_INPUT, INTERRUPT, KeyQueue } from '../terminal/key-queue';
import { withReturns } from '../terminal/text';
import { Editing } from './editing';
import { InterfaceTerminal } from './interface-terminal';
import { controlKey, current, type NodeInterface, original } from './node-internals';

/** Where a REPL differs from a plain Interface. */
export interface Evaluator {
  /** Whether keys must wait for an evaluation. It calls `wake` when that is over. */
  isBusy(): boolean;
  /** Gives a key its meaning in the REPL. */
  press(character: string, key: Key): void;
  /** The lines that an accepted text is delivered as. */
  split(text: string): string[];
  addHistory(): string;
  readonly takesEndKey: boolean;
}

const NEW_ROW = '\r\n';

/**
 * Puts the library behind one of Node's Interfaces. Node keeps everything that a program can see
 * (events, questions, history, `write`); the keys that a person types and the drawing come here.
 */
export class Bridge {
  readonly terminal: InterfaceTerminal;
  evaluator: Evaluator | undefined;
  /** True inside `write`, whose keys keep Node's meaning whatever the person's keymap says. */
  writing = false;

  private readonly queue: KeyQueue;
  private readonly editing: Editing;
  private readonly alarm = new Alarm(() => this.wake());
  /** Lines of one accepted text that are still to be delivered, the next one last. */
  private backlog: string[] = [];
  /** What the next `clearLine` has to write, to reach a fresh row. */
  private ending = NEW_ROW;
  /** Keys wait while this is set, so that nothing is re-entered. */
  private held = false;
  /** The prompt that stands before the line. Node shows none until it is asked to. */
  private prompt: string | undefined;
  private stopWaiting: (() => void) | undefined;

  /** The engine must have a library. `promised`: the completer returns a promise. */
  constructor(
    private readonly rl: NodeInterface,
    readonly engine: Engine,
    promised: boolean,
  ) {
    const wake = (): void => this.wake();
    this.queue = KeyQueue.of(rl.input);
    this.queue.crlfDelay = rl.crlfDelay;
    this.terminal = new InterfaceTerminal(rl, engine, (chunk) => this.takeChunk(chunk));
    this.editing = new Editing(rl, engine, this.terminal, promised, wake);
    engine.stepAside = () => this.stepAside();
    engine.pending = {
      print: (text) => engine.screen.write(withReturns(text)),
      stop: () => rl.close(),
    };
    rl.prependListener('close', () => this.detach());
    if (!this.queue.isEmpty) setImmediate(() => this.useTypeAhead());
  }

  /** A key that has come as an event. Node's decoder has sat out the wait after ESC already. */
  takeKey(sequence: string): void {
    if (this.terminal.isAway) return;
    this.queue.push(sequence);
    if (sequence.endsWith('\x1b')) this.queue.expire();
    this.wake();
  }

  /** Node's `_refreshLine`: the prompt and the line, from the start of the row. */
  refresh(): void {
    if (this.editing.line.isPosing) return void original('_refreshLine').call(this.rl);
    if (this.backlog.length > 0) return;
    const prompt = (this.prompt = String(this.rl.getPrompt()).replaceAll('\0', ''));
    this.show(() => this.editing.redraw(prompt));
  }

  /** Node's `_insertString` and `_moveCursor`. */
  change(text: string, cursor: number): void {
    const { editing } = this;
    if (text === editing.line.value.text && cursor === editing.line.value.cursor) return;
    this.show(() => {
      const edit = editing.live ?? editing.open(this.prompt);
      editing.line.set(text, cursor);
      if (edit) editing.update(edit).drawNow();
    });
  }

  /** Node's `clearLine`: leaves the line on the screen, and starts an empty one below. */
  endLine(): void {
    const edit = this.hold(() => this.editing.leave());
    const ending = edit ? endingOf(edit) : this.ending;
    this.ending = NEW_ROW;
    this.prompt = undefined;
    this.editing.line.set('');
    this.rl.prevRows = 0;
    if (ending) current(this.rl, '_writeToOutput').call(this.rl, ending);
  }

  wake(): void {
    if (this.held || this.engine.closed) return;
    this.held = true;
    try {
      while (!this.engine.closed && this.step());
    } catch (error) {
      // A program that survives its listener's exception still gets the lines that follow.
      setImmediate(() => this.wake());
      throw error;
    } finally {
      this.held = false;
      this.alarm.set(this.editing.live?.deadline ?? Infinity);
      this.terminal.updatePasteMode();
    }
  }

  private takeChunk(chunk: Buffer | string): void {
    const edit = this.editing.live;
    if (!edit || this.held || this.backlog.length > 0 || this.evaluator?.isBusy())
      this.queue.push(chunk);
    else if (!this.hold(() => this.editing.update(edit).receive(chunk))) return;
    this.wake();
  }

  private hold<Result>(action: () => Result): Result {
    const outer = this.held;
    this.held = true;
    try {
      return action();
    } finally {
      this.held = outer;
    }
  }

  /** Draws what the program asked for before returning, or once the library is free. */
  private show(draw: () => void): void {
    this.hold(draw);
    if (!this.editing.edit) this.comeBackLater();
    if (this.held) return;
    this.terminal.updatePasteMode();
    if (this.editing.edit?.outcome || !this.queue.isEmpty) setImmediate(() => this.wake());
  }

  /** Returns whether there may be more to do. */
  private step(): boolean {
    const { queue, evaluator, editing } = this;
    if (editing.edit?.outcome) return this.conclude(editing.edit, editing.edit.outcome);
    if (this.terminal.isAway) return false;
    if (evaluator?.isBusy()) return queue.takeInterrupt() && this.press(INTERRUPT);
    if (this.backlog.length > 0) return this.deliver('');
    if (!editing.edit && queue.isEmpty) return false;
    const edit = editing.edit ?? editing.open(this.prompt);
    if (!edit) {
      this.comeBackLater();
      return false;
    }

    queue.reportsEndKey = evaluator?.takesEndKey ?? false;
    const control = editing.update(edit).advance();
    queue.reportsEndKey = false;
    if (control === INTERRUPT) {
      edit.abandonPending();
      edit.drawNow();
    }
    return control ? this.press(control) : edit.outcome !== undefined;
  }

  private conclude(edit: Edit, outcome: Outcome): true {
    this.editing.finish();
    if (outcome.kind === 'error') throw outcome.error;
    if (outcome.kind === 'end') return this.press(END_OF_INPUT);
    this.backlog = (this.evaluator?.split(outcome.text) ?? outcome.text.split('\n')).reverse();
    return this.deliver(endingOf(edit));
  }

  /** Node's own Enter, for the next line of the backlog: history, then the question or `line`. */
  private deliver(ending: string): true {
    this.editing.withdraw();
    this.editing.line.set(this.backlog.pop() ?? '');
    this.ending = ending;
    current(this.rl, '_line').call(this.rl);
    return true;
  }

  private press(character: string): true {
    const key = controlKey(character);
    if (this.evaluator) this.evaluator.press(character, key);
    else original('_ttyWrite').call(this.rl, character, key);
    return true;
  }

  /** Keys that an earlier reader left. A program that follows the keys must see these too. */
  private useTypeAhead(): void {
    if (!this.engine.closed && !this.terminal.isAway) this.terminal.keys.announce(this.queue);
    this.wake();
  }

  /** Gives the terminal to a `LineEditor` that wants a line, and takes it back afterwards. */
  private stepAside(): void {
    // Behind the editor that is asking, which may not have joined the queue yet.
    if (this.hold(() => this.editing.withdraw())) process.nextTick(() => this.comeBackLater());
  }

  private comeBackLater(): void {
    if (this.engine.closed || this.editing.edit) return;
    this.stopWaiting ??= this.engine.turns.await(this.engine, () => {
      this.stopWaiting = undefined;
      this.terminal.reclaim();
      // By way of any override, which may be hiding the text.
      if (this.prompt !== undefined) current(this.rl, '_refreshLine').call(this.rl);
      this.show(() => this.editing.open(this.prompt));
      this.wake();
    });
  }

  private detach(): void {
    this.engine.pending = undefined;
    this.backlog = [];
    this.alarm.set(Infinity);
    this.stopWaiting?.();
    this.hold(() => this.editing.close());
    this.engine.close();
    this.terminal.release();
  }
}

function endingOf(edit: Edit): string {
  return edit.endedOnFreshRow ? '' : NEW_ROW;
}
