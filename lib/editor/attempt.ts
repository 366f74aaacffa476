import type { Outcome } from '../line/settings';
import { Alarm } from '../support/alarm';
import { codedError } from '../support/errors';
import { INTERRUPT, QUIT } from '../terminal/input/special-keys';
import { isHangUp, isStandardInputFile, readChunkSync } from '../terminal/streams';
import type { EditorCore } from './core';
import { NodeReader } from './node-reader';
import type { Settings } from './options';
import { PipeReader } from './pipe-reader';
import type { Reader } from './reader';

export function aborted(signal: AbortSignal): Outcome {
  return { kind: 'error', error: codedError('ABORT_ERR', 'The read was aborted', signal.reason) };
}

/** One showing of a prompt. It ties a reader to the event loop, or for `readSync` blocks instead. */
export class Attempt {
  private readonly alarm = new Alarm(() => this.step());
  private reader: Reader | undefined;
  private outcome: Outcome | undefined;
  /** Absent in a blocking read. */
  private done: ((outcome: Outcome) => void) | undefined;
  private stopWaiting: (() => void) | undefined;
  private stepping = false;
  private listening = false;
  private finished = false;
  private beatAt = Infinity;

  constructor(
    private readonly core: EditorCore,
    private readonly settings: Settings,
  ) {
    core.noteRead((outcome) => this.stop(outcome));
  }

  /** Calls `done` once, and at once if a whole line is waiting. */
  run(done: (outcome: Outcome) => void): void {
    const { core } = this;
    const start = (): void => this.step(() => this.start());
    this.done = done;
    this.settings.signal?.addEventListener('abort', this.onAbort);
    if (core.turns.take(core)) start();
    else this.stopWaiting = core.turns.await(core, start);
  }

  runSync(): Outcome {
    const { core, settings } = this;
    this.step(() => {
      if (core.turns.seize(core)) return this.start();
      throw codedError('ERR_BUSY', 'readSync cannot wait for the read of another editor');
    });
    while (!this.outcome) {
      this.step(() => {
        if (settings.signal?.aborted) return this.onAbort();
        const chunk = readChunkSync(core.terminal.input, this.deadline - performance.now());
        // No event tells of a resize while the loop is stopped, but its signal ends the wait.
        if (core.engine) this.resize();
        this.deliver(chunk);
      });
    }
    return this.outcome;
  }

  private get deadline(): number {
    return Math.min(this.reader?.deadline ?? Infinity, this.beatAt);
  }

  private start(): void {
    const { core, settings } = this;
    const { engine, terminal } = core;
    const prompt = core.promptFor(settings);
    // A prompt function may have closed the editor.
    if (this.outcome) return;
    // On a terminal whose output is redirected, the terminal itself would still echo a secret.
    const edits =
      terminal.isTerminal || (settings.mask !== undefined && terminal.input.isTTY === true);
    const host = {
      blocking: !this.done,
      printsAbove: settings.display?.printAbove !== false,
      wake: () => this.step(),
    };
    if (engine) this.reader = core.openEdit(settings, prompt, host);
    else if (edits) this.reader = new NodeReader(core, settings, prompt, host);
    else this.reader = new PipeReader(terminal, settings, prompt);
    // So may a handler for errors of the history file.
    if (this.outcome) return this.reader.stop(this.outcome);
    terminal.take(edits, engine && settings.display?.title);
    terminal.bracketPastes(engine?.isOn('enable-bracketed-paste') === true);
    this.scheduleBeat();
    this.exportSize();
    this.reader.start();
  }

  private step(action?: () => void): void {
    if (this.stepping) return action?.();
    this.stepping = true;
    try {
      if (!this.outcome) action?.();
      if (!this.outcome) this.advance();
    } catch (error) {
      this.stop({ kind: 'error', error });
    } finally {
      this.stepping = false;
    }
    this.outcome = this.reader?.outcome ?? this.outcome;
    if (this.outcome) return this.finish(this.outcome);
    if (!this.done || !this.reader) return;
    this.alarm.set(this.deadline);
    if (!this.listening) this.listen();
  }

  private advance(): void {
    const { reader } = this;
    if (this.beatAt !== Infinity && performance.now() >= this.beatAt && !reader?.outcome) {
      this.scheduleBeat();
      this.settings.heartbeat?.callback();
    }
    for (let control; (control = reader?.advance());) {
      if (control !== INTERRUPT) {
        this.core.terminal[control === QUIT ? 'quit' : 'suspend']();
        this.exportSize();
        continue;
      }
      const error = codedError('ERR_INTERRUPTED', 'The read was interrupted by Ctrl-C');
      const outcome = { kind: 'error', error } as const;
      reader?.stop(outcome, this.settings.ending?.(outcome) ?? '^C\r\n');
    }
  }

  private stop(outcome: Outcome): void {
    this.reader?.stop(outcome, '\r\n');
    this.outcome ??= outcome;
    // At once, since a callback that closes the editor may go on to use the terminal.
    if (this.reader) this.core.terminal.giveBack();
    this.step();
  }

  private finish(outcome: Outcome): void {
    const { core, done, reader } = this;
    if (this.finished) return;
    this.finished = true;
    this.alarm.set(Infinity);
    this.stopWaiting?.();
    this.settings.signal?.removeEventListener('abort', this.onAbort);
    core.noteLast(reader?.last.text ?? core.last.text);
    core.terminal.giveBack();
    if (reader && this.settings.ending?.(outcome) === '') core.terminal.above.noteOpenRow();
    core.noteRead();
    core.turns.end(core);
    done?.(outcome);
  }

  private listen(): void {
    const { terminal } = this.core;
    const end = (): void => this.step(() => this.deliver(null));
    this.listening = true;
    if (terminal.input.readableEnded || terminal.input.destroyed) return end();
    if (isStandardInputFile(terminal.input)) return this.readFile();
    terminal.listen({
      data: (chunk: Buffer | string) => this.step(() => this.deliver(chunk)),
      end,
      close: end,
      error: (error: unknown) => (isHangUp(error) ? end() : this.stop({ kind: 'error', error })),
      resize: () => this.step(() => this.resize()),
    });
  }

  /** By way of the event loop, which a long file would otherwise hold up. */
  private readFile(): void {
    setImmediate(() => {
      this.listening = false;
      this.step(() => this.deliver(readChunkSync(this.core.terminal.input, Infinity)));
    });
  }

  private deliver(chunk: ReturnType<typeof readChunkSync>): void {
    if (chunk === null) this.reader?.endOfInput();
    else if (chunk) this.reader?.receive(chunk);
  }

  private resize(): void {
    this.reader?.resize();
    this.exportSize();
  }

  private exportSize(): void {
    if (!this.settings.display?.exportSize || !this.core.engine) return;
    const { columns, rows } = this.core.terminal.screen.size();
    Object.assign(process.env, { COLUMNS: String(columns), LINES: String(rows) });
  }

  private scheduleBeat(): void {
    const { heartbeat } = this.settings;
    if (heartbeat) this.beatAt = performance.now() + (heartbeat.interval ?? 1000);
  }

  private readonly onAbort = (): void => this.stop(aborted(this.settings.signal as AbortSignal));
}
