import { LineQueue } from '../terminal/line-queue';
import { withoutEscapes } from '../terminal/text';
import type { Engine } from './engine';
import { continuationPrompt, mainPrompt, Statement } from './prompts';
import type { Outcome, Session, Settings } from './session';

/** A read of plain lines from something that is not a terminal. */
export class PipeSession implements Session {
  outcome: Outcome | undefined;
  readonly deadline = Infinity;
  private readonly queue: LineQueue;
  private readonly statement: Statement;

  constructor(
    private readonly engine: Engine,
    private readonly settings: Settings,
  ) {
    this.queue = LineQueue.of(engine.input);
    this.statement = new Statement(settings);
  }

  start(): void {
    if (this.settings.prompt !== '')
      this.showPrompt(mainPrompt(this.settings, this.engine.nextHistoryNumber));
  }

  receive(chunk: Buffer | string): void {
    this.queue.push(chunk);
  }

  advance(): void {
    const { statement, settings } = this;
    for (let line; !this.outcome && (line = this.queue.next()) !== undefined;) {
      const complete = statement.add(line);
      if (complete) this.outcome ??= { kind: 'line', text: statement.text };
      else if (settings.prompt !== '')
        this.showPrompt(continuationPrompt(settings, statement.lines.length));
    }
    if (this.outcome || !this.queue.ended) return;
    // An unfinished statement at the end is the program's to judge, not the editor's to drop.
    this.outcome =
      statement.lines.length > 0 ? { kind: 'line', text: statement.text } : { kind: 'end' };
  }

  endOfInput(): void {
    this.queue.end();
    this.advance();
  }

  resize(): void {}

  print(text: string): void {
    this.engine.screen.write(text);
  }

  stop(outcome: Outcome): void {
    if (this.outcome) return;
    this.outcome = outcome;
    this.queue.unshift(this.statement.lines);
  }

  private showPrompt(prompt: string): void {
    this.engine.screen.write(withoutEscapes(prompt));
  }
}
