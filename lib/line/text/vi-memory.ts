import type { Line } from '../line';
import { step } from './characters';
import { lineStart, restingPlace } from './lines';
import { CHANGES, type ViCommand } from './vi-changes';

interface Step {
  before: string;
  cursor: number;
  after: string;
}

/** Each holds the whole text. Older ones are undone in the library's own, smaller steps. */
const MOST_STEPS = 100;

/**
 * Makes vi's changes, and remembers them for `.` and `u`. What it remembers holds only while the
 * text is as it left it; after a change of the library's own, the library knows best.
 */
export class ViMemory {
  private steps: Step[] = [];
  private repeatable: { command: ViCommand; typed: string; text: string } | undefined;
  /** The change whose text is being typed, and the text on either side as the typing began. */
  private open: { command: ViCommand; step: Step; head: string; tail: string } | undefined;

  constructor(private readonly line: Line) {}

  get isInserting(): boolean {
    return this.open !== undefined;
  }

  get canRepeat(): boolean {
    return this.repeatable?.text === this.line.state.text;
  }

  get canUndo(): boolean {
    return this.steps.at(-1)?.after === this.line.state.text;
  }

  /** `typed` stands in for what the user would type next. */
  change(command: ViCommand, typed?: string): void {
    const { line } = this;
    const { text, cursor } = line.state;
    let result: string | undefined;
    const apply = (): void => {
      result = CHANGES[command.verb]?.(line, { ...command, text, cursor });
      if (result === 'insert') line.insert(typed ?? '');
    };
    if (command.verb === 'y') apply();
    else line.engine.asOneChange(apply);
    if (line.outcome) return;
    const made = { before: text, cursor, after: text };
    if (result === 'failed') return line.ring();
    if (result === 'insert' && typed === undefined) {
      const { text: now, cursor: at } = line.state;
      this.open = { command, step: made, head: now.slice(0, at), tail: now.slice(at) };
      return line.engine.setViCommandMode(false);
    }
    this.rest(result === 'insert');
    if (command.verb !== 'y') this.note(command, made, typed ?? '');
  }

  leaveInsertMode(): void {
    const { line, open } = this;
    const { text, cursor } = line.state;
    this.open = undefined;
    line.engine.setViCommandMode(true);
    line.moveTo(cursor);
    this.rest(true);
    if (!open || !text.endsWith(open.tail)) return;
    // Typing may have taken back some of the indentation.
    let kept = open.head.length;
    while (!text.startsWith(open.head.slice(0, kept)) && /[ \t]/.test(open.head.charAt(kept - 1)))
      kept--;
    if (!text.startsWith(open.head.slice(0, kept))) return;
    this.note(open.command, open.step, text.slice(kept, text.length - open.tail.length));
  }

  repeat(count: number | undefined): void {
    if (!this.repeatable) return;
    const { command, typed } = this.repeatable;
    this.change(count === undefined ? command : { ...command, count, counted: true }, typed);
  }

  undo(): void {
    const { line, canRepeat } = this;
    const { text, cursor } = line.state;
    const made = this.canUndo ? this.steps.pop() : undefined;
    if (line.engine.capabilities.undo) {
      const isUndone = (): boolean =>
        made ? line.state.text === made.before : line.state.text !== text;
      while (!isUndone()) if (!line.engine.undo()) return line.ring();
    } else if (made) {
      line.replace(0, text.length, made.before);
      // As in libedit itself, a second `u` undoes the first.
      this.steps = [{ before: text, cursor, after: made.before }];
    }
    line.moveTo(made?.cursor ?? line.state.cursor);
    this.rest(false);
    if (canRepeat && this.repeatable) this.repeatable.text = line.state.text;
  }

  private note(command: ViCommand, made: Step, typed: string): void {
    const { text } = this.line.state;
    this.repeatable = { command, typed, text };
    if (text !== made.before)
      this.steps = [...this.steps.slice(-MOST_STEPS), { ...made, after: text }];
  }

  private rest(stepsBack: boolean): void {
    const { line } = this;
    const { text, cursor } = line.state;
    if (!line.engine.inViCommandMode()) return;
    line.moveTo(
      restingPlace(text, stepsBack ? step(text, cursor, -1, lineStart(text, cursor)) : cursor),
    );
  }
}
