/** GNU readline's default. */
export const WORD_BREAKS = ' \t\n"\\\'`@$><=;|&{(';

/** Where the word that ends at `end` begins. A special prefix breaks a word but stays in it. */
export function wordStart(
  line: string,
  end: number,
  breaks: string,
  specialPrefixes: string,
): number {
  const breakers = new Set(breaks);
  const prefixes = new Set(specialPrefixes);
  for (let start = end; start > 0;) {
    const length = (line.codePointAt(start - 2) ?? 0) > 0xffff ? 2 : 1;
    const character = line.slice(start - length, start);
    if (prefixes.has(character)) return start - length;
    if (breakers.has(character)) return start;
    start -= length;
  }
  return 0;
}
