import type { HistoryView } from '../history/list/view';
import type { Text } from './engine';

/** Replaces NUL with `^@`, since a line cannot hold it. */
export const withoutNul = (entry: string): string => entry.replaceAll('\0', '^@');

/** Owns the position that `history-search-backward` and related commands have reached. */
export class PrefixSearch {
  private last: { wanted: string; draft: string; age: number; shown: string } | undefined;

  hasShown(text: string): boolean {
    return this.last?.shown === text;
  }

  /** Returns the entry that `command` leads to, or the draft when it runs off the newest. */
  *step(
    command: string,
    history: HistoryView,
    { text, cursor }: Text,
  ): Generator<void, string | undefined, void> {
    const fresh = { wanted: text.slice(0, cursor), draft: text, age: 0, shown: text };
    const search = (this.last = this.last?.shown === text ? this.last : fresh);
    const direction = command.endsWith('backward') ? 'older' : 'newer';
    const matches = (entry: string): boolean =>
      withoutNul(entry) !== text &&
      (command.includes('substring') || entry.startsWith(search.wanted));
    const age = yield* history.find(search.wanted, search.age, direction, matches);
    if (age === undefined && (direction === 'older' || search.age === 0)) return undefined;
    search.age = age ?? 0;
    return (search.shown = withoutNul(history.at(search.age) ?? search.draft));
  }
}
