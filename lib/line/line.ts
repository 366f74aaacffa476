import { libraryPrompt } from '../display/library-renderer';
import { ShownLine } from '../display/renderer';
import { SceneMaker } from '../display/scene';
import { View } from '../display/view';
import type { Engine, LineState } from '../engine/engine';
import type { Occupant } from '../terminal/output/above';
import type { Terminal } from '../terminal/terminal';
import { LONG_TEXT } from '../terminal/text';
import { fits, tooLong } from './line-limit';
import type { LineMemory } from './memory';
import type { LineSettings, Outcome } from './settings';
import type { NextCommand, Task } from './task';

/** A command that a key runs in JavaScript, while the engine is parked. */
export type Command = (line: Line, count: number) => NextCommand | Task;

/** What a line needs from the editor that reads it. */
export interface LineHost {
  readonly engine: Engine;
  readonly terminal: Terminal;
  /** Whether the event loop is blocked, so that no promise can settle. */
  readonly blocking: boolean;
  /** Wakes the read loop to draw, after something other than input has changed the line. */
  wake(): void;
  ring(): void;
  /** Returns the text after history expansion, or undefined if that is off or fails. */
  expanded(text: string): string | undefined;
  readonly printsAbove: boolean;
  readonly startsInCommandMode: boolean;
  /** Returns the program's function for this command, if it has defined one. */
  commandNamed(name: string): ((count: number) => unknown) | undefined;
  beforeFirstKey(): void;
  /** Is called once the engine has finished with the line. */
  ended(): void;
}

/** During a flood of input, drawing waits for a pause this long, but not for ever. */
const FLOOD_PAUSE_MS = 10;
const LONGEST_UNDRAWN_MS = 200;
const ENDED: LineState = { text: '', cursor: 0, mark: 0, regionActive: false, searching: false };

/**
 * Owns one line's view and the changes that commands make to its text. Any callback may end the
 * line, so once it has an outcome its methods no longer call the engine.
 */
export class Line implements Occupant {
  readonly engine: Engine;
  readonly terminal: Terminal;
  readonly scenes: SceneMaker;
  readonly view: View;
  readonly memory: LineMemory = { indentation: {}, vi: { steps: [] } };
  /** The text of the last bracketed paste. */
  lastPaste = '';
  protected result: Outcome | undefined;
  /** Whether `Edit` is running further up the stack, and so will draw without a wake. */
  protected advancing = false;
  protected drawAt = 0;
  /** The state of the line when it was drawn for Enter. */
  protected entered: LineState | undefined;
  private drawnAt = -Infinity;

  constructor(
    readonly host: LineHost,
    readonly settings: LineSettings,
    prompt: string,
  ) {
    this.engine = host.engine;
    this.terminal = host.terminal;
    this.scenes = new SceneMaker(settings);
    this.engine.start(libraryPrompt(prompt), settings.mask !== undefined);
    this.view = new View(new ShownLine(this.engine, this.terminal, this.scenes, prompt), () =>
      settings.echo?.(),
    );
  }

  get outcome(): Outcome | undefined {
    return this.result;
  }

  get state(): LineState {
    return this.outcome ? ENDED : this.engine.state();
  }

  /** Whether the line is masked, or is drawn by a program that may be hiding it. */
  get mayBeSecret(): boolean {
    return this.settings.mask !== undefined || this.settings.echo?.() !== undefined;
  }

  replace(from: number, to: number, text: string): void {
    if (this.outcome || (from === to && text === '')) return;
    this.engine.abortPendingCommand();
    const old = this.state.text;
    if (!fits(this.engine, old.slice(0, from), text, old.slice(to))) throw tooLong(this.engine);
    this.engine.replace(from, to, text);
    this.changed();
  }

  insert(text: string): void {
    if (this.outcome || text === '') return;
    this.engine.abortPendingCommand();
    this.replace(this.state.cursor, this.state.cursor, text);
  }

  moveTo(index: number): void {
    if (this.outcome) return;
    this.engine.setCursor(Math.min(index, this.engine.lineLimit));
    this.changed();
  }

  setPrompt(prompt: string): void {
    if (this.outcome || prompt === this.view.line.prompt) return;
    if (!this.settings.echo?.()) this.view.erase();
    this.view.line.prompt = prompt;
    this.changed();
  }

  /** Schedules a redraw. */
  changed(): void {
    this.needsDrawing();
    if (!this.advancing) this.host.wake();
  }

  ring(): void {
    // Node never rings, and a prompt library has its own meanings for keys that the engine refuses.
    if (!this.settings.echo?.()) this.host.ring();
  }

  erase(): void {
    this.view.erase();
    this.needsDrawing();
  }

  redraw(): void {
    this.resize();
    if (this.view.line.isHidden) this.changed();
  }

  resize(evenIfSame = false): void {
    if (this.outcome || this.terminal.isLent) return;
    if (this.view.resize(evenIfSame)) this.needsDrawing();
  }

  moveBelow(how: 'decorated' | 'plain' = 'decorated', text = this.state.text): void {
    if (this.outcome) return;
    if (how === 'plain' && this.view.line.isHidden)
      return this.terminal.screen.write(this.terminal.above.beforeLine());
    if (!this.view.leave(text, how)) this.terminal.screen.write('\r\n');
    this.needsDrawing();
  }

  /** Draws the line in its final form, while the engine still holds it. */
  drawForEnter(): void {
    const { state } = this;
    const echoes = this.settings.echo?.() !== undefined;
    if (
      this.outcome ||
      this.settings.eraseWhenDone ||
      (!echoes && (this.scenes.isDecorated || state.text.length > LONG_TEXT))
    )
      return;
    // The newline must be written from the last row. A line that scrolls sideways has only one.
    const mayBeAbove =
      state.cursor < state.text.length && !this.engine.isOn('horizontal-scroll-mode');
    const moves = !echoes && (mayBeAbove || state.regionActive);
    if (moves) this.engine.setCursor(state.text.length);
    this.view.draw();
    // `history-preserve-point` uses the cursor's position at Enter.
    if (moves && !this.outcome) this.engine.setCursor(state.cursor);
    this.entered = state;
  }

  /** Asks for a redraw at the next turn, or during a flood at the next pause. */
  protected needsDrawing(flooding = false): void {
    const now = flooding ? performance.now() : Infinity;
    this.drawAt = now - this.drawnAt < LONGEST_UNDRAWN_MS ? now + FLOOD_PAUSE_MS : 0;
    this.drawnAt = flooding && this.drawAt === 0 ? now : this.drawnAt;
  }

  /** Leaves the ended line on the screen. Returns whether that put the cursor on a fresh row. */
  protected leaveOnScreen(text: string): boolean {
    try {
      const how = text === this.entered?.text ? 'current' : 'decorated';
      if (this.outcome?.kind !== 'error') return this.view.leave(text, how);
    } catch (error) {
      this.result = { kind: 'error', error };
    }
    return this.view.leave(text, 'plain');
  }
}
