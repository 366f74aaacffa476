import { StringDecoder } from 'node:string_decoder';
import type { Input } from '../streams';

const queues = new WeakMap<Input, LineQueue>();

/** Owns the unread lines of one pipe or file, whichever editor reads next. */
export class LineQueue {
  ended = false;
  private readonly decoder = new StringDecoder('utf8');
  private lines: string[] = [];
  private taken = 0;
  private unfinished = '';

  static of(input: Input): LineQueue {
    let queue = queues.get(input);
    if (!queue) queues.set(input, (queue = new LineQueue()));
    return queue;
  }

  push(chunk: Buffer | string): void {
    const parts = (typeof chunk === 'string' ? chunk : this.decoder.write(chunk)).split('\n');
    parts[0] = this.unfinished + parts[0];
    this.unfinished = parts.pop() ?? '';
    this.add(parts);
  }

  end(): void {
    const last = this.unfinished + this.decoder.end();
    if (last !== '') this.add([last]);
    this.unfinished = '';
    this.ended = true;
  }

  /** Puts back the lines of a statement that was left unfinished. */
  unshift(lines: string[]): void {
    if (lines.length === 0) return;
    this.lines = lines.concat(this.lines.slice(this.taken));
    this.taken = 0;
  }

  next(): string | undefined {
    const line = this.lines[this.taken];
    if (line === undefined) return undefined;
    this.taken++;
    return line.endsWith('\r') ? line.slice(0, -1) : line;
  }

  private add(lines: string[]): void {
    this.lines =
      this.taken === this.lines.length ? lines : this.lines.slice(this.taken).concat(lines);
    this.taken = 0;
  }
}
