// A key is taken from the terminal's queue here, and given to the menu or the engine.
import { Stop } from '../native/addon';
import { wrongResult } from '../support/check';
import { isPast } from '../support/clock';
import { codedError } from '../support/errors';
import type { KeyQueue, Token } from '../terminal/input/key-queue';
import { END_OF_INPUT } from '../terminal/input/special-keys';
import { firstKey } from '../terminal/sequences';
import { hasInputWaiting } from '../terminal/streams';
import { runBuiltInCommand } from './commands';
import { runTextCommand } from './commands/text';
import { Menu } from './completion/menu';
import { offerMatches, showListed } from './completion/offer';
import { adjustIndentation, yieldIndentation } from './indentation';
import { KeyWaits } from './key-waits';
import { LibraryOutput } from './library-output';
import { Line } from './line';
import { cutToLimit, fits, tooLong } from './line-limit';
import type { Outcome } from './settings';
import { type NextCommand, nextTurn, type Task, TaskRunner } from './task';

/** After this much input at once more is likely to follow, so drawing waits for a pause. */
const FLOOD = 1024;
/** A search takes at most this many characters of a paste. */
const LONGEST_PATTERN = 256;
/** If commands press keys more often than this in one go, they are taken to be in a loop. */
const MOST_PRESSES = 10_000;

/** Returns whether the last of these keys is a character or Backspace, and not a command. */
function isTyping(keys: string): boolean {
  const last = keys.slice(Math.max(keys.lastIndexOf('\x1b'), 0));
  const isCommand = last[0] === '\x1b' && last.length <= Math.max(firstKey(last).length, 2);
  return !isCommand && /[^\x00-\x07\x09-\x1f]$/.test(keys);
}

/** Owns the keys of one line. It feeds them to the engine, and runs the commands at which that stops. */
export class Edit extends Line {
  private readonly queue: KeyQueue = this.terminal.keys;
  private readonly output = new LibraryOutput(this);
  private readonly menu = new Menu(this, (error) => this.fail(error));
  private readonly waits = new KeyWaits(
    this.engine,
    this.queue,
    this.settings.escapeLasts,
    () => this.takesEscape,
  );
  private final = { text: '', cursor: 0, onFreshRow: false };
  private task: TaskRunner | undefined;
  private inCommand = false;
  /** Whether the engine has had no key yet, so its history can still be replaced. */
  private untouched = true;
  private inputHasEnded = false;
  private presses = 0;

  /** The line as it ended, and whether the cursor is already on the row after it. */
  get last(): Readonly<Edit['final']> {
    return this.final;
  }

  /** When `advance` is due even without input, as a `performance.now()`. */
  get deadline(): number {
    return this.engine.isLoadingHistory
      ? 0
      : Math.min(this.keyDeadline(), this.drawAt, this.task ? Infinity : this.menu.askAt);
  }

  /** Whether a command is running or waiting. */
  get isBusy(): boolean {
    return this.inCommand || this.task !== undefined;
  }

  /** Inserts the initial text and shows the prompt. */
  start(): void {
    this.terminal.above.attach(this, this.host.printsAbove);
    this.guarded(() => {
      const { initial = '', cursor = 'end', beforePrompt, afterPrompt } = this.settings;
      this.insert(initial);
      if (cursor !== 'end') this.moveTo(cursor === 'start' ? 0 : cursor);
      beforePrompt?.();
      if (afterPrompt) this.draw();
      if (!this.outcome) afterPrompt?.();
      if (this.outcome) return;
      if (this.host.startsInCommandMode) this.engine.setViCommandMode(true);
      if (this.host.startsInCommandMode && this.settings.resumes) this.moveTo(Number(cursor));
      this.run('');
      this.draw();
    });
  }

  /** Takes input. Returns whether `advance` is needed, which it is not after a plain typed key. */
  receive(chunk: Buffer | string): boolean {
    const busy =
      this.outcome || this.advancing || this.untouched || this.task || this.memory.indentation.bare;
    const code =
      busy || this.menu.followsKeys || this.deadline !== Infinity
        ? undefined
        : this.queue.bypass(chunk);
    if (code === undefined) this.queue.tokenizer.push(chunk, this.settings.isTextTab);
    let echoed = false;
    if (code !== undefined) this.guarded(() => (echoed = this.type(code)));
    return !echoed;
  }

  /** Uses the keys in the queue. Stops at a control key such as Ctrl-C, and returns it. */
  advance(): string | undefined {
    let control: string | undefined;
    this.guarded(() => {
      const asks = isPast(this.menu.askAt);
      control = this.useKeys();
      if (control) this.menu.close();
      // A key is drawn, and any waiting keys are used, before the completer is called.
      if (
        asks &&
        !this.outcome &&
        !this.task &&
        this.drawAt === Infinity &&
        !hasInputWaiting(this.terminal.input)
      )
        this.menu.ask();
      if (control || this.drawAt === 0 || isPast(this.drawAt)) this.draw();
      const keysWait =
        control ||
        this.engine.isLoadingHistory ||
        (this.task && !this.task.wantsKey && !this.queue.isEmpty);
      if (this.inputHasEnded && !keysWait) this.stop({ kind: 'end' }, '\r\n');
    });
    return this.outcome ? undefined : control;
  }

  /** Ends the line, once the keys that came before have been used. */
  endOfInput(): void {
    // A terminal that has hung up cannot be written to.
    if (this.terminal.isDevice) return this.stop({ kind: 'end' });
    this.inputHasEnded = true;
    this.queue.tokenizer.expire();
  }

  /** Shows the line as it is now, without using any keys. */
  drawNow(): void {
    this.guarded(() => this.draw());
  }

  /** Queues keys as if the user had typed them, ahead of any that wait. */
  press(keys: string): void {
    if (this.inCommand && ++this.presses > MOST_PRESSES) {
      throw codedError(
        'ERR_INVALID_ARG_VALUE',
        'keys.press is in a loop: a bound function keeps pressing its own keys',
      );
    }
    this.keepUnread();
    this.queue.press(keys, 'first');
    this.changed();
  }

  /** Drops a search, a count, a half-typed command or a pending completion. */
  abandonPending(): void {
    this.guarded(() => {
      if (this.abandonTask()) this.run('');
      if (!this.outcome) this.engine.abortPendingCommand();
    });
    this.changed();
  }

  /** Ends the line and takes it off the screen, so that another can be read in its place. */
  withdraw(): void {
    this.terminal.above.makeRoom();
    this.stop({ kind: 'end' });
  }

  /** Calls one of the program's functions. If it is async and fails later, the read fails then. */
  callProgram(action: () => unknown): void {
    const result = action();
    if (!(result instanceof Promise)) return;
    result.catch((error: unknown) => {
      if (this.outcome) throw error;
      this.fail(error);
    });
  }

  /** Ends the line because a callback has thrown. The terminal is restored and the text is kept. */
  fail(error: unknown): void {
    const outcome = { kind: 'error', error } as const;
    this.stop(outcome, this.endingAfter(outcome));
  }

  /**
   * Ends the line from outside. It stays on the screen with `ending` after it; without an ending
   * the screen is not touched.
   */
  stop(outcome: Outcome, ending?: string): void {
    if (this.outcome) return;
    this.engine.abortPendingCommand();
    const { text, cursor } = this.state;
    this.result = outcome;
    this.engine.cancel();
    this.release(text, cursor, ending);
  }

  private endingAfter(outcome: Outcome): string | undefined {
    return this.settings.ending ? this.settings.ending(outcome) : '\r\n';
  }

  /** Is called when the engine has ended the line. `text` is undefined for Ctrl-D. */
  private finish(text: string | undefined): void {
    this.result = text === undefined ? { kind: 'end', byKey: true } : { kind: 'line', text };
    const cursor = text === this.entered?.text ? this.entered?.cursor : text?.length;
    this.release(text ?? '', cursor ?? 0, this.endingAfter(this.result));
  }

  private release(text: string, cursor: number, ending: string | undefined): void {
    this.keepUnread();
    if (this.settings.mask === undefined) this.final = { text, cursor, onFreshRow: false };
    else this.queue.tokenizer.discardPaste();
    this.engine.takeOutput();
    this.host.ended();
    try {
      this.view.end();
      this.abandonTask();
      this.menu.close();
      if (ending === undefined) return;
      if (this.settings.eraseWhenDone) return this.terminal.above.makeRoom();
      this.final.onFreshRow = this.leaveOnScreen(this.settings.shownAfterEnter?.(text) ?? text);
      if (!this.final.onFreshRow || ending !== '\r\n') this.terminal.screen.write(ending);
    } finally {
      this.terminal.above.detach();
      if (!this.advancing) this.host.wake();
    }
  }

  private guarded(work: () => void): void {
    if (this.outcome || this.advancing) return;
    this.advancing = true;
    try {
      work();
    } catch (error) {
      this.fail(error);
    } finally {
      this.advancing = false;
    }
  }

  private draw(): void {
    if (!this.outcome && !this.terminal.isLent) {
      this.output.dropAnswered();
      if (this.menu.followsKeys) this.menu.follow(false);
      this.view.draw();
    }
    // This is reset after drawing, or a prompt function that prints would cause endless redraws.
    this.drawAt = Infinity;
  }

  private useKeys(): string | undefined {
    const { queue, waits } = this;
    // It may start to load a history again, which must end before the key is taken.
    if (this.untouched && !queue.isEmpty && !this.engine.isLoadingHistory)
      this.host.beforeFirstKey();
    if (this.outcome) return undefined;
    // Keys wait for the whole of a large history, so that Up and Ctrl-R reach all of it.
    if (this.engine.loadMoreHistory()) return undefined;
    this.presses = 0;
    this.output.dropAnswered();
    if (isPast(this.keyDeadline()) && hasInputWaiting(this.terminal.input)) waits.startAfresh();
    if (isPast(this.queueDeadline())) queue.tokenizer.expire();
    while (!this.outcome) {
      if (this.task) {
        const result = this.task.advance();
        if (!result || this.outcome) break;
        this.task = undefined;
        this.run('', result.next);
        // A program that watches the drawing must see the command's result before the queued keys.
        if (this.settings.echo?.()) this.draw();
        continue;
      }
      if (isPast(waits.ofEscape)) this.endEscape();
      const token = queue.next({
        endKeyIsControl: this.settings.takesEndKey?.(),
        singleKey: this.menu.isActive,
      });
      if (token?.kind === 'control') return token.text;
      this.untouched &&= !token;
      if (token) this.useToken(token);
      else if (isPast(waits.ofLibrary)) this.endLibraryWait();
      else break;
    }
    return undefined;
  }

  /**
   * Runs one plain key by the fast path. Returns true if it is drawn and nothing else is needed.
   */
  private type(code: number): boolean {
    const stop = this.engine.type(code);
    if (stop === Stop.Appended && this.view.append(String.fromCharCode(code))) return true;
    this.needsDrawing();
    this.answerStops(stop === Stop.Appended ? Stop.Input : stop);
    return false;
  }

  /** Runs the engine until it needs more keys, a command has to wait, or the line ends. */
  private run(keys: string, next?: NextCommand): void {
    this.needsDrawing(keys.length >= FLOOD);
    this.answerStops(this.engine.run(keys, next || undefined));
  }

  private answerStops(first: Stop): void {
    const { engine } = this;
    for (let stop = first; ;) {
      this.waits.noteLibrary(stop === Stop.Timeout);
      if (stop === Stop.Line) return this.finish(engine.takeLine());
      if (stop === Stop.End) return this.finish(undefined);
      // GNU readline has begun to move below the line, but the package shows this list.
      if (stop === Stop.List) engine.takeOutput();
      this.output.relay();
      if (this.outcome || stop === Stop.Input || stop === Stop.Timeout) return;
      const result = this.answer(stop);
      if (this.outcome) return;
      if (typeof result === 'object') {
        this.keepUnread();
        this.task = new TaskRunner(result, this.queue, () => this.host.wake());
        return;
      }
      stop = engine.run('', result || undefined);
    }
  }

  private answer(stop: Stop): NextCommand | Task {
    const { name, count, isTextCommand } = this.engine.command();
    if (stop === Stop.TooLong) return this.dropFlood();
    if (stop === Stop.Output) return undefined;
    if (stop === Stop.Busy) return this.host.blocking ? undefined : nextTurn();
    if (stop === Stop.List) return showListed(this, count);
    if (stop === Stop.Complete) {
      this.output.expectList();
      return offerMatches(this, String.fromCharCode(count));
    }
    adjustIndentation(this);
    if (isTextCommand) return runTextCommand(this, name);
    this.inCommand = true;
    try {
      const own = this.host.commandNamed(name);
      return own
        ? this.callProgram(() => own(count))
        : runBuiltInCommand(this, this.menu, name, count);
    } finally {
      this.inCommand = false;
    }
  }

  private useToken(token: Exclude<Token, { kind: 'control' }>): void {
    this.waits.noteEscape(false);
    if (token.kind === 'overflow') return this.reportTooLong();
    if (token.kind === 'retraction') return this.endEscape();
    if (token.kind === 'keys' && token.final && this.takesEscape) return this.useEscape(token.text);
    if (token.kind === 'keys' && this.menu.isActive && this.menu.press(token.text)) return;
    if (token.kind === 'end-key' && this.state.text === '' && !this.engine.isNested)
      return token.ends ? this.run(END_OF_INPUT) : this.ring();
    if (this.scenes.deselect() && this.replaceSelection(token.text, token.kind === 'paste')) return;
    yieldIndentation(this, token.text, token.kind === 'paste');
    if (token.kind === 'paste') return this.paste(token.text);
    this.run(token.text);
    if (this.memory.indentation.bare && !this.outcome && !this.task && !this.engine.isNested)
      adjustIndentation(this);
    if (this.menu.followsKeys && !this.outcome && !this.task)
      this.menu.follow(isTyping(token.text));
    if (token.kind !== 'keys' || !token.final || this.outcome) return;
    if (this.waits.ofLibrary < Infinity) this.endLibraryWait();
    this.waits.noteEscape(true);
  }

  /** Whether a lone ESC would go to the menu or to `onEscape`, and not to the engine. */
  private get takesEscape(): boolean {
    const { engine } = this;
    if (this.outcome || !(this.menu.isOpen || this.settings.onEscape) || engine.isNested)
      return false;
    const leavesInsertMode = engine.variable('editing-mode') === 'vi' && !engine.inViCommandMode();
    return this.menu.isOpen || !leavesInsertMode;
  }

  /**
   * Handles keys that end in a lone ESC. Earlier keys run first, since they may change its meaning.
   */
  private useEscape(keys: string): void {
    if (keys.length > 1) {
      this.queue.unshift('\x1b', true);
      return this.queue.unshift(keys.slice(0, -1));
    }
    const wasOpen = this.menu.isOpen;
    this.menu.close();
    if (!wasOpen) this.callProgram(() => this.settings.onEscape?.());
  }

  /** Deletes the selected text if the keys replace it. Returns whether the keys are used up. */
  private replaceSelection(keys: string, pasted: boolean): boolean {
    const eraser = pasted ? undefined : /^(?:[\x7f\b]|\x1b\[3~)/.exec(keys)?.[0];
    if (pasted || eraser || keys >= ' ') this.replace(0, this.state.text.length, '');
    if (eraser) this.queue.unshift(keys.slice(eraser.length));
    return eraser !== undefined;
  }

  private paste(pasted: string): void {
    if (this.state.searching)
      return this.run(pasted.replace(/[\x00-\x1f\x7f]/g, '').slice(0, LONGEST_PATTERN));
    const text: unknown = this.settings.onPaste?.(pasted) ?? pasted;
    if (typeof text !== 'string' || text.includes('\0'))
      throw wrongResult('onPaste', 'a string without NUL, or nothing', text);
    if (this.outcome) return;
    if (!fits(this.engine, this.state.text, text)) return this.reportTooLong();
    this.engine.abortPendingCommand();
    const { cursor } = this.state;
    // Pasted text keeps its own indentation.
    this.memory.indentation.bare = undefined;
    this.insert(text);
    this.lastPaste = text;
    this.engine.setMark(cursor, true);
  }

  /** Reports input that is too long. The read continues, so that no shell runs the rest of it. */
  private reportTooLong(): void {
    const { message } = tooLong(this.engine);
    this.terminal.above.print(`Input dropped (ERR_LINE_TOO_LONG): ${message}\n`);
    this.ring();
  }

  private dropFlood(): void {
    cutToLimit(this.engine);
    this.engine.takeUnread();
    this.queue.discardFlood();
    this.reportTooLong();
  }

  /** Moves the keys that the engine has not read back to the queue. */
  private keepUnread(): void {
    this.queue.unshift(this.engine.takeUnread());
  }

  /**
   * Abandons a waiting command. Returns whether there was one, in which case the engine is still
   * parked.
   */
  private abandonTask(): boolean {
    const { task } = this;
    this.task = undefined;
    task?.abandon();
    return task !== undefined;
  }

  private keyDeadline(): number {
    const wait = this.task?.deadline ?? Math.min(this.waits.ofLibrary, this.waits.ofEscape);
    return Math.min(this.queueDeadline(), wait);
  }

  private queueDeadline(): number {
    return this.task && !this.task.wantsKey ? Infinity : this.waits.ofQueue;
  }

  private endLibraryWait(): void {
    this.engine.expire();
    this.run('');
  }

  private endEscape(): void {
    this.waits.noteEscape(false);
    this.engine.abortPendingCommand();
    this.needsDrawing();
  }
}
