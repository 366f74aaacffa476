// The one way from a completer's answer to matches, for every engine and every entry point.
import { wrongResult } from '../support/check';
import { beginsWith, prefixOf, valueOf } from './candidates';
import { FileNames, type FileSearch } from './file-names';
import type { Candidate, Completion, CompletionRequest } from './types';

const isText = (value: unknown): boolean => typeof value === 'string' && !value.includes('\0');
const isOptionalText = (value: unknown): boolean => value === undefined || isText(value);

function isCandidate(candidate: unknown): boolean {
  if (typeof candidate !== 'object' || candidate === null) return isText(candidate);
  const { value, description, display, append } = candidate as Record<string, unknown>;
  return isText(value) && [description, display, append].every(isOptionalText);
}

function beginningWith(
  word: string,
  candidates: readonly Candidate[],
  orAll: boolean,
): readonly Candidate[] {
  const matching = candidates.filter((candidate) => beginsWith(valueOf(candidate), word, true));
  return matching.length > 0 || !orAll ? matching : candidates;
}

/**
 * Checks what a completer returned, and puts it in one form. A plain array is filtered by the word.
 * With `orAll`, all its candidates are kept if none matches.
 */
export function toCompletion(
  result: unknown,
  { word, end }: CompletionRequest,
  orAll = true,
): Completion {
  if (result instanceof FileNames && result.isUnread) return result;
  if (result === undefined || result === null) return { candidates: [] };
  const completion = (Array.isArray(result) ? { candidates: result } : result) as Completion;
  const { candidates, start = 0, substitute, append } = completion;
  if (!Array.isArray(candidates) || !isOptionalText(substitute) || !isOptionalText(append)) {
    throw wrongResult('completer', 'an array, or an object with an array of candidates', result);
  }
  const faulty = candidates.findIndex((candidate) => !isCandidate(candidate));
  if (faulty >= 0) {
    const expected = 'candidates that are strings without NUL, or objects with such a value';
    throw wrongResult('completer', expected, candidates[faulty]);
  }
  if (!Number.isInteger(start) || start < 0 || start > end) {
    throw wrongResult('completer', `a start from 0 to ${end}`, start);
  }
  return Array.isArray(result)
    ? { candidates: beginningWith(word, completion.candidates, orAll) }
    : completion;
}

export interface MatchRules {
  /** What follows an only match, unless the answer says otherwise. */
  append: string | undefined;
  /** What the matches share replaces the word even if that loses some of it, as in GNU readline. */
  asGnu: boolean;
  /** inputrc's `mark-symlinked-directories`. */
  marksLinks: boolean;
}

/** Owns a completer's answer for the text from `start` to the cursor, and says what each match inserts. */
export class Matches {
  readonly start: number;
  readonly end: number;
  readonly word: string;

  constructor(
    readonly answer: Completion,
    readonly request: CompletionRequest,
    private readonly rules: MatchRules,
  ) {
    this.start = answer.start ?? request.start;
    this.end = request.end;
    this.word = request.line.slice(this.start, this.end);
  }

  /** The search behind the answer, if that is file names and the program has not changed them. */
  get files(): FileSearch | undefined {
    return this.answer instanceof FileNames ? this.answer.unchangedSearch : undefined;
  }

  /** Whether the word starts just after a quote, which an only match then closes. */
  get followsQuote(): boolean {
    const { start, request, answer } = this;
    const isAtBreak = start === request.start && answer.substitute === undefined;
    return isAtBreak && /["']/.test(request.line.charAt(start - 1));
  }

  /** The candidates with no value twice. */
  distinct(sorts = this.answer.sort !== false): Candidate[] {
    const { candidates } = this.answer;
    const seen = new Set<string>();
    if (!sorts) return candidates.filter((each) => seen.size < seen.add(valueOf(each)).size);
    return candidates
      .toSorted((a, b) => (valueOf(a) < valueOf(b) ? -1 : 1))
      .filter((each, index, all) => index === 0 || valueOf(each) !== valueOf(all[index - 1] ?? ''));
  }

  appendOf(candidate?: Candidate): string {
    const own = typeof candidate === 'object' ? candidate.append : undefined;
    return own ?? this.answer.append ?? this.rules.append ?? ' ';
  }

  /** What is inserted after a match that is final. */
  suffixFor(candidate: Candidate): string {
    const { answer, request, word, rules } = this;
    const suffix = this.appendOf(candidate);
    const after = request.line.charAt(this.end);
    // As in bash, a link to a directory gets its slash only once its whole name has been typed.
    const isLink = answer instanceof FileNames && answer.links.has(candidate) && suffix === '/';
    if (isLink && !rules.marksLinks && valueOf(candidate) !== word) return '';
    const isUsual = suffix === this.appendOf() && (suffix === '' || suffix === ' ');
    if (after === '' && isUsual && word !== '' && this.followsQuote)
      return request.line.charAt(this.start - 1);
    // Within a line a space is not wanted, and no suffix is wanted twice.
    const isUnwanted = suffix.startsWith(after) || (suffix === ' ' && after !== '\n');
    return after !== '' && isUnwanted ? '' : suffix;
  }

  /** What the word becomes while several matches remain. */
  get shared(): string {
    const { answer, word, rules, request } = this;
    if (answer.substitute !== undefined) return answer.substitute;
    const prefix = prefixOf(answer.candidates, request.ignoreCase === true);
    const isUsable = rules.asGnu
      ? prefix !== '' && (!request.action.startsWith('list-if') || prefix.length >= word.length)
      : beginsWith(prefix, word, true) || prefix.length > word.length;
    if (!isUsable) return word;
    const typed = word.slice(0, prefix.length);
    const inTypedCase = answer.candidates.find((each) => valueOf(each).startsWith(typed));
    return inTypedCase === undefined ? prefix : valueOf(inTypedCase).slice(0, prefix.length);
  }
}
