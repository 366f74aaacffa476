import type { LineEditor } from './line-editor';

/** Searching more entries at each key would make typing lag. */
const ENTRIES_SEARCHED = 10_000;

/**
 * A `hint` function that suggests the rest of the newest history entry that starts with the text.
 */
export function historyHint(text: string, { history }: LineEditor): string | undefined {
  if (text.trim() === '') return undefined;
  const searched = Math.min(history.length, ENTRIES_SEARCHED);
  for (let back = 1; back <= searched; back++) {
    const entry = history.at(-back) ?? '';
    if (entry.length > text.length && entry.startsWith(text)) return entry.slice(text.length);
  }
  return undefined;
}
