/**
 * GNU readline's `history-search-backward` and its kin. libedit's own takes the text as a pattern
 * for any part of an entry, and overruns a buffer after a long line.
 */
export class HistorySearch {
  private last: { wanted: string; draft: string; index: number; shown: string } | undefined;

  hasShown(text: string): boolean {
    return this.last?.shown === text;
  }

  /** The entry that `command` leads to, or the draft when it runs off the newest; else nothing. */
  step(
    command: string,
    entries: readonly string[],
    text: string,
    cursor: number,
  ): string | undefined {
    const fresh = {
      wanted: text.slice(0, cursor),
      draft: text,
      index: entries.length,
      shown: text,
    };
    const search = (this.last = this.last?.shown === text ? this.last : fresh);
    const step = command.endsWith('backward') ? -1 : 1;
    const anywhere = command.includes('substring');
    for (let index = search.index + step; index >= 0 && index <= entries.length; index += step) {
      const entry = entries[index]?.replaceAll('\0', '^@') ?? search.draft;
      const matches = anywhere ? entry.includes(search.wanted) : entry.startsWith(search.wanted);
      if (!matches || entry === text) continue;
      search.index = index;
      return (search.shown = entry);
    }
    return undefined;
  }
}
