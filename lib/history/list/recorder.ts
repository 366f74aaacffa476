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

/** The rules that only a `LineEditor` or the Python module can change. */
export interface AllRecordingRules extends RecordingRules {
  /** False records nothing but what `history.add` is given. */
  auto?: boolean | undefined;
  /** Shorter lines are not recorded. Blank ones never are. */
  minLength?: number | undefined;
  /** False records a line even if it equals the entry before. */
  skipRepeats?: boolean | undefined;
}

/** Where a line is recorded: a list with its file, or the array of one of Node's Interfaces. */
export interface HistoryTarget {
  /** Returns the entry that a repeat would equal. Without it, a repeat is added too. */
  newest?(): string | undefined;
  add(entry: string, removesCopies: boolean): void;
  /** As in Python, a line of spaces is recorded. */
  keepsSpaces?: boolean;
}

/** Adds an entered line to the history, unless a rule keeps it out. Returns whether it was added. */
export function recordLine(
  target: HistoryTarget,
  line: string,
  rules: AllRecordingRules = {},
): boolean {
  const { auto = true, minLength = 0, skipRepeats = true, ignoreSpace, filter } = rules;
  const isBlank = target.keepsSpaces ? line === '' : !/\S/.test(line);
  if (!auto || isBlank || line.length < minLength || (ignoreSpace && line[0] === ' ')) return false;
  const verdict = filter ? filter(line) : true;
  // A promise would count as yes, and let a secret through.
  if (isThenable(verdict)) throw wrongResult('history.filter', 'its answer at once', verdict);
  if (!verdict || (line === target.newest?.() && skipRepeats)) return false;
  target.add(line, rules.removeDuplicates === true);
  return true;
}

/** The user's rules that hold for the drop-ins and the Python module too. */
export function commonRules({
  ignoreSpace,
  removeDuplicates,
  filter,
}: RecordingRules = {}): RecordingRules {
  return { ignoreSpace, removeDuplicates, filter };
}
