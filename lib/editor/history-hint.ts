import type { LineEditor } from './line-editor';

/** Looking further back on every key would be felt. */
const ENTRIES_SEARCHED = 10_000;

/** A `hint` that offers the rest of the newest entry which begins with the text, as fish does. */
export function historyHint(text: string, { history }: LineEditor): string | undefined {
  if (text.trim() === '') return undefined;
  const searched = Math.min(history.length, ENTRIES_SEARCHED);
  for (let back = 1; back <= searched; back++) {
    const entry = history.at(-back) ?? '';
    if (entry.length > text.length && entry.startsWith(text)) return entry.slice(text.length);
  }
  return undefined;
}
