import { isComplete, type Outcome } from '../line/settings';
import type { Settings } from './options';

/** What turns input into a line: the library's `Edit`, a `NodeReader` or a `PipeReader`. It never waits. */
export interface Reader {
  readonly outcome: Outcome | undefined;
  /** When `advance` is due even without input, as a `performance.now()`. */
  readonly deadline: number;
  /** The text as it ended, unless it is secret. */
  readonly last: { text: string };
  start(): void;
  receive(chunk: Buffer | string): unknown;
  /** Does all that the input so far, and the time, allow. Stops at Ctrl-C or Ctrl-Z, and returns it. */
  advance(): string | undefined;
  endOfInput(): void;
  resize(): void;
  /** Ends the line from outside, with `ending` after it on the screen. */
  stop(outcome: Outcome, ending?: string): void;
}

/** Joins lines into one text, for a reader that gets them one at a time. */
export class Statement {
  /** As they came. */
  readonly lines: string[] = [];
  text = '';

  constructor(private readonly settings: Settings) {}

  /** Returns whether the text is now complete. */
  add(line: string): boolean {
    const continued = this.settings.continueOnBackslash === true && line.endsWith('\\');
    this.text += (this.lines.length > 0 ? '\n' : '') + (continued ? line.slice(0, -1) : line);
    this.lines.push(line);
    return !continued && isComplete(this.settings, this.text);
  }
}
