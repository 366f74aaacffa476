import { watchForeignOutput } from '../terminal/foreign-output';
import type { Engine } from './engine';

/** Writes that wait while a child process has the screen. */
const held = new WeakMap<Engine, (() => void)[]>();

/** Shows the program's output above `engine`'s line. Returns the way to stop. */
export function printAbove(engine: Engine, wake: () => void): () => void {
  return watchForeignOutput(engine.screen, (text, postpone) => {
    const { edit } = engine;
    held.get(engine)?.push(postpone());
    if (!edit || engine.terminalIsLent) return;
    // One redraw serves a whole burst of output.
    if (!edit.view.hidden) process.nextTick(wake);
    edit.makeRoomFor(text);
  });
}

/** Keeps back the output that would be printed above the line. Returns the way to let it out. */
export function holdOutput(engine: Engine): () => void {
  const writes: (() => void)[] = [];
  const release = (): void => {
    held.delete(engine);
    process.removeListener('exit', release);
    for (const write of writes.splice(0)) write();
  };
  held.set(engine, writes);
  process.on('exit', release);
  return release;
}

/** Returns whether `write` has been put off. */
export function writeWhenFree(engine: Engine, write: () => void): boolean {
  return Boolean(held.get(engine)?.push(write));
}
