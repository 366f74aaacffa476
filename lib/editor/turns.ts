import type { Input } from '../terminal/streams';

/** An editor, as far as sharing the process's one library goes. */
export interface Taker {
  /** Asked to end its line for now, because another wants to read. Only a drop-in agrees. */
  stepAside?: (() => void) | undefined;
}

let terminal: { input: Input; editors: number } | undefined;
let reader: Taker | undefined;
const waiting: { taker: Taker; start: () => void }[] = [];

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

export function currentReader(): Taker | undefined {
  return reader;
}

/** Takes the turn if nobody is reading or waiting to. */
export function takeTurn(taker: Taker): boolean {
  if (reader !== taker && (reader || waiting.length > 0)) return false;
  reader = taker;
  return true;
}

/** As `takeTurn`, but ahead of those who wait, and after asking the reader to step aside. */
export function seizeTurn(taker: Taker): boolean {
  if (reader !== taker) reader?.stepAside?.();
  reader ??= taker;
  return reader === taker;
}

/** Calls `start` once it is this editor's turn. Returns the way to stop waiting. */
export function awaitTurn(taker: Taker, start: () => void): () => void {
  const place = { taker, start };
  waiting.push(place);
  if (!taker.stepAside) reader?.stepAside?.();
  passTurn();
  return () => {
    if (waiting.includes(place)) waiting.splice(waiting.indexOf(place), 1);
  };
}

export function endTurn(taker: Taker): void {
  if (reader !== taker) return;
  reader = undefined;
  passTurn();
}

/** Later, so that the editor before can finish with the terminal first. */
function passTurn(): void {
  if (waiting.length === 0) return;
  process.nextTick(() => {
    const next = reader ? undefined : waiting.shift();
    if (!next) return;
    reader = next.taker;
    next.start();
  });
}
