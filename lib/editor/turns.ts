import type { Input } from '../terminal/streams';

/** An editor, as far as taking turns goes. */
export interface Taker {
  /** Only a drop-in's editor has one: it ends its line for now when another wants to read. */
  readonly adapter?: { stepAside(): void } | undefined;
}

/** Lets one editor read at a time. */
export class Turns {
  private current: Taker | undefined;
  private readonly waiting: { taker: Taker; start: () => void }[] = [];

  /** Whether an editor other than this one is reading. */
  excludes(taker: Taker): boolean {
    return this.current !== undefined && this.current !== taker;
  }

  /** Takes the turn if nobody is reading or waiting to. */
  take(taker: Taker): boolean {
    if (this.current !== taker && (this.current || this.waiting.length > 0)) return false;
    this.current = taker;
    return true;
  }

  /** As `take`, but ahead of those who wait, and after asking the reader to step aside. */
  seize(taker: Taker): boolean {
    if (this.current !== taker) this.current?.adapter?.stepAside();
    this.current ??= taker;
    return this.current === taker;
  }

  /** Calls `start` once it is this editor's turn. Returns the way to stop waiting. */
  await(taker: Taker, start: () => void): () => void {
    const { waiting } = this;
    const place = { taker, start };
    waiting.push(place);
    if (!taker.adapter) this.current?.adapter?.stepAside();
    this.pass();
    return () => {
      if (waiting.includes(place)) waiting.splice(waiting.indexOf(place), 1);
    };
  }

  end(taker: Taker): void {
    if (this.current !== taker) return;
    this.current = undefined;
    this.pass();
  }

  /** Later, so that the editor before can finish with the terminal first. */
  private pass(): void {
    if (this.waiting.length === 0) return;
    process.nextTick(() => {
      const next = this.current ? undefined : this.waiting.shift();
      if (!next) return;
      this.current = next.taker;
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

let claim: { input: Input; editors: number } | undefined;

/** The library serves one terminal at a time. */
export function isLibraryFree(input: Input): boolean {
  return !claim?.editors || claim.input === input || claim.input.destroyed === true;
}

/** Returns the way to let go. */
export function claimLibrary(input: Input): () => void {
  const own = (claim = claim?.input === input ? claim : { input, editors: 0 });
  own.editors++;
  return () => void own.editors--;
}
