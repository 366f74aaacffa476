import { isThenable, wrongResult } from '../../support/check';

/** Which entered lines stay out of the history. */
export interface RecordingRules {
  /** A line that starts with a space is not recorded. */
  ignoreSpace?: boolean | undefined;
  /** A new entry takes the place of older ones that are equal to it, in the file too. */
  removeDuplicates?: boolean | undefined;
  /** Gives whether to record a line. */
  filter?: ((line: string) => unknown) | undefined;
}

export function isExcluded(line: string, { ignoreSpace, filter }: RecordingRules = {}): boolean {
  if (ignoreSpace && line.startsWith(' ')) return true;
  const verdict = filter ? filter(line) : true;
  // A promise would count as yes, and let a secret through.
  if (isThenable(verdict)) throw wrongResult('history.filter', 'its answer at once', verdict);
  return !verdict;
}
