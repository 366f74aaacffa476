import { continuationPrompt } from '../display/prompts';
import { isComplete, type Outcome } from '../line/settings';
import { LineQueue } from '../terminal/input/line-queue';
import type { Terminal } from '../terminal/terminal';
import { withoutEscapes } from '../terminal/text';
import type { Settings } from './options';

/** Owns the text of one read from a pipe or a file, where it takes the place of an `Edit`. */
export class PipeLine {
  outcome: Outcome | undefined;
  readonly deadline = Infinity;
  readonly last = { text: '' };
  private readonly queue: LineQueue;
  /** The lines read so far, unchanged, so that `stop` can put them back. */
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
    // An unfinished statement at the end of input is returned, so that the program can report it.
    this.outcome = lines.length > 0 ? { kind: 'line', text: this.text } : { kind: 'end' };
  }

  endOfInput(): void {
    this.queue.end();
  }

  /** Ends the read, and puts its lines back in the queue for the next one. */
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
