import type { Library, LineState } from '../native/library';
import { KeyQueue } from '../terminal/key-queue';
import { LONG_TEXT } from '../display/painter';
import { lastLineOf, withMarkers, withReturns } from '../terminal/text';
import type { Engine } from '../editor/engine';
import { KeyPump } from './key-pump';
import { fits, tooLong } from './line-limit';
import { writeWhenFree } from '../editor/print-above';
import { mainPrompt } from '../editor/prompts';
import { SceneMaker } from '../display/scene';
import type { Outcome, SessionHost, Settings } from '../editor/session';
import type { Fallback, Task } from './task';
import { View } from '../display/view';

/** What a key runs in JavaScript, while the library is parked. */
export type Command = (edit: Edit, count: number) => Fallback | Task;

export interface EditHost extends SessionHost {
  /** Hands the terminal to a child process. Returns the way to take it back. */
  lendTerminal(): () => void;
  ring(): void;
  /** The program may be hiding the line by means of its own. */
  readonly mayBeSecret?: boolean;
  /** For a host that draws the line in its own way. */
  makeView?(...parts: ConstructorParameters<typeof View>): View;
}

/** During a flood of input, drawing waits for a pause this long, but not for ever. */
const FLOOD_PAUSE_MS = 10;
const LONGEST_UNDRAWN_MS = 200;
const ENDED: LineState = { text: '', cursor: 0, mark: 0, regionActive: false, searching: false };

/**
 * One line being edited by the library. It owns neither the streams nor the terminal's modes.
 * Any callback may end it, so once it has an outcome its methods leave the library alone.
 */
export class Edit {
  outcome: Outcome | undefined;
  readonly scenes: SceneMaker;
  readonly view: View;
  /** The text as the read ended. */
  lastText = '';
  /** Whether the text left the cursor on a fresh row, so that no newline is needed. */
  endedOnFreshRow = false;

  private readonly pump: KeyPump;
  private advancing = false;
  private drawAt = 0;
  private drawnAt = 0;
  /** The text that Enter drew, with the cursor at its end. */
  private drawnForEnter: string | undefined;
  private readonly leaveMode: () => void;

  constructor(
    readonly engine: Engine,
    readonly library: Library,
    readonly settings: Settings,
    readonly host: EditHost,
    prompt = mainPrompt(settings, engine.nextHistoryNumber),
  ) {
    this.scenes = new SceneMaker(settings, () => engine.editor);
    this.pump = new KeyPump(this);
    this.leaveMode = engine.keymap.enter(settings.mode);
    engine.showHistory(settings);
    library.start(libraryPrompt(prompt), settings.mask !== undefined);
    const parts = [library, engine.screen, this.scenes, prompt] as const;
    this.view = host.makeView?.(...parts) ?? new View(...parts);
  }

  get state(): LineState {
    return this.outcome ? ENDED : this.library.state();
  }

  get deadline(): number {
    return Math.min(this.pump.deadline, this.drawAt);
  }

  /** Whether a command is running or waiting. */
  get isBusy(): boolean {
    return this.pump.isBusy;
  }

  /** Puts in the initial text and shows the prompt. */
  begin(): void {
    this.guarded(() => {
      const { initial = '', cursor = 'end', mode, beforePrompt, afterPrompt } = this.settings;
      this.insert(initial);
      if (cursor !== 'end') this.moveTo(cursor === 'start' ? 0 : cursor);
      beforePrompt?.();
      if (afterPrompt) this.draw();
      if (!this.outcome) afterPrompt?.();
      if (this.outcome) return;
      if ((mode ?? this.engine.keymap.startMode) === 'vi-command')
        this.library.enterViCommandMode();
      this.pump.run('');
      this.draw();
    });
  }

  /** Takes input. Returns whether `advance` is needed, which it is not after a plain typed key. */
  receive(chunk: Buffer | string): boolean {
    let echoed = false;
    if (this.outcome || this.advancing || this.drawAt !== Infinity)
      KeyQueue.of(this.engine.input).push(chunk);
    else this.guarded(() => (echoed = this.pump.receive(chunk)));
    return !echoed;
  }

  /** Uses the keys in the queue. Stops at a control key such as Ctrl-C, and returns it. */
  advance(): string | undefined {
    let control: string | undefined;
    this.guarded(() => {
      control = this.pump.useKeys();
      if (control || this.drawAt === 0 || Date.now() >= this.drawAt) this.draw();
    });
    return this.outcome ? undefined : control;
  }

  /** Shows the line as it is now, without using any keys. */
  drawNow(): void {
    this.guarded(() => this.draw());
  }

  replace(from: number, to: number, text: string): void {
    if (this.outcome || (from === to && text === '')) return;
    this.library.settle();
    const old = this.state.text;
    if (!fits(this.library, old.slice(0, from), text, old.slice(to))) throw tooLong(this.library);
    if (from < to) this.library.delete(from, to);
    if (text !== '') {
      this.library.setCursor(from);
      this.library.insert(text);
    }
    this.changed();
  }

  insert(text: string): void {
    if (this.outcome || text === '') return;
    this.library.settle();
    this.replace(this.state.cursor, this.state.cursor, text);
  }

  moveTo(index: number): void {
    if (this.outcome) return;
    this.library.setCursor(Math.min(index, this.library.lineLimit));
    this.changed();
  }

  /** Queues keys as if the person had typed them, ahead of any that wait. */
  press(keys: string): void {
    this.pump.press(keys);
    this.changed();
  }

  setPrompt(prompt: string): void {
    if (this.outcome || prompt === this.view.currentPrompt) return;
    this.view.erase();
    this.library.settle();
    this.library.display?.setPrompt(libraryPrompt(prompt));
    this.view.setPrompt(prompt);
    this.changed();
  }

  /** Asks for a redraw at the next `advance`, or during a flood at the next pause. */
  needsDrawing(flooding = false): void {
    const now = flooding ? Date.now() : Infinity;
    this.drawAt = now - this.drawnAt < LONGEST_UNDRAWN_MS ? now + FLOOD_PAUSE_MS : 0;
    this.drawnAt = flooding && this.drawAt === 0 ? now : this.drawnAt;
  }

  /** As `needsDrawing`, and sees to it that there is an `advance`. */
  changed(): void {
    this.needsDrawing();
    if (!this.advancing) this.host.wake();
  }

  print(text: string): void {
    if (writeWhenFree(this.engine, () => this.print(text))) return;
    this.makeRoomFor(text);
    this.engine.screen.write(withReturns(text));
    this.changed();
  }

  makeRoomFor(text: string): void {
    this.view.makeRoomFor(text);
    this.needsDrawing();
  }

  resize(evenIfSame = false): void {
    if (!this.outcome && this.view.resize(evenIfSame)) this.needsDrawing();
  }

  /** Shows the line as it will stay, while the library can still draw it. */
  drawForEnter(): void {
    const { text, cursor } = this.state;
    if (this.outcome || this.scenes.isDecorated || text.length > LONG_TEXT) return;
    if (cursor < text.length) this.library.setCursor(text.length);
    this.view.draw();
    this.drawnForEnter = text;
  }

  /** Leaves the line on the screen, and the cursor on a fresh row below it. */
  moveBelow(how: 'decorated' | 'plain' = 'decorated'): void {
    if (this.outcome) return;
    if (!this.view.leave(this.state.text, how)) this.engine.screen.write('\r\n');
    this.needsDrawing();
  }

  /** Drops a search, a count, a half-typed command or a pending completion. */
  abandonPending(): void {
    this.guarded(() => {
      if (this.pump.abandonTask()) this.pump.run('');
      if (!this.outcome) this.library.settle();
    });
    this.changed();
  }

  /**
   * Ends the read from outside. The line stays on the screen with `ending` after it; without an
   * ending the screen is not touched.
   */
  stop(outcome: Outcome, ending?: string): void {
    if (this.outcome) return;
    this.library.settle();
    const { text } = this.state;
    this.outcome = outcome;
    this.library.cancel();
    this.release(text, ending);
  }

  /** The library has ended the line. The host adds the newline. */
  finish(outcome: Outcome): void {
    this.outcome = outcome;
    this.release(outcome.kind === 'line' ? outcome.text : '', '');
  }

  private release(text: string, ending: string | undefined): void {
    this.pump.keepUnread();
    if (this.settings.mask !== undefined) KeyQueue.of(this.engine.input).discardPaste();
    this.library.takeOutput();
    this.lastText = this.settings.mask === undefined ? text : '';
    this.leaveMode();
    this.engine.editEnded(this);
    try {
      this.view.end();
      this.pump.abandonTask();
      if (ending === undefined) return;
      this.endedOnFreshRow = this.leaveOnScreen(text);
      if (!this.endedOnFreshRow || ending !== '\r\n') this.engine.screen.write(ending);
    } finally {
      if (!this.advancing) this.host.wake();
    }
  }

  private leaveOnScreen(text: string): boolean {
    try {
      const how = text === this.drawnForEnter ? 'current' : 'decorated';
      if (this.outcome?.kind !== 'error') return this.view.leave(text, how);
    } catch (error) {
      this.outcome = { kind: 'error', error };
    }
    return this.view.leave(text, 'plain');
  }

  /** A callback that throws ends the read, with the terminal sound and the text kept. */
  private guarded(work: () => void): void {
    if (this.outcome || this.advancing) return;
    this.advancing = true;
    try {
      work();
    } catch (error) {
      this.stop({ kind: 'error', error }, '\r\n');
    } finally {
      this.advancing = false;
    }
  }

  private draw(): void {
    if (!this.outcome && !this.engine.terminalIsLent) this.view.draw();
    // Afterwards, or a prompt function that prints would ask for one draw after another.
    this.drawAt = Infinity;
  }
}

/** The library gets the last line of a prompt; the view shows any before it. */
function libraryPrompt(prompt: string): string {
  return withMarkers(lastLineOf(prompt));
}
