import { Stop } from '../native/addon';
import type { Driver, LineState } from '../native/driver';
import { codedError } from '../support/errors';
import { KeyQueue, type Token } from '../terminal/key-queue';
import { visible, withMarkers, withReturns } from '../terminal/text';
import type { Engine } from './engine';
import { mainPrompt } from './prompts';
import { SceneMaker } from './scene';
import type { Outcome, SessionHost, Settings } from './session';
import { type Fallback, type Task, TaskRunner } from './task';
import { View } from './view';

/** What a key runs in JavaScript, while the library is parked. */
export type Command = (edit: Edit, count: number) => Fallback | Task;

export interface EditHost extends SessionHost {
  /** Hands the terminal to a child process. Returns the way to take it back. */
  lendTerminal(): () => void;
  ring(): void;
  /** For a host that draws the line in its own way. */
  makeView?(...parts: ConstructorParameters<typeof View>): View;
}

/** This much input at once is a paste, with more to come: drawing can wait for a pause. */
const FLOOD = 1024;
const FLOOD_PAUSE_MS = 10;
const LONGEST_UNDRAWN_MS = 200;
/** Keeps what is copied to the library and back small when a chunk holds many lines. */
const SLICE = 1 << 16;
/** Keys that a command may press in one go; past it, commands are pressing each other's keys. */
const MOST_PRESSES = 10_000;

/** One line being edited by the library. It owns neither the streams nor the terminal's modes. */
export class Edit {
  outcome: Outcome | undefined;
  readonly queue: KeyQueue;
  readonly scenes: SceneMaker;
  readonly view: View;
  /** The text as the read ended. */
  lastText = '';

  private task: TaskRunner | undefined;
  private advancing = false;
  private inCommand = false;
  private untouched = true;
  private presses = 0;
  private libraryWaitsUntil = Infinity;
  private drawAt = 0;
  private drawnAt = 0;
  /** The text that Enter drew, with the cursor at its end. */
  private drawnForEnter: string | undefined;
  private readonly leaveMode: () => void;

  constructor(
    readonly engine: Engine,
    readonly driver: Driver,
    readonly settings: Settings,
    readonly host: EditHost,
  ) {
    const prompt = mainPrompt(settings, engine.nextHistoryNumber);
    this.queue = KeyQueue.of(engine.input);
    this.scenes = new SceneMaker(settings, () => engine.editor);
    const { mode, mask } = settings;
    this.leaveMode = engine.keymap.enter(mode);
    engine.showHistory(settings);
    driver.start(libraryPrompt(prompt), mask !== undefined);
    const parts = [driver, engine.screen, this.scenes, prompt] as const;
    this.view = host.makeView?.(...parts) ?? new View(...parts);
  }

  /** Puts in the initial text and shows the prompt. */
  begin(): void {
    this.guarded(() => {
      const { initial = '', cursor = 'end', beforePrompt, afterPrompt } = this.settings;
      this.replace(0, 0, initial);
      if (cursor !== 'end') this.moveTo(cursor === 'start' ? 0 : cursor);
      beforePrompt?.();
      if (this.outcome) return;
      if ((this.settings.mode ?? this.engine.keymap.startMode) === 'vi-command')
        this.driver.enterViCommandMode();
      if (afterPrompt) this.view.draw();
      afterPrompt?.();
      if (!this.outcome) this.run('');
      if (!this.outcome) this.view.draw();
      this.drawAt = Infinity;
    });
  }

  get state(): LineState {
    return this.driver.state();
  }

  get deadline(): number {
    const input = this.task?.deadline ?? Math.min(this.queueDeadline(), this.libraryWaitsUntil);
    return Math.min(input, this.drawAt);
  }

  /** Uses the keys in the queue. Stops at a control key such as Ctrl-C, and returns it. */
  advance(): string | undefined {
    if (this.advancing) return undefined;
    let control: string | undefined;
    this.presses = 0;
    this.guarded(() => {
      control = this.useKeys();
      if (!this.outcome && (control || Date.now() >= this.drawAt)) this.draw();
    });
    return this.outcome ? undefined : control;
  }

  /** Shows the line as it is now, without using any keys. */
  drawNow(): void {
    if (!this.advancing) this.guarded(() => this.draw());
  }

  /** Whether a command is running or waiting. */
  get isBusy(): boolean {
    return this.inCommand || this.task !== undefined;
  }

  replace(from: number, to: number, text: string): void {
    if (from === to && text === '') return;
    this.driver.settle();
    const length = text.length > FLOOD ? this.state.text.length - (to - from) + text.length : 0;
    if (length > this.driver.lineLimit) throw this.tooLong();
    if (from < to) this.driver.delete(from, to);
    if (text !== '' && from >= 0) this.driver.setCursor(from);
    if (text !== '') this.driver.insert(text);
    this.changed();
  }

  insert(text: string): void {
    this.replace(-1, -1, text);
  }

  moveTo(index: number): void {
    this.driver.setCursor(Math.min(index, this.driver.lineLimit));
    this.changed();
  }

  /** Queues keys as if the person had typed them, ahead of any that wait. */
  press(keys: string): void {
    if (++this.presses > MOST_PRESSES && this.advancing) {
      throw codedError('ERR_INVALID_ARG_VALUE', 'a bound function keeps pressing its own keys');
    }
    this.queue.unshift(keys + this.driver.takeUnread());
    this.changed();
  }

  setPrompt(prompt: string): void {
    if (prompt === this.view.currentPrompt) return;
    this.view.erase();
    this.driver.settle();
    this.driver.display?.setPrompt(libraryPrompt(prompt));
    this.view.setPrompt(prompt);
    this.changed();
  }

  /** Asks for a redraw: at the end of `advance` if that is running, or else by waking the host. */
  changed(): void {
    this.drawAt = 0;
    if (!this.advancing) this.host.wake();
  }

  print(text: string): void {
    this.makeRoomFor(text);
    this.engine.screen.write(withReturns(text));
    this.changed();
  }

  makeRoomFor(text: string): void {
    this.view.makeRoomFor(text);
    this.drawAt = 0;
  }

  resize(evenIfSame = false): void {
    if (this.view.resize(evenIfSame)) this.drawAt = 0;
  }

  /** Shows the line as it will stay, while the library can still draw it. */
  drawForEnter(): void {
    const { text } = this.state;
    if (this.scenes.isDecorated || text.length > SLICE) return;
    this.driver.setCursor(text.length);
    this.view.draw();
    if (this.state.cursor === text.length) this.drawnForEnter = text;
  }

  /** Leaves the line on the screen, and the cursor on a fresh row below it. */
  moveBelow(): void {
    if (!this.view.leave(this.state.text, 'decorated')) this.engine.screen.write('\r\n');
    this.drawAt = 0;
  }

  /** Drops a search, a count, a half-typed command or a pending completion. */
  abandonPending(): void {
    this.task?.abandon();
    this.view.question = undefined;
    if (this.task) {
      this.task = undefined;
      this.run('');
    }
    this.driver.settle();
    this.changed();
  }

  /**
   * Ends the read from outside. The line stays on the screen with `ending` after it; without an
   * ending the screen is not touched.
   */
  stop(outcome: Outcome, ending?: string): void {
    if (this.outcome) return;
    this.outcome = outcome;
    this.task?.abandon();
    if (!this.inCommand) this.driver.settle();
    const { text } = this.state;
    this.driver.cancel();
    this.release(text, outcome.kind === 'error' ? 'plain' : this.howToLeave(text), ending);
  }

  /** Whether Enter left the cursor on a fresh row, so that no newline is needed. */
  endedOnFreshRow = false;

  private release(
    text: string,
    how: 'current' | 'decorated' | 'plain',
    ending: string | undefined,
  ): void {
    this.queue.unshift(this.driver.takeUnread());
    this.driver.takeOutput();
    this.lastText = this.settings.mask === undefined ? text : '';
    try {
      if (ending === undefined) return;
      this.view.question = undefined;
      this.endedOnFreshRow = this.leaveSafely(text, how);
      if (!this.endedOnFreshRow || ending !== '\r\n') this.engine.screen.write(ending);
    } finally {
      this.leaveMode();
      this.engine.editEnded(this);
      if (!this.advancing) this.host.wake();
    }
  }

  private leaveSafely(text: string, how: 'current' | 'decorated' | 'plain'): boolean {
    try {
      return this.view.leave(text, how);
    } catch (error) {
      this.outcome = { kind: 'error', error };
      return this.view.leave(text, 'plain');
    }
  }

  /** A callback that throws ends the read, with the terminal sound and the text kept. */
  private guarded(work: () => void): void {
    if (this.outcome) return;
    this.advancing = true;
    try {
      work();
    } catch (error) {
      this.stop({ kind: 'error', error }, '\r\n');
    } finally {
      this.advancing = this.inCommand = false;
    }
  }

  private draw(): void {
    this.drawAt = Infinity;
    this.drawnAt = Date.now();
    if (!this.engine.terminalIsLent) this.view.draw();
  }

  private queueDeadline(): number {
    return this.queue.isEmpty ? Infinity : this.queue.deadline(this.engine.keymap.escapeTimeout);
  }

  private useKeys(): string | undefined {
    if (!this.task && Date.now() >= this.queueDeadline()) this.queue.expire();
    while (!this.outcome) {
      if (this.task) {
        const result = this.task.advance();
        if (!result || this.outcome) return undefined;
        this.task = undefined;
        this.drawAt = 0;
        this.run('', result.fallback);
        continue;
      }
      const token = this.queue.next(this.driver.lineLimit);
      if (token?.kind === 'control') return token.text;
      if (token) this.useToken(token);
      else if (Date.now() >= this.libraryWaitsUntil) this.endLibraryWait();
      else break;
    }
    return undefined;
  }

  private useToken(token: Exclude<Token, { kind: 'control' }>): void {
    if (this.untouched) this.engine.showHistory(this.settings);
    this.untouched = false;
    this.drawAt = 0;
    if (token.kind === 'overflow') return this.refuse();
    if (this.scenes.selected && this.replaceSelection(token.text, token.kind === 'paste')) return;
    if (token.kind === 'paste') return this.paste(token.text);

    let keys = token.text;
    if (keys.length >= FLOOD) {
      const now = Date.now();
      if (now - this.drawnAt < LONGEST_UNDRAWN_MS) this.drawAt = now + FLOOD_PAUSE_MS;
      const cut = keys.indexOf('\r', SLICE) + 1;
      if (cut > 0) this.queue.unshift(keys.slice(cut));
      if (cut > 0) keys = keys.slice(0, cut);
    }
    this.run(keys);
    if (token.final && this.libraryWaitsUntil < Infinity && !this.outcome) this.endLibraryWait();
  }

  /** Returns whether the keys are used up. */
  private replaceSelection(keys: string, pasted: boolean): boolean {
    this.scenes.selected = false;
    const eraser = pasted ? undefined : /^(?:[\x7f\b]|\x1b\[3~)/.exec(keys)?.[0];
    if (pasted || eraser || keys >= ' ') this.replace(0, this.state.text.length, '');
    if (eraser) this.queue.unshift(keys.slice(eraser.length));
    return eraser !== undefined;
  }

  private paste(text: string): void {
    if (this.state.searching) return this.run(text.replace(/[\x00-\x1f\x7f]/g, '').slice(0, FLOOD));
    const { lineLimit } = this.driver;
    const size = (each: string): number =>
      each.length * 3 > lineLimit ? Buffer.byteLength(each) : each.length;
    if (size(this.state.text) + size(text) > lineLimit) return this.refuse();
    this.insert(text);
  }

  private endLibraryWait(): void {
    this.driver.expire();
    this.drawAt = 0;
    this.run('');
  }

  /** Runs the library until it wants more keys, a command has to wait, or the line ends. */
  private run(keys: string, fallback?: Fallback): void {
    for (let stop = this.driver.run(keys, fallback || undefined); ;) {
      this.libraryWaitsUntil =
        stop === Stop.Timeout ? Date.now() + this.driver.timeout() : Infinity;
      if (stop === Stop.Line || stop === Stop.End) return this.finish(stop);
      this.relayOutput();
      if (this.outcome || stop === Stop.Input || stop === Stop.Timeout) return;
      const result = stop === Stop.TooLong ? this.cutToLimit() : this.runCommand();
      if (this.outcome) return;
      if (typeof result === 'object') {
        this.queue.unshift(this.driver.takeUnread());
        this.task = new TaskRunner(result, this.queue, () => this.host.wake());
        return;
      }
      stop = this.driver.run('', result || undefined);
    }
  }

  private runCommand(): Fallback | Task {
    const { name, count } = this.driver.command();
    this.inCommand = true;
    const result = this.engine.keymap.commandNamed(name)?.(this, count);
    this.inCommand = false;
    return result;
  }

  private finish(stop: Stop.Line | Stop.End): void {
    const text = this.driver.takeLine();
    this.outcome = stop === Stop.Line ? { kind: 'line', text } : { kind: 'end', byKey: true };
    this.release(text, this.howToLeave(text), '');
  }

  private howToLeave(text: string): 'current' | 'decorated' {
    return text === this.drawnForEnter ? 'current' : 'decorated';
  }

  private relayOutput(): void {
    const output = this.driver.takeOutput();
    if (output === '') return;
    if (output.includes('\x07')) this.host.ring();
    const listing = output.replaceAll('\x07', '').trim();
    if (listing === '' || this.outcome) return;
    // The library believes that it has moved the cursor, so its drawing must start afresh.
    this.view.erase();
    if (output.includes('\n')) this.print(`${visible(listing.replaceAll('\r', ''), '\n\t')}\n`);
  }

  private tooLong(): Error {
    const limit = this.driver.lineLimit.toLocaleString('en');
    return codedError(
      'ERR_LINE_TOO_LONG',
      `a line can hold ${limit} characters on ${this.driver.name}`,
    );
  }

  private refuse(): void {
    this.print(`Input dropped (ERR_LINE_TOO_LONG): ${this.tooLong().message}\n`);
    this.host.ring();
  }

  private cutToLimit(): void {
    const { text } = this.state;
    const { lineLimit } = this.driver;
    const kept = Buffer.from(text.slice(0, lineLimit)).toString('utf8', 0, lineLimit - 4);
    this.driver.takeUnread();
    this.driver.delete(kept.length - 1, text.length);
    this.queue.discardFlood();
    this.refuse();
  }
}

/** The library gets the last line of a prompt; the view shows any before it. */
function libraryPrompt(prompt: string): string {
  return withMarkers(prompt.slice(prompt.lastIndexOf('\n') + 1));
}
