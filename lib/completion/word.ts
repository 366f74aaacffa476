import type { CompletionAction, CompletionOptions, CompletionRequest } from './types';

/** GNU readline's default. */
const WORD_BREAKS = ' \t\n"\\\'`@$><=;|&{(';

/** Where the word that ends at `end` begins. A special prefix breaks a word but stays in it. */
function wordStart(line: string, end: number, options: CompletionOptions = {}): number {
  const breakers = new Set(options.wordBreaks ?? WORD_BREAKS);
  const prefixes = new Set(options.specialPrefixes ?? '');
  for (let start = end; start > 0;) {
    const length = (line.codePointAt(start - 2) ?? 0) > 0xffff ? 2 : 1;
    const character = line.slice(start - length, start);
    if (prefixes.has(character)) return start - length;
    if (breakers.has(character)) return start;
    start -= length;
  }
  return 0;
}

export function requestAt(
  options: CompletionOptions | undefined,
  line: string,
  end: number,
  action: CompletionAction,
  signal: AbortSignal,
): CompletionRequest {
  const start = wordStart(line, end, options);
  return { word: line.slice(start, end), line, start, end, action, signal };
}

/** The character that stands for each action in GNU readline's `rl_completion_type`. */
export const COMPLETION_TYPES: Readonly<Record<CompletionAction, string>> = {
  complete: '\t',
  list: '?',
  'list-if-ambiguous': '!',
  'list-if-unmodified': '@',
  'insert-all': '*',
  cycle: '%',
};
