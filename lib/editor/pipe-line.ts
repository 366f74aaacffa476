import { continuationPrompt } from '../display/prompts';
import { isComplete, type Outcome } from '../line/settings';
import { LineQueue } from '../terminal/input/line-queue';
import type { Terminal } from '../terminal/terminal';
import { withoutEscapes } from '../terminal/text';
import type { Settings } from './options';

/** Owns the text of one read from something that is not a terminal. It stands in for an `Edit`. */
export class PipeLine {
  outcome: Outcome | undefined;
  readonly deadline = Infinity;
  readonly last = { text: '' };
  private readonly queue: LineQueue;
  /** The lines so far, as they came. */
  private readonly lines: string[] = [];
  private text = '';

  constructor(
    private readonly terminal: Terminal,
    private readonly settings: Settings,
    private readonly prompt: string,
  ) {
    this.queue = LineQueue.of(terminal.input);
  }

  start(): void {
    if (this.prompt !== '') this.showPrompt(this.prompt);
  }

  receive(chunk: Buffer | string): void {
    this.queue.push(chunk);
  }

  advance(): undefined {
    const { settings, lines } = this;
    for (let line; !this.outcome && (line = this.queue.next()) !== undefined;) {
      const continued = settings.continueOnBackslash === true && line.endsWith('\\');
      this.text += (lines.length > 0 ? '\n' : '') + (continued ? line.slice(0, -1) : line);
      lines.push(line);
      if (!continued && isComplete(settings, this.text))
        this.outcome ??= { kind: 'line', text: this.text };
      else if (settings.prompt !== '')
        this.showPrompt(continuationPrompt(settings.continuationPrompt, lines.length));
    }
    if (this.outcome || !this.queue.ended) return;
    // An unfinished statement at the end is the program's to judge, not the editor's to drop.
    this.outcome = lines.length > 0 ? { kind: 'line', text: this.text } : { kind: 'end' };
  }

  endOfInput(): void {
    this.queue.end();
  }

  /** The lines so far go back to the queue, for the next read. */
  stop(outcome: Outcome): void {
    if (this.outcome) return;
    this.outcome = outcome;
    this.queue.unshift(this.lines);
  }

  withdraw(): void {
    this.stop({ kind: 'end' });
  }

  private showPrompt(prompt: string): void {
    this.terminal.screen.write(withoutEscapes(prompt));
  }
}
