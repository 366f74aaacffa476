import { fstatSync } from 'node:fs';
import { codedError } from '../support/errors';
import {
  descriptorOf,
  type Input,
  isHangUp,
  readChunkSync,
  stopReading,
} from '../terminal/streams';
import { Alarm } from '../support/alarm';
import type { Engine, PendingRead } from './engine';
import { LibrarySession } from './library-session';
import { NodeSession } from './node-session';
import { PipeSession } from './pipe-session';
import type { Outcome, Session, SessionDrive, Settings } from './session';

export function aborted(signal: AbortSignal): Outcome {
  return { kind: 'error', error: codedError('ABORT_ERR', 'The read was aborted', signal.reason) };
}

/** Runs a session to its outcome, with its heartbeat. Subclasses differ in how they wait. */
abstract class Drive implements SessionDrive, PendingRead {
  abstract readonly blocking: boolean;
  protected readonly session: Session;
  private stepping = false;
  private beatAt = Infinity;

  constructor(
    protected readonly engine: Engine,
    protected readonly settings: Settings,
  ) {
    // On a terminal whose output is redirected, the terminal itself would still echo a secret.
    const editing = engine.isTerminal || (settings.mask !== undefined && engine.input.isTTY);
    if (engine.library) this.session = new LibrarySession(engine, engine.library, settings, this);
    else this.session = new (editing ? NodeSession : PipeSession)(engine, settings);
    engine.pending = this;
  }

  abstract stopReading(): () => void;

  wake(): void {
    this.step();
  }

  print(text: string): void {
    this.session.print(text);
  }

  stop(outcome: Outcome): void {
    this.session.stop(outcome);
    this.step();
  }

  protected get deadline(): number {
    return Math.min(this.session.deadline, this.beatAt);
  }

  protected afterStep(): void {}

  protected start(): void {
    const { input } = this.engine;
    this.engine.found = { raw: input.isRaw === true, flowing: input.readableFlowing === true };
    this.scheduleBeat();
    this.step(() => this.session.start());
  }

  protected step(action?: () => void): void {
    const { session } = this;
    if (this.stepping) return action?.();
    this.stepping = true;
    try {
      if (!session.outcome) action?.();
      if (!session.outcome && this.beatAt !== Infinity && Date.now() >= this.beatAt) {
        this.scheduleBeat();
        this.settings.heartbeat?.callback(this.engine.editor);
      }
      if (!session.outcome) session.advance();
    } catch (error) {
      session.stop({ kind: 'error', error });
    } finally {
      this.stepping = false;
    }
    this.afterStep();
  }

  protected deliver(chunk: ReturnType<typeof readChunkSync>): void {
    if (chunk === null) this.session.endOfInput();
    else if (chunk) this.session.receive(chunk);
  }

  protected finish(): void {
    if (this.engine.pending === this) this.engine.pending = undefined;
    this.engine.turns.end(this.engine);
  }

  private scheduleBeat(): void {
    const { heartbeat } = this.settings;
    if (heartbeat) this.beatAt = Date.now() + (heartbeat.interval ?? 1000);
  }
}

export class BlockingDrive extends Drive {
  readonly blocking = true;

  stopReading(): () => void {
    return () => {};
  }

  run(): Outcome {
    const { engine, session, settings } = this;
    try {
      if (!engine.turns.seize(engine)) {
        throw codedError('ERR_BUSY', 'readSync cannot wait for the read of another editor');
      }
      this.start();
      while (!session.outcome) {
        this.step(() => {
          if (settings.signal?.aborted) return session.stop(aborted(settings.signal));
          const chunk = readChunkSync(engine.input, this.deadline - Date.now());
          // No event tells of a resize while the loop is stopped, but its signal ends the wait.
          if (engine.library) session.resize();
          this.deliver(chunk);
        });
      }
      return session.outcome;
    } finally {
      this.finish();
    }
  }
}

const files = new WeakMap<Input, boolean>();

/** Node reads ahead in a file, which a later blocking read would overtake. A file never blocks. */
function isStandardInputFile(input: Input): boolean {
  let known = files.get(input);
  if (known === undefined) {
    known =
      descriptorOf(input) === 0 &&
      !input.isTTY &&
      input.readableFlowing === null &&
      fstatSync(0).isFile();
    files.set(input, known);
  }
  return known;
}

export class AsyncDrive extends Drive {
  readonly blocking = false;
  private readonly alarm = new Alarm(() => this.step());
  private listening = false;
  private mayListen = false;
  private stopWaiting: (() => void) | undefined;
  private done: ((outcome: Outcome) => void) | undefined;

  /** Calls `done` once, and at once if a whole line is waiting. */
  run(done: (outcome: Outcome) => void): void {
    const { engine } = this;
    this.done = done;
    this.settings.signal?.addEventListener('abort', this.onAbort);
    if (engine.turns.take(engine)) this.start();
    else this.stopWaiting = engine.turns.await(engine, () => this.start());
  }

  override print(text: string): void {
    if (this.mayListen || !this.stopWaiting) super.print(text);
    else this.engine.screen.output?.write(text);
  }

  stopReading(): () => void {
    this.mayListen = false;
    this.unlisten();
    stopReading(this.engine.input);
    return () => {
      this.mayListen = true;
    };
  }

  protected override start(): void {
    this.mayListen = true;
    super.start();
  }

  protected override afterStep(): void {
    const { session, done } = this;
    if (!done) return;
    if (session.outcome) {
      this.done = undefined;
      this.alarm.set(Infinity);
      this.unlisten();
      this.stopWaiting?.();
      this.settings.signal?.removeEventListener('abort', this.onAbort);
      this.finish();
      return done(session.outcome);
    }
    if (this.mayListen && !this.listening) this.listen();
    if (this.done) this.alarm.set(this.deadline);
  }

  private listen(): void {
    const { input, screen } = this.engine;
    if (input.readableEnded || input.destroyed) return this.onEnd();
    if (isStandardInputFile(input)) return this.readFile();
    this.listening = true;
    input
      .on('data', this.onData)
      .on('end', this.onEnd)
      .on('close', this.onEnd)
      .on('error', this.onError);
    (screen.device ?? screen.output)?.on?.('resize', this.onResize);
    input.resume();
  }

  private unlisten(): void {
    if (!this.listening) return;
    const { input, screen } = this.engine;
    this.listening = false;
    input
      .off('data', this.onData)
      .off('end', this.onEnd)
      .off('close', this.onEnd)
      .off('error', this.onError);
    (screen.device ?? screen.output)?.off?.('resize', this.onResize);
    // An input that flows with nobody listening loses what comes.
    if (!this.engine.found.flowing || input.listenerCount('data') === 0) stopReading(input);
  }

  private readFile(): void {
    this.listening = true;
    // By way of the event loop, which a long file would otherwise hold up.
    setImmediate(() => {
      this.listening = false;
      this.step(() => this.deliver(readChunkSync(this.engine.input, Infinity)));
    });
  }

  private readonly onData = (chunk: Buffer | string): void =>
    this.step(() => this.session.receive(chunk));
  private readonly onEnd = (): void => this.step(() => this.session.endOfInput());
  private readonly onResize = (): void => this.step(() => this.session.resize());
  private readonly onAbort = (): void => this.stop(aborted(this.settings.signal as AbortSignal));

  private readonly onError = (error: unknown): void =>
    isHangUp(error) ? this.onEnd() : this.stop({ kind: 'error', error });
}
