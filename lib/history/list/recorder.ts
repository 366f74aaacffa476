import { isThenable, wrongResult } from '../../support/check';

/** Which entered lines stay out of the history. */
export interface RecordingRules {
  /** A line that starts with a space is not recorded. */
  ignoreSpace?: boolean | undefined;
  /** A new entry removes older equal ones, from the list and from the file. */
  removeDuplicates?: boolean | undefined;
  /** Returns whether to record a line. It cannot be async. */
  filter?: ((line: string) => unknown) | undefined;
}

/** The rules that only a `LineEditor` or the Python module can change. */
export interface AllRecordingRules extends RecordingRules {
  /** With `false`, only what is passed to `history.add` is recorded. */
  auto?: boolean | undefined;
  /** Lines shorter than this are not recorded. Blank lines never are. */
  minLength?: number | undefined;
  /** A line that equals the newest entry is not recorded, unless this is `false`. */
  skipRepeats?: boolean | undefined;
}

/** Where a line is recorded: a list with its file, or the array of one of Node's Interfaces. */
export interface HistoryTarget {
  /** Returns the entry that a repeat would equal. Without it, a repeat is added too. */
  newest?(): string | undefined;
  add(entry: string, removesCopies: boolean): void;
  /** Whether a line of only spaces is recorded, as it is in Python. */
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
  // A promise is truthy, so an async filter would let a secret be recorded.
  if (isThenable(verdict)) throw wrongResult('history.filter', 'its answer synchronously', verdict);
  if (!verdict || (line === target.newest?.() && skipRepeats)) return false;
  target.add(line, rules.removeDuplicates === true);
  return true;
}

/** Returns the rules that also apply to the drop-ins and the Python module. */
export function commonRules({
  ignoreSpace,
  removeDuplicates,
  filter,
}: RecordingRules = {}): RecordingRules {
  return { ignoreSpace, removeDuplicates, filter };
}
