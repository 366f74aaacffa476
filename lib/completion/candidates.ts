import { arrayOf, checkString } from '../support/check';
import type { Candidate } from './types';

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
