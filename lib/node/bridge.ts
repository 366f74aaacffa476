import type { Key } from 'node:readline';
import { Alarm } from '../editor/alarm';
import { Edit, type EditHost } from '../editor/edit';
import { Engine } from '../editor/engine';
import { printAbove } from '../editor/library-session';
import { editorFor } from '../editor/line-editor';
import type { EditorOptions } from '../editor/options';
import type { Outcome, Settings } from '../editor/session';
import { awaitTurn, currentReader, endTurn, takeTurn } from '../editor/turns';
import type { Driver } from '../native/driver';
import { eraseFrom } from '../terminal/ansi';
import { END_OF_INPUT, INTERRUPT, KeyQueue } from '../terminal/key-queue';
import { BRACKETED_PASTE } from '../terminal/modes';
import { KeySource } from './key-source';
import { nodeCompleter } from './node-completer';
import { echoAsNode } from './node-echo';
import { followHistory } from './node-history';
import {
  type AnyMethod,
  controlKey,
  current,
  type NodeInterface,
  original,
} from './node-internals';
import { ShadowLine } from './shadow-line';

export interface BridgeOptions extends EditorOptions {
  /** The completer returns a promise, as against taking a callback. */
  promised?: boolean | undefined;
}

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

export function makeEngine(
  rl: NodeInterface,
  options: EditorOptions,
  terminal: boolean,
  send?: (text: string) => void,
): Engine {
  const engine = new Engine(
    options,
    { input: rl.input, output: rl.output ?? undefined, terminal, send },
    editorFor,
  );
  engine.stepAside = () => {};
  return engine;
}

/**
 * Puts the library behind one of Node's Interfaces. Node keeps everything that a program can see
 * (events, questions, history, `write`); the keys that a person types and the drawing come here.
 */
export class Bridge implements EditHost {
  readonly blocking = false;
  readonly engine: Engine;
  evaluator: Evaluator | undefined;
  /** True inside `write`, whose keys keep Node's meaning whatever the person's keymap says. */
  writing = false;

  private readonly queue: KeyQueue;
  private readonly alarm = new Alarm(() => this.wake());
  private line!: ShadowLine;
  private keys!: KeySource;
  private ownMethods!: { ttyWrite: AnyMethod; refreshLine: AnyMethod };
  private edit: Edit | undefined;
  /** Lines of one accepted text that are still to be delivered. */
  private backlog: string[] = [];
  /** What the next `clearLine` has left to write, after a line that the library ended. */
  private ending: string | undefined;
  private pumping = false;
  private raw = true;
  private wantsPrompt = false;
  private stopWaiting: (() => void) | undefined;
  private stopWatching: (() => void) | undefined;

  constructor(
    private readonly rl: NodeInterface,
    private readonly options: BridgeOptions,
  ) {
    this.queue = KeyQueue.of(rl.input);
    this.engine = makeEngine(rl, options, true, (text) => {
      if (!this.nodeDraws) original('_writeToOutput').call(rl, text);
    });
  }

  /** Takes over from Node. The engine must have a library. */
  attach(): void {
    const { rl, engine } = this;
    this.noteOwnMethods();
    this.line = new ShadowLine(rl, () => this.liveEdit);
    this.keys = new KeySource(rl.input, {
      isAway: () => this.isAway,
      wantsEvents: () => current(rl, '_ttyWrite') !== this.ownMethods.ttyWrite,
      takeChunk: (chunk) => {
        Object.assign(rl, { _sawKeyPress: chunk.length === 1 });
        this.receive(chunk);
      },
    });
    this.queue.crlfDelay = rl.crlfDelay;
    engine.stepAside = () => this.stepAside();
    engine.modes.noteRaw(true);
    if (engine.options.display?.printAbove)
      this.stopWatching = printAbove(engine, () => this.wake());
    rl.prependListener('close', () => this.detach());
    if (!this.queue.isEmpty) setImmediate(() => this.wake());
  }

  /** Takes the Interface's present methods for its own, and any later ones for a program's. */
  noteOwnMethods(
    ttyWrite = current(this.rl, '_ttyWrite'),
    refreshLine = current(this.rl, '_refreshLine'),
  ): void {
    this.ownMethods = { ttyWrite, refreshLine };
  }

  /** A key that has come as an event. Node's decoder has sat out the wait after ESC already. */
  takeKey(sequence: string): void {
    if (this.isAway) return;
    this.queue.push(sequence);
    if (sequence.endsWith('\x1b')) this.queue.expire();
    this.wake();
  }

  /** Node's `_refreshLine`: the prompt and the line, from the start of the row. */
  refresh(): void {
    if (this.backlog.length > 0) return;
    this.wantsPrompt = true;
    const prompt = String(this.rl.getPrompt()).replaceAll('\0', '');
    if (this.nodeDraws) original('_refreshLine').call(this.rl);
    const fresh = !this.liveEdit;
    this.drawing((edit) => {
      if (fresh) return;
      edit.view.erase();
      edit.setPrompt(prompt);
      edit.changed();
    }, prompt);
  }

  /** Node's `_insertString` and `_moveCursor`. */
  change(text: string, cursor: number): void {
    const before = this.line.value;
    if (text === before.text && cursor === before.cursor) return;
    this.line.set(text, cursor);
    if (this.nodeDraws) echoAsNode(this.rl, this.line, before);
    this.drawing();
  }

  /** Node's `clearLine`: leaves the line on the screen, and starts an empty one below. */
  endLine(): void {
    const edit = this.liveEdit;
    let ending = this.ending ?? '\r\n';
    this.ending = undefined;
    if (edit) {
      this.line.flush(edit);
      if (!edit.outcome && !edit.isBusy) edit.drawForEnter();
      edit.stop({ kind: 'end' }, '');
      if (edit.endedOnFreshRow) ending = '';
      this.editOver();
    }
    this.wantsPrompt = false;
    this.line.set('');
    if (this.nodeDraws) ending = this.backlogIsQuiet ? '' : '\r\n';
    Object.assign(this.rl, { prevRows: 0 });
    if (ending) current(this.rl, '_writeToOutput').call(this.rl, ending);
  }

  noteRaw(raw: boolean): void {
    this.raw = raw;
    this.engine.modes.noteRaw(raw);
    this.updatePasteMode();
  }

  /** The markers would hide Enter from a program that follows the keys itself. */
  updatePasteMode(): void {
    const edit = this.liveEdit;
    const wanted = edit && this.raw && !this.rl.paused && !this.keys.isOverheard;
    if (!this.isAway)
      this.engine.modes.set(
        BRACKETED_PASTE,
        Boolean(wanted && edit.driver.isOn('enable-bracketed-paste')),
      );
  }

  wake(): void {
    if (this.pumping || this.engine.closed) return;
    this.pumping = true;
    try {
      while (!this.engine.closed && this.pumpOnce());
    } finally {
      this.pumping = false;
      this.alarm.set(this.liveEdit?.deadline ?? Infinity);
    }
  }

  ring(): void {
    // Node never rings, and a prompt library has its own meanings for keys that the library refuses.
    if (!this.keys.isOverheard) this.engine.ring();
  }

  lendTerminal(): () => void {
    const { input } = this.rl;
    const { engine } = this;
    input.pause();
    engine.modes.clear();
    engine.modes.setRaw(false);
    engine.terminalIsLent = true;
    return () => {
      engine.terminalIsLent = false;
      if (engine.closed) return;
      engine.modes.setRaw(this.raw);
      this.updatePasteMode();
      if (!this.rl.paused) input.resume();
    };
  }

  private backlogIsQuiet = false;

  private get liveEdit(): Edit | undefined {
    return this.edit?.outcome ? undefined : this.edit;
  }

  private get isAway(): boolean {
    const reader = currentReader();
    return reader !== undefined && reader !== this.engine;
  }

  private get nodeDraws(): boolean {
    const { rl } = this;
    return (
      current(rl, '_writeToOutput') !== original('_writeToOutput') ||
      current(rl, '_refreshLine') !== this.ownMethods.refreshLine
    );
  }

  private receive(chunk: Buffer | string): void {
    this.queue.push(chunk);
    this.wake();
  }

  /** Makes a change that the program asked for, and shows it before returning. Keys wait. */
  private drawing(change?: (edit: Edit) => void, prompt?: string): void {
    const outer = this.pumping;
    this.pumping = true;
    try {
      const edit = this.liveEdit ?? this.open(prompt);
      if (!edit || edit.outcome) return;
      edit.resize();
      change?.(edit);
      this.line.flush(edit);
      edit.drawNow();
    } finally {
      this.pumping = outer;
    }
    if (this.edit?.outcome) this.wake();
  }

  /** Starts a line in the library, unless another editor has it. Node shows no prompt until asked. */
  private open(prompt?: string): Edit | undefined {
    const { engine, rl } = this;
    if (!takeTurn(engine)) return void this.comeBackLater();
    const { text, cursor } = this.line.value;
    const settings: Settings = {
      ...engine.options,
      prompt: prompt ?? '',
      completer: nodeCompleter(rl, this.options.promised === true, (report) =>
        this.liveEdit?.print(report),
      ),
      completion: { ...engine.options.completion, fallback: false },
      history: undefined,
      waitsForCompleter: true,
      tabInserts: () => typeof rl.completer !== 'function',
      beforeHistory: () => followHistory(engine.history.list, rl.history),
    };
    const edit =
      (this.edit =
      engine.edit =
        new Edit(engine, engine.driver as Driver, settings, this));
    if (prompt !== undefined && !engine.screen.dumb) engine.screen.write(eraseFrom(0));
    this.updatePasteMode();
    this.line.set(text, cursor);
    settings.beforePrompt = () => this.line.flush(edit);
    edit.begin();
    return edit;
  }

  private editOver(): void {
    this.edit = undefined;
    this.updatePasteMode();
    endTurn(this.engine);
  }

  /** Returns whether there may be more to do. */
  private pumpOnce(): boolean {
    const { queue, evaluator } = this;
    if (this.edit?.outcome) return this.conclude(this.edit, this.edit.outcome);
    if (this.isAway) return false;
    if (evaluator?.isBusy()) return queue.takeInterrupt() && this.press(INTERRUPT);
    const next = this.backlog.shift();
    if (next !== undefined) return this.deliver(next, '');
    if (!this.edit && queue.isEmpty) return false;
    const edit = this.edit ?? this.open();
    if (!edit) return false;

    const before = this.nodeDraws ? this.line.value : undefined;
    if (!edit.outcome) this.line.flush(edit);
    queue.reportsEndKey = evaluator?.takesEndKey ?? false;
    const control = edit.advance();
    queue.reportsEndKey = false;
    if (edit.outcome && edit === this.edit) this.line.set(edit.lastText);
    if (before && !this.engine.closed) echoAsNode(this.rl, this.line, before);
    if (control === INTERRUPT) edit.abandonPending();
    if (control) return this.press(control);
    if (!edit.outcome) this.updatePasteMode();
    return edit.outcome !== undefined;
  }

  private conclude(edit: Edit, outcome: Outcome): true {
    this.editOver();
    this.line.set(edit.lastText);
    if (outcome.kind === 'error') throw outcome.error;
    if (outcome.kind === 'end') return this.press(END_OF_INPUT);
    const [first = '', ...rest] = this.evaluator?.split(outcome.text) ?? outcome.text.split('\n');
    this.backlog = rest;
    return this.deliver(first, edit.endedOnFreshRow ? '' : '\r\n', false);
  }

  /** Node's own Enter: history, then the question or the `line` event. */
  private deliver(text: string, ending: string, quiet = true): true {
    const edit = this.liveEdit;
    if (edit) {
      edit.stop({ kind: 'end' });
      this.editOver();
    }
    this.line.set(text);
    this.ending = ending;
    this.backlogIsQuiet = quiet;
    try {
      current(this.rl, '_line').call(this.rl);
    } finally {
      this.backlogIsQuiet = false;
    }
    return true;
  }

  private press(character: string): true {
    const key = controlKey(character);
    if (this.evaluator) this.evaluator.press(character, key);
    else original('_ttyWrite').call(this.rl, character, key);
    return true;
  }

  /** Gives the terminal to a `LineEditor` that wants a line, and takes it back afterwards. */
  private stepAside(): void {
    const edit = this.liveEdit;
    if (!edit) return;
    const { text, cursor } = this.line.value;
    edit.view.erase();
    const outer = this.pumping;
    this.pumping = true;
    edit.stop({ kind: 'end' });
    this.pumping = outer;
    this.line.set(text, cursor);
    this.editOver();
    // Behind the editor that is asking, which may not have joined the queue yet.
    process.nextTick(() => this.comeBackLater());
  }

  private comeBackLater(): void {
    if (this.engine.closed) return;
    this.stopWaiting ??= awaitTurn(this.engine, () => {
      const { engine, rl } = this;
      this.stopWaiting = undefined;
      engine.modes.setRaw(this.raw);
      if (!rl.paused) rl.input.resume();
      if (this.wantsPrompt) this.refresh();
      else this.drawing();
      this.wake();
    });
  }

  private detach(): void {
    const { engine } = this;
    this.line.detach();
    engine.close();
    this.liveEdit?.stop({ kind: 'end' });
    this.edit = undefined;
    this.backlog = [];
    this.alarm.set(Infinity);
    this.keys.release();
    this.stopWaiting?.();
    this.stopWatching?.();
    engine.modes.noteRaw(false);
    endTurn(engine);
  }
}
