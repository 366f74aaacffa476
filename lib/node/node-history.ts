import type { HistoryList } from '../history/list';
import { type NodeInterface, symbolNamed } from './node-internals';

/** Makes `list` equal to an Interface's `history`, which is newest first and anyone's to change. */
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

/** Applies inputrc's `history-size` in place of Node's default. */
export function sizeHistory(rl: NodeInterface, size: number): void {
  // From Node 24 the property can only be read.
  const { historyManager: manager } = rl as { historyManager?: object };
  Reflect.set(manager ?? rl, (manager && symbolNamed(manager, '_kSize')) ?? 'historySize', size);
}
