import { eraseFrom } from '../terminal/output/ansi';
import type { Terminal } from '../terminal/terminal';
import { styledWidth, withoutEscapes, withoutMarkers, withReturns } from '../terminal/text';
import { type ContinuationPrompt, continuationPrompt } from './prompts';
import type { Renderer, ShownLine } from './renderer';

/** Draws only the prompts, for a terminal with echo off. Owns the record of the prompts shown. */
export class SilentEcho implements Renderer {
  /** The prompts on the screen. `lineCount` is the number of input lines that they cover. */
  private shown = '';
  private lineCount = 0;
  private prompt = '';

  constructor(
    private readonly terminal: Terminal,
    private readonly continuation: ContinuationPrompt,
  ) {}

  draw({ engine, prompt }: ShownLine): true {
    this.prompt = prompt;
    this.show(engine.state().text);
    return true;
  }

  private show(text: string): void {
    const { screen, above } = this.terminal;
    let prompts = '';
    for (const { length } = text.split('\n'); this.lineCount < length; this.lineCount++)
      prompts += this.lineCount
        ? continuationPrompt(this.continuation, this.lineCount)
        : this.prompt;
    this.shown += prompts;
    const output = withReturns(
      (screen.dumb || !this.terminal.isTerminal ? withoutEscapes : withoutMarkers)(prompts),
    );
    screen.write(above.beforeLine() + output);
  }

  append(): true {
    return true;
  }

  erase(): void {
    const { screen } = this.terminal;
    const { columns } = screen.size();
    const rowsOf = (line: string): number => Math.ceil(styledWidth(line) / columns) || 1;
    const rows = this.shown.split('\n').reduce((sum, line) => sum + rowsOf(line), 0);
    if (this.shown !== '') screen.write(screen.dumb ? '\r\n' : eraseFrom(rows - 1));
    this.forget();
  }

  clearScreen(): void {}

  leave(): true {
    if (this.lineCount === 0) this.show('');
    this.forget();
    return true;
  }

  private forget(): void {
    this.shown = '';
    this.lineCount = 0;
  }
}
