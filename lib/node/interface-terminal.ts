import type { Engine } from '../editor/engine';
import type { InputState } from '../editor/turns';
import { BRACKETED_PASTE } from '../terminal/modes';
import { type Output, terminalDescriptorOf } from '../terminal/streams';
import { KeySource } from './key-source';
import { isOverridden, type NodeInterface } from './node-internals';

/** The colour sequence that makes what follows invisible. */
const CONCEAL = /\x1b\[(?:\d+;)*0?8m/;

/** An Interface's streams: their modes, and how much the program has to do with them itself. */
export class InterfaceTerminal {
  readonly keys: KeySource;
  private raw = true;
  /** The output is a terminal or a socket, with nothing in between. */
  private readonly isDirect: boolean;
  /** What printing above the line has put in place of the output's `write`. */
  private tappedWrite: unknown;
  /** The prompt last looked at, since this is asked for every key. */
  private judged = { prompt: '', conceals: false };

  constructor(
    private readonly rl: NodeInterface,
    private readonly engine: Engine,
    takeChunk: (chunk: Buffer | string) => void,
  ) {
    const { input, output } = rl;
    this.isDirect =
      output === (input as unknown) || terminalDescriptorOf(output ?? undefined) !== undefined;
    this.keys = new KeySource(rl, () => this.isAway, takeChunk);
    engine.modes.noteRaw(true);
  }

  /** Whether another editor is reading. */
  get isAway(): boolean {
    const { reader } = this.engine.turns;
    return reader !== undefined && reader !== this.engine;
  }

  /**
   * Whether the program filters or paints over what is drawn, as every way of hiding a password
   * does. It has been written against Node's drawing, and is safe only with exactly that.
   */
  get programDraws(): boolean {
    const { rl } = this;
    return (
      !this.isDirect ||
      rl.output !== this.engine.screen.output ||
      this.isWriteReplaced ||
      isOverridden(rl, '_writeToOutput') ||
      isOverridden(rl, '_refreshLine') ||
      this.keys.isOverheard ||
      this.conceals(String(rl.getPrompt()))
    );
  }

  /** Runs `install`, whose replacing of `write` is not to be taken for the program's. */
  tap<Result>(install: () => Result): Result {
    const wasReplaced = this.isWriteReplaced;
    const result = install();
    if (!wasReplaced) this.tappedWrite = this.ownWrite;
    return result;
  }

  /** While another editor reads, the Interface's wishes are for when that read is over. */
  deferToReader(state: Partial<InputState>): boolean {
    if (this.isAway) Object.assign(this.engine.turns.reader?.found ?? {}, state);
    return this.isAway;
  }

  noteRaw(raw: boolean): void {
    this.raw = raw;
    this.engine.modes.noteRaw(raw);
    this.updatePasteMode();
  }

  /** Off between lines, for a child process; and the markers would hide Enter from a listener. */
  updatePasteMode(): void {
    const { edit, modes, terminalIsLent } = this.engine;
    if (this.isAway || terminalIsLent) return;
    const wanted = edit && this.raw && !this.rl.paused && !this.keys.isOverheard;
    modes.set(BRACKETED_PASTE, Boolean(wanted && edit.library.isOn('enable-bracketed-paste')));
  }

  /** Hands the terminal to a child process. Returns the way to take it back. */
  lend(): () => void {
    const { engine } = this;
    this.rl.input.pause();
    engine.modes.clear();
    engine.modes.setRaw(false);
    engine.terminalIsLent = true;
    return () => {
      engine.terminalIsLent = false;
      if (!engine.closed) this.reclaim();
    };
  }

  reclaim(): void {
    this.engine.modes.setRaw(this.raw);
    this.updatePasteMode();
    if (!this.rl.paused) this.rl.input.resume();
  }

  release(): void {
    this.keys.release();
    this.engine.modes.noteRaw(false);
  }

  private conceals(prompt: string): boolean {
    if (prompt !== this.judged.prompt) this.judged = { prompt, conceals: CONCEAL.test(prompt) };
    return this.judged.conceals;
  }

  private get ownWrite(): unknown {
    const output: Partial<Output> = this.rl.output ?? {};
    return Object.hasOwn(output, 'write') ? output.write : undefined;
  }

  /** A mute that has been undone by assignment leaves the inherited method as an own one. */
  private get isWriteReplaced(): boolean {
    const write = this.ownWrite;
    if (write === undefined || write === this.tappedWrite) return false;
    return write !== (Object.getPrototypeOf(this.rl.output) as Partial<Output> | null)?.write;
  }
}
