// A character here is a grapheme cluster: a joined emoji, a flag, or a letter with its accents.

/** The Indic scripts, Thai, Lao, Tibetan, Myanmar and Khmer, whose marks are typed one by one. */
const ERASED_BY_MARK = /^[\u0900-\u109f\u1780-\u17ff]/;
/** No code point below this one joins the character before it. */
const FIRST_JOINING = '\u0300';
/** How many code units to search for the ends of one character. */
const REACH = 256;

let segmenter: Intl.Segmenter | undefined;

export function hasJoinedCharacters(text: string): boolean {
  // The second pattern takes a millisecond to build, which Latin text never needs.
  return (
    /[^\0-\u02ff]/.test(text) &&
    /[\p{Grapheme_Extend}\p{Mc}\p{RI}\p{Emoji_Modifier}\u200d\u0e33\u0eb3\u1100-\u11ff]/u.test(text)
  );
}

/** Returns where the character at `index` starts and ends. */
function boundsAt(text: string, index: number): [start: number, end: number] {
  const mayJoin = (at: number): boolean => text.charAt(at) >= FIRST_JOINING;
  if (!mayJoin(index) && !mayJoin(index + 1)) return [index, index + 1];
  let from = index;
  // The halves of flags pair up from the start of their run, so the slice must include all of it.
  while (
    from > 0 &&
    mayJoin(from) &&
    (index - from < REACH || /\ud83c|[\udc00-\udfff]/.test(text.charAt(from)))
  )
    from--;
  segmenter ??= new Intl.Segmenter('en', { granularity: 'grapheme' });
  const found = segmenter.segment(text.slice(from, index + REACH)).containing(index - from);
  const start = from + (found?.index ?? 0);
  return [start, start + (found?.segment.length ?? 1)];
}

export function startOfCharacter(text: string, index: number): number {
  return index >= text.length ? text.length : boundsAt(text, index)[0];
}

/** Returns the index `count` characters forward, or backward if negative, but not past `limit`. */
export function step(
  text: string,
  from: number,
  count: number,
  limit = count < 0 ? 0 : text.length,
): number {
  let index = from;
  for (let left = count; left > 0 && index < limit; left--) index = boundsAt(text, index)[1];
  for (let left = count; left < 0 && index > limit; left++) index = boundsAt(text, index - 1)[0];
  return count < 0 ? Math.max(index, limit) : Math.min(index, limit);
}

/** Returns the index that Backspace deletes back to. */
export function erasedFrom(text: string, cursor: number): number {
  const start = step(text, cursor, -1);
  const byMark =
    ERASED_BY_MARK.test(text.slice(start, cursor)) && text.charAt(cursor - 1) < '\ud800';
  return byMark ? cursor - 1 : start;
}

/** Returns the index past the run of characters whose first code point passes `test`. */
export function skip(
  text: string,
  from: number,
  direction: 1 | -1,
  test: (first: string) => boolean,
): number {
  for (let index = from; ;) {
    const next = step(text, index, direction);
    if (next === index || !test(firstAt(text, Math.min(index, next)))) return index;
    index = next;
  }
}

export function firstAt(text: string, index: number): string {
  return String.fromCodePoint(text.codePointAt(index) ?? 10);
}
