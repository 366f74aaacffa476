import type { Input } from '../terminal/streams';

/** How a read found its input, and so must leave it. */
export interface InputState {
  raw: boolean;
  flowing: boolean;
}

/** An editor, as far as taking turns goes. */
export interface Taker {
  /** Asked to end its line for now, because another wants to read. Only a drop-in agrees. */
  stepAside?: (() => void) | undefined;
  found: InputState;
}

/** Lets one editor read at a time. */
export class Turns {
  reader: Taker | undefined;
  private readonly waiting: { taker: Taker; start: () => void }[] = [];

  /** Takes the turn if nobody is reading or waiting to. */
  take(taker: Taker): boolean {
    if (this.reader !== taker && (this.reader || this.waiting.length > 0)) return false;
    this.reader = taker;
    return true;
  }

  /** As `take`, but ahead of those who wait, and after asking the reader to step aside. */
  seize(taker: Taker): boolean {
    if (this.reader !== taker) this.reader?.stepAside?.();
    this.reader ??= taker;
    return this.reader === taker;
  }

  /** Calls `start` once it is this editor's turn. Returns the way to stop waiting. */
  await(taker: Taker, start: () => void): () => void {
    const { waiting } = this;
    const place = { taker, start };
    waiting.push(place);
    if (!taker.stepAside) this.reader?.stepAside?.();
    this.pass();
    return () => {
      if (waiting.includes(place)) waiting.splice(waiting.indexOf(place), 1);
    };
  }

  end(taker: Taker): void {
    if (this.reader !== taker) return;
    this.reader = undefined;
    this.pass();
  }

  /** Later, so that the editor before can finish with the terminal first. */
  private pass(): void {
    if (this.waiting.length === 0) return;
    process.nextTick(() => {
      const next = this.reader ? undefined : this.waiting.shift();
      if (!next) return;
      this.reader = next.taker;
      next.start();
    });
  }
}

/** For the editors that the process's one library serves. */
export const libraryTurns = new Turns();

const turnsByInput = new WeakMap<Input, Turns>();

/** For the editors on an input that no library serves. */
export function turnsOn(input: Input): Turns {
  let turns = turnsByInput.get(input);
  if (!turns) turnsByInput.set(input, (turns = new Turns()));
  return turns;
}

let terminal: { input: Input; editors: number } | undefined;

/** The library serves one terminal at a time. Returns whether it may serve this one. */
export function claimTerminal(input: Input): boolean {
  terminal ??= { input, editors: 0 };
  if (terminal.input !== input) return false;
  terminal.editors++;
  return true;
}

export function releaseTerminal(): void {
  if (terminal && --terminal.editors === 0) terminal = undefined;
}
