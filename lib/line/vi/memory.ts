import { step } from '../../engine/text/characters';
import { isSimpleText } from '../../engine/text/emacs';
import { lineStart, restingPlace } from '../../engine/text/lines';
import type { Line } from '../line';
import type { LineMemory, ViStep } from '../memory';
import { CHANGES } from './changes';
import type { ViCommand } from './motions';

/**
 * Each step holds the whole text, so few are kept. The engine undoes older changes in smaller
 * steps.
 */
const MOST_STEPS = 100;
const INSERT: ViCommand = { verb: 'i', motion: '', character: '', count: 1, counted: false };

/**
 * Owns vi's changes, and their record for `.` and `u`. The record is valid only while the text is
 * as the last change left it. After an edit by the engine, the engine's own record applies.
 */
export class ViMemory {
  private readonly vi: LineMemory['vi'];

  constructor(private readonly line: Line) {
    this.vi = line.memory.vi;
  }

  get isInserting(): boolean {
    return this.vi.open !== undefined;
  }

  get canRepeat(): boolean {
    return this.vi.repeatable?.text === this.line.state.text;
  }

  get canUndo(): boolean {
    return this.vi.steps.at(-1)?.after === this.line.state.text;
  }

  /** Makes a change. When `.` repeats one, `typed` is the text that was inserted. */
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
      this.vi.open = { command, step: made, head: now.slice(0, at), tail: now.slice(at) };
      return line.engine.setViCommandMode(false);
    }
    this.placeCursor(result === 'insert');
    if (command.verb !== 'y') this.note(command, made, typed ?? '');
  }

  leaveInsertMode(): void {
    const { line } = this;
    const { open } = this.vi;
    const { text, cursor } = line.state;
    this.vi.open = undefined;
    line.engine.setViCommandMode(true);
    line.moveTo(cursor);
    this.placeCursor(true);
    // A line starts in insert mode, and `.` repeats that first insertion too.
    if (!open && isSimpleText(text)) this.vi.repeatable ??= { command: INSERT, typed: text, text };
    if (!open || !text.endsWith(open.tail)) return;
    // Typing may have taken back some of the indentation.
    let kept = open.head.length;
    while (!text.startsWith(open.head.slice(0, kept)) && /[ \t]/.test(open.head.charAt(kept - 1)))
      kept--;
    if (!text.startsWith(open.head.slice(0, kept))) return;
    this.note(open.command, open.step, text.slice(kept, text.length - open.tail.length));
  }

  repeat(count: number | undefined): void {
    if (!this.vi.repeatable) return;
    const { command, typed } = this.vi.repeatable;
    this.change(count === undefined ? command : { ...command, count, counted: true }, typed);
  }

  undo(): void {
    const { line, canRepeat } = this;
    const { text } = line.state;
    const made = this.canUndo ? this.vi.steps.pop() : undefined;
    const isUndone = (): boolean =>
      made ? line.state.text === made.before : line.state.text !== text;
    while (!isUndone()) if (!line.engine.undo()) return line.ring();
    // In a simple text the cursor stays where undo has left it, as in GNU readline.
    line.moveTo(made && !isSimpleText(line.state.text) ? made.cursor : line.state.cursor);
    this.placeCursor(false);
    if (canRepeat && this.vi.repeatable) this.vi.repeatable.text = line.state.text;
  }

  private note(command: ViCommand, made: ViStep, typed: string): void {
    const { text } = this.line.state;
    this.vi.repeatable = { command, typed, text };
    if (text !== made.before)
      this.vi.steps = [...this.vi.steps.slice(-MOST_STEPS), { ...made, after: text }];
  }

  private placeCursor(stepsBack: boolean): void {
    const { line } = this;
    const { text, cursor } = line.state;
    if (!line.engine.inViCommandMode()) return;
    line.moveTo(
      restingPlace(text, stepsBack ? step(text, cursor, -1, lineStart(text, cursor)) : cursor),
    );
  }
}
