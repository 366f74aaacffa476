// For a LineEditor or the Python module, a chunk of input arrives here and is handed to the line.
import { Edit } from '../line/edit';
import type { Outcome } from '../line/settings';
import { isPast } from '../support/clock';
import { codedError } from '../support/errors';
import { INTERRUPT, QUIT } from '../terminal/input/special-keys';
import { isHangUp, isStandardInputFile, readChunkSync } from '../terminal/streams';
import type { EditorCore } from './core';
import { type Settings, withChanges } from './options';
import { PipeLine } from './pipe-line';
import { type Reader, ReadLoop } from './read-loop';

export function aborted(signal: AbortSignal): Outcome {
  return { kind: 'error', error: codedError('ABORT_ERR', 'The read was aborted', signal.reason) };
}

/** Owns one pending read: its use of the terminal, its heartbeat, and its draft while preempted. */
export class PendingRead implements Reader {
  readonly isPolite = false;
  private readonly loop: ReadLoop;
  private line: Edit | PipeLine | undefined;
  private outcome: Outcome | undefined;
  /** The callback for the outcome. A blocking read has none. */
  private done: ((outcome: Outcome) => void) | undefined;
  private listening = false;
  private finished = false;
  private beatAt = Infinity;

  constructor(
    private readonly core: EditorCore,
    private settings: Settings,
  ) {
    this.loop = new ReadLoop(core, core.turns, this);
    core.reads.add(this.stop);
  }

  /** Starts the read, and calls `done` once: synchronously, if a whole line is waiting. */
  run(done: (outcome: Outcome) => void): void {
    const { loop, settings } = this;
    this.done = done;
    settings.signal?.addEventListener('abort', this.onAbort);
    if (settings.preempt ? loop.seizeTurn(true) : loop.takeTurn()) this.start();
    else loop.awaitTurn(this.start, settings.preempt ? 'first' : 'last');
  }

  runSync(): Outcome {
    const { core, settings } = this;
    if (this.loop.seizeTurn(settings.preempt === true)) this.start();
    else
      this.fail(
        codedError(
          'ERR_BUSY',
          'readSync is unavailable: another read is in progress, and a blocking read cannot wait for it',
        ),
      );
    while (!this.outcome) {
      this.act(() => {
        if (settings.signal?.aborted) return this.onAbort();
        const chunk = readChunkSync(core.terminal.input, this.deadline - performance.now());
        // No resize event fires while the event loop is blocked, but SIGWINCH ends the wait.
        this.resize();
        this.deliver(chunk);
      });
    }
    return this.outcome;
  }

  step(): false {
    this.guarded(() => {
      const { line, core, settings } = this;
      if (line && !line.outcome && isPast(this.beatAt)) {
        this.scheduleBeat();
        settings.heartbeat?.callback();
      }
      for (let control; (control = line?.advance());) {
        if (control === INTERRUPT) return this.interrupt();
        core.terminal[control === QUIT ? 'quit' : 'suspend']();
        this.exportSize();
      }
    });
    return false;
  }

  afterSteps(): number {
    this.outcome = this.line?.outcome ?? this.outcome;
    if (this.outcome) this.finish(this.outcome);
    if (this.outcome || !this.done || !this.line) return Infinity;
    if (!this.listening) this.listen();
    return this.finished ? Infinity : this.deadline;
  }

  stepAside(): void {
    const { line, settings } = this;
    // A blocking read cannot step aside, since it could never get its turn back.
    if (!this.done || line?.outcome) return;
    this.line = undefined;
    if (line instanceof Edit) {
      line.abandonPending();
      const { text, cursor } = line.state;
      const mode = line.engine.inViCommandMode()
        ? 'vi-command'
        : settings.mode === 'vi-command'
          ? 'vi'
          : settings.mode;
      this.settings = withChanges(settings, {
        initial: text,
        cursor,
        mode,
        selected: false,
        resumes: true,
      });
    }
    this.loop.hold(() => line?.withdraw());
    this.listening = false;
    this.core.terminal.giveBack();
    this.loop.endTurn();
    this.loop.awaitTurn(this.start, 'first');
  }

  private get deadline(): number {
    return Math.min(this.line?.deadline ?? Infinity, this.beatAt);
  }

  private readonly start = (): void =>
    this.act(() => {
      const { core, settings } = this;
      const { terminal } = core;
      const prompt = core.promptFor(settings);
      // A prompt function may have closed the editor.
      if (this.outcome) return;
      const printsAbove = terminal.isTerminal && settings.display?.printAbove !== false;
      const host = { blocking: !this.done, printsAbove, wake: this.loop.wake };
      const edits = terminal.isTerminal || settings.echo !== undefined;
      const line = edits
        ? core.openEdit(settings, prompt, host)
        : new PipeLine(terminal, settings, prompt);
      this.line = line;
      // The `onError` callback of the history may have closed the editor too.
      if (this.outcome) return line.stop(this.outcome);
      terminal.take(edits, terminal.isTerminal ? settings.display?.title : undefined);
      terminal.bracketPastes(terminal.isTerminal && core.engine.isOn('enable-bracketed-paste'));
      this.scheduleBeat();
      this.exportSize();
      line.start();
    });

  private act(action: () => void): void {
    this.loop.hold(() => this.guarded(action));
    this.loop.wake();
  }

  private guarded(action: () => void): void {
    try {
      if (!this.outcome) action();
    } catch (error) {
      this.fail(error);
    }
  }

  private interrupt(): void {
    const error = codedError('ERR_INTERRUPTED', 'The read was interrupted by Ctrl-C');
    const outcome = { kind: 'error', error } as const;
    this.line?.stop(outcome, this.settings.ending?.(outcome) ?? '^C\r\n');
  }

  private fail(error: unknown): void {
    this.stop({ kind: 'error', error });
  }

  private readonly stop = (outcome: Outcome): void => {
    if (this.finished) return;
    this.line?.stop(outcome, '\r\n');
    this.outcome ??= outcome;
    // The terminal is restored now, since a callback that closes the editor may use it next.
    if (this.line && !this.finished) this.core.terminal.giveBack();
    this.loop.wake();
  };

  private finish(outcome: Outcome): void {
    const { core, line, settings } = this;
    if (this.finished) return;
    this.finished = true;
    settings.signal?.removeEventListener('abort', this.onAbort);
    const draft = settings.resumes && settings.mask === undefined ? settings.initial : undefined;
    core.noteLast(line?.last.text ?? draft ?? core.last.text);
    if (line) core.terminal.giveBack();
    if (line && settings.ending?.(outcome) === '') core.terminal.above.noteOpenRow();
    core.reads.delete(this.stop);
    this.loop.stop();
    this.done?.(outcome);
  }

  private listen(): void {
    const { terminal } = this.core;
    const end = (): void => this.act(() => this.deliver(null));
    this.listening = true;
    if (terminal.input.readableEnded || terminal.input.destroyed) return end();
    if (isStandardInputFile(terminal.input)) return this.readFile();
    terminal.listen({
      data: (chunk: Buffer | string) => this.act(() => this.deliver(chunk)),
      end,
      close: end,
      error: (error: unknown) => (isHangUp(error) ? end() : this.fail(error)),
      resize: () => this.act(() => this.resize()),
    });
  }

  /** Reads one chunk per turn of the event loop, so that a long file does not block it. */
  private readFile(): void {
    setImmediate(() => {
      this.listening = false;
      if (this.line)
        this.act(() => this.deliver(readChunkSync(this.core.terminal.input, Infinity)));
    });
  }

  private deliver(chunk: ReturnType<typeof readChunkSync>): void {
    if (chunk === null) this.line?.endOfInput();
    else if (chunk) this.line?.receive(chunk);
  }

  private resize(): void {
    if (this.line instanceof Edit) this.line.resize();
    this.exportSize();
  }

  private exportSize(): void {
    const { terminal } = this.core;
    if (!this.settings.display?.exportSize || !terminal.isTerminal) return;
    const { columns, rows } = terminal.screen.size();
    Object.assign(process.env, { COLUMNS: String(columns), LINES: String(rows) });
  }

  private scheduleBeat(): void {
    const { heartbeat } = this.settings;
    if (heartbeat) this.beatAt = performance.now() + (heartbeat.interval ?? 1000);
  }

  private readonly onAbort = (): void => this.stop(aborted(this.settings.signal as AbortSignal));
}
