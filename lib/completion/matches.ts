import { arrayOf, checkString, wrongResult } from '../support/check';
import type { Candidate, Completion, CompletionRequest } from './types';

export const valueOf = (candidate: Candidate): string =>
  typeof candidate === 'string' ? candidate : candidate.value;

export function beginsWith(text: string, start: string, ignoreCase = false): boolean {
  if (text.startsWith(start)) return true;
  return ignoreCase && text.slice(0, start.length).toLowerCase() === start.toLowerCase();
}

function sharedLength(first: string, other: string, most: number, ignoreCase: boolean): number {
  let length = 0;
  for (; length < most && length < other.length; length++) {
    if (first.charCodeAt(length) === other.charCodeAt(length)) continue;
    if (!ignoreCase || first[length]?.toLowerCase() !== other[length]?.toLowerCase()) break;
  }
  return length;
}

export function prefixOf(candidates: readonly Candidate[], ignoreCase: boolean): string {
  const first = valueOf(candidates[0] ?? '');
  let prefix = first;
  for (let index = 1; index < candidates.length && prefix !== ''; index++) {
    const value = valueOf(candidates[index] as Candidate);
    if (value.startsWith(prefix)) continue;
    prefix = first.slice(0, sharedLength(first, value, prefix.length, ignoreCase));
  }
  // Two emoji can share the first half of a surrogate pair.
  return prefix.replace(/[\ud800-\udbff]$/, '');
}

/** The longest text that all of `words` begin with. */
export function commonPrefix(words: readonly string[]): string {
  arrayOf(checkString)(words, 'words');
  return prefixOf(words, false);
}

export function withoutDuplicates(candidates: readonly Candidate[]): Candidate[] {
  const seen = new Set<string>();
  return candidates.filter((candidate) => seen.size < seen.add(valueOf(candidate)).size);
}

export function sorted(candidates: Candidate[]): Candidate[] {
  return candidates.sort((a, b) => (valueOf(a) < valueOf(b) ? -1 : 1));
}

const isText = (value: unknown): boolean => typeof value === 'string' && !value.includes('\0');
const isOptionalText = (value: unknown): boolean => value === undefined || isText(value);

function isCandidate(candidate: unknown): boolean {
  if (typeof candidate !== 'object' || candidate === null) return isText(candidate);
  const { value, description, display, append } = candidate as Record<string, unknown>;
  return isText(value) && [description, display, append].every(isOptionalText);
}

function beginningWith(word: string, candidates: readonly Candidate[]): readonly Candidate[] {
  const matching = candidates.filter((candidate) => beginsWith(valueOf(candidate), word, true));
  return matching.length > 0 ? matching : candidates;
}

/** Checks what a completer gave, and puts it in one form. */
export function toCompletion(result: unknown, { word, end }: CompletionRequest): Completion {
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
    ? { candidates: beginningWith(word, completion.candidates) }
    : completion;
}
