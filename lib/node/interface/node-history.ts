import type { HistoryList } from '../../history/list/list';
import { type NodeInterface, symbolNamed } from '../node-internals';

/** Makes `list` equal to an Interface's `history`, which is newest first and publicly mutable. */
export function followHistory(list: HistoryList, history: unknown): void {
  const newestFirst: unknown[] = Array.isArray(history) ? history : [];
  const { entries } = list;
  const matchesAfter = (added: number): boolean =>
    newestFirst.length >= added &&
    newestFirst.length - added <= entries.length &&
    newestFirst.every(
      (entry, index) => index < added || entry === entries[entries.length - 1 + added - index],
    );

  if (matchesAfter(0)) return list.keepNewest(newestFirst.length);
  if (!matchesAfter(1)) return list.replaceAll(newestFirst.map(String).reverse());
  list.push(String(newestFirst[0]));
  list.keepNewest(newestFirst.length);
}

/** From Node 24 the history's settings are in a manager, and the Interface can only read them. */
function setHistoryField(rl: NodeInterface, inManager: string, own: string, value: unknown): void {
  const { historyManager: manager } = rl as { historyManager?: object };
  Reflect.set(manager ?? rl, (manager && symbolNamed(manager, inManager)) ?? own, value);
}

export function sizeHistory(rl: NodeInterface, size: number): void {
  setHistoryField(rl, '_kSize', 'historySize', size);
}

/** Converts an item of `history` to text. Node 24 stores its lines reversed and joined by CR. */
export function entryOf(recorded: unknown): string {
  const text = String(recorded);
  return text.includes('\r') && !text.includes('\n') ? text.split('\r').reverse().join('\n') : text;
}

/** Sets the flag that makes a closing REPL wait for its `flushHistory` event. */
export function noteFlushing(rl: NodeInterface, isFlushing: boolean): void {
  setHistoryField(rl, '_kIsFlushing', '_flushing', isFlushing);
}

/** Removes each copy of `entry` from an Interface's `history`, unless it is the newest. */
export function removeOlderCopies(history: unknown[], entry: unknown): void {
  for (let at; (at = history.indexOf(entry, 1)) > 0;) history.splice(at, 1);
}
