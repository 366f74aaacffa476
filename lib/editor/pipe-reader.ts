import { continuationPrompt } from '../display/prompts';
import type { Outcome } from '../line/settings';
import { LineQueue } from '../terminal/input/line-queue';
import type { Terminal } from '../terminal/terminal';
import { withoutEscapes } from '../terminal/text';
import type { Settings } from './options';
import { type Reader, Statement } from './reader';

/** Reads plain lines from something that is not a terminal. */
export class PipeReader implements Reader {
  outcome: Outcome | undefined;
  readonly deadline = Infinity;
  readonly last = { text: '' };
  private readonly queue: LineQueue;
  private readonly statement: Statement;

  constructor(
    private readonly terminal: Terminal,
    private readonly settings: Settings,
    private readonly prompt: string,
  ) {
    this.queue = LineQueue.of(terminal.input);
    this.statement = new Statement(settings);
  }

  start(): void {
    if (this.prompt !== '') this.showPrompt(this.prompt);
  }

  receive(chunk: Buffer | string): void {
    this.queue.push(chunk);
  }

  advance(): undefined {
    const { statement, settings } = this;
    for (let line; !this.outcome && (line = this.queue.next()) !== undefined;) {
      const complete = statement.add(line);
      if (complete) this.outcome ??= { kind: 'line', text: statement.text };
      else if (settings.prompt !== '')
        this.showPrompt(continuationPrompt(settings.continuationPrompt, statement.lines.length));
    }
    if (this.outcome || !this.queue.ended) return;
    // An unfinished statement at the end is the program's to judge, not the editor's to drop.
    this.outcome =
      statement.lines.length > 0 ? { kind: 'line', text: statement.text } : { kind: 'end' };
  }

  endOfInput(): void {
    this.queue.end();
  }

  resize(): void {}

  stop(outcome: Outcome): void {
    if (this.outcome) return;
    this.outcome = outcome;
    this.queue.unshift(this.statement.lines);
  }

  private showPrompt(prompt: string): void {
    this.terminal.screen.write(withoutEscapes(prompt));
  }
}
