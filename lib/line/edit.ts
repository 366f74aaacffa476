import { COMMAND_SLOTS, Stop } from '../native/addon';
import { codedError } from '../support/errors';
import type { KeyQueue, Token } from '../terminal/input/key-queue';
import { END_OF_INPUT } from '../terminal/input/special-keys';
import { hasInputWaiting } from '../terminal/streams';
import { builtInCommand } from './commands';
import { textCommand } from './commands/text';
import { offerMatches, showListed } from './completion/offer';
import { isPast, KeyWaits } from './key-waits';
import { LibraryOutput } from './library-output';
import { type Command, Line, type LineHost } from './line';
import { cutToLimit, fits, tooLong } from './line-limit';
import type { Outcome } from './settings';
import { type NextCommand, nextTurn, type Task, TaskRunner } from './task';

export interface EditHost extends LineHost {
  readonly printsAbove: boolean;
  readonly startsInCommandMode: boolean;
  /** One that the program has defined. */
  commandNamed(name: string): Command<Edit> | undefined;
  beforeFirstKey(): void;
  /** The library has let go of the line. */
  ended(): void;
}

/** This much input at once is a paste, with more to come. */
const FLOOD = 1024;
/** How much of a paste a search takes. */
const LONGEST_PATTERN = 256;
/** Keys that commands may press in one go; past it, they are pressing each other's keys. */
const MOST_PRESSES = 10_000;

/** A line and its keys: feeds them to the library, and runs the commands at which that stops. */
export class Edit extends Line<EditHost> {
  private readonly queue: KeyQueue = this.terminal.keys;
  private readonly output = new LibraryOutput(this);
  private readonly waits = new KeyWaits(this.engine, this.queue, this.settings.escapeLasts);
  private final = { text: '', cursor: 0, onFreshRow: false };
  private task: TaskRunner | undefined;
  private inCommand = false;
  private untouched = true;
  private inputHasEnded = false;
  private presses = 0;

  /** The line as it ended, and whether the cursor is already on the row after it. */
  get last(): Readonly<Edit['final']> {
    return this.final;
  }

  /** When `advance` is due even without input, as a `performance.now()`. */
  get deadline(): number {
    return this.engine.history.isLoading ? 0 : Math.min(this.keyDeadline(), this.drawAt);
  }

  /** Whether a command is running or waiting. */
  get isBusy(): boolean {
    return this.inCommand || this.task !== undefined;
  }

  /** Puts in the initial text and shows the prompt. */
  start(): void {
    this.terminal.above.attach(this, this.host.printsAbove);
    this.guarded(() => {
      const { initial = '', cursor = 'end', beforePrompt, afterPrompt } = this.settings;
      this.insert(initial);
      if (cursor !== 'end') this.moveTo(cursor === 'start' ? 0 : cursor);
      beforePrompt?.();
      if (afterPrompt) this.draw();
      if (!this.outcome) afterPrompt?.();
      if (this.outcome) return;
      if (this.host.startsInCommandMode) this.engine.enterViCommandMode();
      this.run('');
      this.draw();
    });
  }

  /** Takes input. Returns whether `advance` is needed, which it is not after a plain typed key. */
  receive(chunk: Buffer | string): boolean {
    const busy =
      this.outcome || this.advancing || this.untouched || this.task || this.indenter?.isWaiting;
    const code = busy || this.deadline !== Infinity ? undefined : this.queue.bypass(chunk);
    if (code === undefined) this.queue.push(chunk, this.settings.isTextTab);
    let echoed = false;
    if (code !== undefined) this.guarded(() => (echoed = this.type(code)));
    return !echoed;
  }

  /** Uses the keys in the queue. Stops at a control key such as Ctrl-C, and returns it. */
  advance(): string | undefined {
    let control: string | undefined;
    this.guarded(() => {
      control = this.useKeys();
      if (control || this.drawAt === 0 || performance.now() >= this.drawAt) this.draw();
      const keysWait =
        control ||
        this.engine.history.isLoading ||
        (this.task && !this.task.wantsKey && !this.queue.isEmpty);
      if (this.inputHasEnded && !keysWait) this.stop({ kind: 'end' }, '\r\n');
    });
    return this.outcome ? undefined : control;
  }

  /** Ends the line, once the keys that came before have been used. */
  endOfInput(): void {
    // A terminal that has hung up cannot be written to.
    if (this.terminal.isDevice) return this.stop({ kind: 'end' });
    this.inputHasEnded = true;
    this.queue.expire();
  }

  /** Shows the line as it is now, without using any keys. */
  drawNow(): void {
    this.guarded(() => this.draw());
  }

  /** Queues keys as if the user had typed them, ahead of any that wait. */
  press(keys: string): void {
    if (this.inCommand && ++this.presses > MOST_PRESSES) {
      throw codedError('ERR_INVALID_ARG_VALUE', 'a bound function keeps pressing its own keys');
    }
    this.keepUnread();
    this.queue.unshift(keys);
    this.changed();
  }

  /** Drops a search, a count, a half-typed command or a pending completion. */
  abandonPending(): void {
    this.guarded(() => {
      if (this.abandonTask()) this.run('');
      if (!this.outcome) this.engine.abortPendingCommand();
    });
    this.changed();
  }

  /** Ends the line because a callback has thrown, with the terminal sound and the text kept. */
  fail(error: unknown): void {
    const outcome = { kind: 'error', error } as const;
    this.stop(outcome, this.endingAfter(outcome));
  }

  /**
   * Ends the line from outside. It stays on the screen with `ending` after it; without an ending
   * the screen is not touched.
   */
  stop(outcome: Outcome, ending?: string): void {
    if (this.outcome) return;
    this.engine.abortPendingCommand();
    const { text, cursor } = this.state;
    this.result = outcome;
    this.engine.cancel();
    this.release(text, cursor, ending);
  }

  private endingAfter(outcome: Outcome): string | undefined {
    return this.settings.ending ? this.settings.ending(outcome) : '\r\n';
  }

  /** The library has ended the line. */
  private finish(text: string | undefined): void {
    this.result = text === undefined ? { kind: 'end', byKey: true } : { kind: 'line', text };
    const cursor = text === this.entered?.text ? this.entered?.cursor : text?.length;
    this.release(text ?? '', cursor ?? 0, this.endingAfter(this.result));
  }

  private release(text: string, cursor: number, ending: string | undefined): void {
    this.keepUnread();
    if (this.settings.mask === undefined) this.final = { text, cursor, onFreshRow: false };
    else this.queue.discardPaste();
    this.engine.takeOutput();
    this.host.ended();
    try {
      this.view.end();
      this.abandonTask();
      if (ending === undefined) return;
      this.final.onFreshRow = this.leaveOnScreen(this.settings.shownAfterEnter?.(text) ?? text);
      if (!this.final.onFreshRow || ending !== '\r\n') this.terminal.screen.write(ending);
    } finally {
      this.terminal.above.detach();
      if (!this.advancing) this.host.wake();
    }
  }

  private guarded(work: () => void): void {
    if (this.outcome || this.advancing) return;
    this.advancing = true;
    try {
      work();
    } catch (error) {
      this.fail(error);
    } finally {
      this.advancing = false;
    }
  }

  private draw(): void {
    if (!this.outcome && !this.terminal.isLent) {
      this.output.dropAnswered();
      this.view.draw();
    }
    // Afterwards, or a prompt function that prints would ask for one draw after another.
    this.drawAt = Infinity;
  }

  private useKeys(): string | undefined {
    const { queue, waits } = this;
    // Keys wait for the whole of a large history, so that Up and Ctrl-R reach all of it.
    if (this.engine.history.loadMore()) return undefined;
    this.presses = 0;
    this.output.dropAnswered();
    if (isPast(this.keyDeadline()) && hasInputWaiting(this.terminal.input)) waits.startAfresh();
    if (isPast(this.queueDeadline())) queue.expire();
    while (!this.outcome) {
      if (this.task) {
        const result = this.task.advance();
        if (!result || this.outcome) break;
        this.task = undefined;
        this.run('', result.fallback);
        // A program that sees the drawing sees this apart from the keys that have waited for it.
        if (this.settings.echo?.()) this.draw();
        continue;
      }
      if (isPast(waits.ofEscape)) this.endEscape();
      const token = queue.next(this.engine.lineLimit, this.settings.takesEndKey?.());
      if (token?.kind === 'control') return token.text;
      if (token) this.useToken(token);
      else if (isPast(waits.ofLibrary)) this.endLibraryWait();
      else break;
    }
    return undefined;
  }

  /** Runs one plain key by the shortest way. Returns whether that has left nothing else to do. */
  private type(code: number): boolean {
    const stop = this.engine.type(code);
    if (stop === Stop.Appended && this.view.append(String.fromCharCode(code))) return true;
    this.needsDrawing();
    this.goOnFrom(stop === Stop.Appended ? Stop.Input : stop);
    return false;
  }

  /** Runs the library until it wants more keys, a command has to wait, or the line ends. */
  private run(keys: string, fallback?: NextCommand): void {
    this.needsDrawing(keys.length >= FLOOD);
    this.goOnFrom(this.engine.run(keys, fallback || undefined));
  }

  private goOnFrom(first: Stop): void {
    const { engine } = this;
    for (let stop = first; ;) {
      this.waits.noteLibrary(stop === Stop.Timeout);
      if (stop === Stop.Line) return this.finish(engine.takeLine());
      if (stop === Stop.End) return this.finish(undefined);
      // The library has begun to move below the line, for a list that is not its to show.
      if (stop === Stop.List) engine.takeOutput();
      this.output.relay();
      if (this.outcome || stop === Stop.Input || stop === Stop.Timeout) return;
      const result = this.answer(stop);
      if (this.outcome) return;
      if (typeof result === 'object') {
        this.keepUnread();
        this.task = new TaskRunner(result, this.queue, () => this.host.wake());
        return;
      }
      stop = engine.run('', result || undefined);
    }
  }

  private answer(stop: Stop): NextCommand | Task {
    const { name, count, slot } = this.engine.command();
    if (stop === Stop.TooLong) return this.dropFlood();
    if (stop === Stop.Output) return undefined;
    if (stop === Stop.Busy) return this.host.blocking ? undefined : nextTurn();
    if (stop === Stop.List) return showListed(this, count);
    if (stop === Stop.Complete) {
      this.output.expectList();
      return offerMatches(this, String.fromCharCode(count));
    }
    this.indenter?.adjust();
    if (slot >= COMMAND_SLOTS) return textCommand(this, name);
    this.inCommand = true;
    try {
      const command = this.host.commandNamed(name) ?? builtInCommand(this.engine, name);
      return command?.(this, count);
    } finally {
      this.inCommand = false;
    }
  }

  private useToken(token: Exclude<Token, { kind: 'control' }>): void {
    if (this.untouched) this.host.beforeFirstKey();
    this.untouched = false;
    this.waits.noteEscape(false);
    if (this.outcome) return;
    if (token.kind === 'overflow') return this.refuse();
    if (token.kind === 'retraction') return this.endEscape();
    if (token.kind === 'end-key' && this.state.text === '' && !this.engine.isNested)
      return token.ends ? this.run(END_OF_INPUT) : this.ring();
    if (this.scenes.deselect() && this.replaceSelection(token.text, token.kind === 'paste')) return;
    this.indenter?.beforeInput(token.text, token.kind === 'paste');
    if (token.kind === 'paste') return this.paste(token.text);
    this.run(token.text);
    if (this.indenter?.isWaiting && !this.outcome && !this.task && !this.engine.isNested)
      this.indenter.adjust();
    if (token.kind !== 'keys' || !token.final || this.outcome) return;
    if (this.waits.ofLibrary < Infinity) this.endLibraryWait();
    this.waits.noteEscape(true);
  }

  /** Returns whether the keys are used up. */
  private replaceSelection(keys: string, pasted: boolean): boolean {
    const eraser = pasted ? undefined : /^(?:[\x7f\b]|\x1b\[3~)/.exec(keys)?.[0];
    if (pasted || eraser || keys >= ' ') this.replace(0, this.state.text.length, '');
    if (eraser) this.queue.unshift(keys.slice(eraser.length));
    return eraser !== undefined;
  }

  private paste(text: string): void {
    if (this.state.searching)
      return this.run(text.replace(/[\x00-\x1f\x7f]/g, '').slice(0, LONGEST_PATTERN));
    if (!fits(this.engine, this.state.text, text)) return this.refuse();
    this.engine.abortPendingCommand();
    const { cursor } = this.state;
    this.indenter?.leaveAlone();
    this.insert(text);
    this.lastPaste = text;
    this.engine.setMark(cursor, true);
  }

  /** The read goes on, so that the rest of the input is not left for a shell to run. */
  private refuse(): void {
    const { message } = tooLong(this.engine);
    this.terminal.above.print(`Input dropped (ERR_LINE_TOO_LONG): ${message}\n`);
    this.ring();
  }

  private dropFlood(): void {
    cutToLimit(this.engine);
    this.engine.takeUnread();
    this.queue.discardFlood();
    this.refuse();
  }

  /** Takes back the keys that the library has not got to. */
  private keepUnread(): void {
    this.queue.unshift(this.engine.takeUnread());
  }

  /** Ends a command that is waiting. Returns whether there was one, in which the library is parked. */
  private abandonTask(): boolean {
    const { task } = this;
    this.task = undefined;
    task?.abandon();
    return task !== undefined;
  }

  private keyDeadline(): number {
    const wait = this.task?.deadline ?? Math.min(this.waits.ofLibrary, this.waits.ofEscape);
    return Math.min(this.queueDeadline(), wait);
  }

  private queueDeadline(): number {
    return this.task && !this.task.wantsKey ? Infinity : this.waits.ofQueue;
  }

  private endLibraryWait(): void {
    this.engine.expire();
    this.run('');
  }

  private endEscape(): void {
    this.waits.noteEscape(false);
    this.engine.abortPendingCommand();
    this.needsDrawing();
  }
}
