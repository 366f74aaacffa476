import { Stop } from '../native/addon';
import type { Library } from '../native/library';
import { codedError } from '../support/errors';
import { KeyQueue, type Token } from '../terminal/key-queue';
import { hasInputWaiting } from '../terminal/streams';
import { visible } from '../terminal/text';
import type { Edit } from './edit';
import { cutToLimit, fits, tooLong } from './line-limit';
import { type Fallback, type Task, TaskRunner } from './task';

/** This much input at once is a paste, with more to come. */
const FLOOD = 1024;
/** How much of a paste a search takes. */
const LONGEST_PATTERN = 256;
/** Keys that commands may press in one go; past it, they are pressing each other's keys. */
const MOST_PRESSES = 10_000;

/** Feeds the terminal's keys to the library for one edit, and runs the commands that it stops at. */
export class KeyPump {
  private readonly queue: KeyQueue;
  private readonly library: Library;
  private task: TaskRunner | undefined;
  private libraryWaitsUntil = Infinity;
  private inCommand = false;
  private untouched = true;
  private presses = 0;

  constructor(private readonly edit: Edit) {
    this.queue = KeyQueue.of(edit.engine.input);
    this.library = edit.library;
  }

  get deadline(): number {
    return Math.min(this.queueDeadline(), this.task?.deadline ?? this.libraryWaitsUntil);
  }

  /** Whether a command is running or waiting. */
  get isBusy(): boolean {
    return this.inCommand || this.task !== undefined;
  }

  /** Uses the keys in the queue. Stops at a control key such as Ctrl-C, and returns it. */
  useKeys(): string | undefined {
    const { edit, queue } = this;
    this.presses = 0;
    if (isPast(this.deadline) && hasInputWaiting(edit.engine.input)) this.keepWaiting();
    if (isPast(this.queueDeadline())) queue.expire();
    while (!edit.outcome) {
      if (this.task) {
        const result = this.task.advance();
        if (!result || edit.outcome) break;
        this.task = undefined;
        this.run('', result.fallback);
        continue;
      }
      const token = queue.next(this.library.lineLimit);
      if (token?.kind === 'control') return token.text;
      if (token) this.useToken(token);
      else if (isPast(this.libraryWaitsUntil)) this.endLibraryWait();
      else break;
    }
    return undefined;
  }

  /** Takes input. Returns whether it was a plain key, now echoed, that leaves nothing else to do. */
  receive(chunk: Buffer | string): boolean {
    const idle = !this.untouched && !this.task && this.libraryWaitsUntil === Infinity;
    const code = idle ? this.queue.bypass(chunk) : undefined;
    if (code === undefined) {
      this.queue.push(chunk);
      return false;
    }
    const stop = this.library.type(code);
    if (stop === Stop.Appended && this.edit.view.append(String.fromCharCode(code))) return true;
    this.edit.needsDrawing();
    this.goOnFrom(stop === Stop.Appended ? Stop.Input : stop);
    return false;
  }

  /** Runs the library until it wants more keys, a command has to wait, or the line ends. */
  run(keys: string, fallback?: Fallback): void {
    this.edit.needsDrawing(keys.length >= FLOOD);
    this.goOnFrom(this.library.run(keys, fallback || undefined));
  }

  /** Queues keys as if the person had typed them, ahead of any that wait. */
  press(keys: string): void {
    if (this.inCommand && ++this.presses > MOST_PRESSES) {
      throw codedError('ERR_INVALID_ARG_VALUE', 'a bound function keeps pressing its own keys');
    }
    this.keepUnread();
    this.queue.unshift(keys);
  }

  /** Takes back the keys that the library has not got to. */
  keepUnread(): void {
    this.queue.unshift(this.library.takeUnread());
  }

  /** Ends a command that is waiting. Returns whether there was one, in which the library is parked. */
  abandonTask(): boolean {
    const { task } = this;
    this.task = undefined;
    task?.abandon();
    return task !== undefined;
  }

  private goOnFrom(first: Stop): void {
    const { edit, library } = this;
    for (let stop = first; ;) {
      this.libraryWaitsUntil = stop === Stop.Timeout ? Date.now() + library.timeout() : Infinity;
      if (stop === Stop.Line) return edit.finish({ kind: 'line', text: library.takeLine() });
      if (stop === Stop.End) return edit.finish({ kind: 'end', byKey: true });
      this.relayOutput();
      if (edit.outcome || stop === Stop.Input || stop === Stop.Timeout) return;
      const result =
        stop === Stop.Output
          ? undefined
          : stop === Stop.TooLong
            ? this.dropFlood()
            : this.runCommand();
      if (edit.outcome) return;
      if (typeof result === 'object') {
        this.keepUnread();
        this.task = new TaskRunner(result, this.queue, () => edit.host.wake());
        return;
      }
      stop = library.run('', result || undefined);
    }
  }

  /** It was the event loop that paused, not the terminal. */
  private keepWaiting(): void {
    this.queue.keepWaiting();
    if (this.libraryWaitsUntil !== Infinity)
      this.libraryWaitsUntil = Date.now() + this.library.timeout();
  }

  private queueDeadline(): number {
    if (this.queue.isEmpty || (this.task && !this.task.wantsKey)) return Infinity;
    return this.queue.deadline(this.edit.engine.keymap.escapeTimeout);
  }

  private useToken(token: Exclude<Token, { kind: 'control' }>): void {
    const { edit } = this;
    if (this.untouched) edit.engine.showHistory(edit.settings);
    this.untouched = false;
    if (edit.outcome) return;
    if (token.kind === 'overflow') return this.refuse();
    if (edit.scenes.selected && this.replaceSelection(token.text, token.kind === 'paste')) return;
    if (token.kind === 'paste') return this.paste(token.text);
    this.run(token.text);
    if (token.final && this.libraryWaitsUntil < Infinity && !edit.outcome) this.endLibraryWait();
  }

  /** Returns whether the keys are used up. */
  private replaceSelection(keys: string, pasted: boolean): boolean {
    const { edit } = this;
    edit.scenes.selected = false;
    const eraser = pasted ? undefined : /^(?:[\x7f\b]|\x1b\[3~)/.exec(keys)?.[0];
    if (pasted || eraser || keys >= ' ') edit.replace(0, edit.state.text.length, '');
    if (eraser) this.queue.unshift(keys.slice(eraser.length));
    return eraser !== undefined;
  }

  private paste(text: string): void {
    const { edit } = this;
    if (edit.state.searching)
      this.run(text.replace(/[\x00-\x1f\x7f]/g, '').slice(0, LONGEST_PATTERN));
    else if (fits(this.library, edit.state.text, text)) edit.insert(text);
    else this.refuse();
  }

  private endLibraryWait(): void {
    this.library.expire();
    this.run('');
  }

  private runCommand(): Fallback | Task {
    const { name, count } = this.library.command();
    this.inCommand = true;
    try {
      return this.edit.engine.keymap.commandNamed(name)?.(this.edit, count);
    } finally {
      this.inCommand = false;
    }
  }

  private relayOutput(): void {
    const { edit } = this;
    const output = this.library.takeOutput();
    if (output === '') return;
    if (output.includes('\x07')) edit.host.ring();
    const listing = output.replace(/[\x07\r]/g, '').trim();
    if (listing === '' || edit.outcome) return;
    // The library believes that it has moved the cursor, so its drawing must start afresh.
    edit.view.erase();
    if (output.includes('\n')) edit.print(`${visible(listing, '\n\t')}\n`);
  }

  /** The read goes on, so that the rest of the input is not left for a shell to run. */
  private refuse(): void {
    this.edit.print(`Input dropped (ERR_LINE_TOO_LONG): ${tooLong(this.library).message}\n`);
    this.edit.host.ring();
  }

  private dropFlood(): void {
    cutToLimit(this.library);
    this.library.takeUnread();
    this.queue.discardFlood();
    this.refuse();
  }
}

function isPast(deadline: number): boolean {
  return deadline !== Infinity && Date.now() >= deadline;
}
