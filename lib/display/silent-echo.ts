import type { LineState } from '../engine/engine';
import { eraseFrom } from '../terminal/output/ansi';
import type { Terminal } from '../terminal/terminal';
import { styledWidth, withoutEscapes, withoutMarkers, withReturns } from '../terminal/text';
import { type ContinuationPrompt, continuationPrompt } from './prompts';
import type { Echo } from './view';

/** Draws for a terminal whose echo is off: the prompts, and nothing of what is typed. */
export class SilentEcho implements Echo {
  /** The prompts that are on the screen, and how many lines of the text they stand for. */
  private shown = '';
  private lineCount = 0;

  constructor(
    private readonly terminal: Terminal,
    private readonly prompt: () => string,
    private readonly continuation: ContinuationPrompt,
  ) {}

  show({ text }: Pick<LineState, 'text'>): void {
    const { screen, above } = this.terminal;
    let prompts = '';
    for (const { length } = text.split('\n'); this.lineCount < length; this.lineCount++)
      prompts += this.lineCount
        ? continuationPrompt(this.continuation, this.lineCount)
        : this.prompt();
    this.shown += prompts;
    const output = withReturns((screen.dumb ? withoutEscapes : withoutMarkers)(prompts));
    screen.write(above.beforeLine() + output);
  }

  append(): void {}

  erase(): void {
    const { screen } = this.terminal;
    const { columns } = screen.size();
    const rowsOf = (line: string): number => Math.ceil(styledWidth(line) / columns) || 1;
    const rows = this.shown.split('\n').reduce((sum, line) => sum + rowsOf(line), 0);
    if (this.shown !== '') screen.write(screen.dumb ? '\r\n' : eraseFrom(rows - 1));
    this.forget();
  }

  clearScreen(): void {}

  leave(): void {
    if (this.lineCount === 0) this.show({ text: '' });
    this.forget();
  }

  private forget(): void {
    this.shown = '';
    this.lineCount = 0;
  }
}
