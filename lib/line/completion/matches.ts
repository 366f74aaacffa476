import { chain } from '../../completion/completers';
import { fileNames } from '../../completion/file-names';
import {
  beginsWith,
  prefixOf,
  sorted,
  toCompletion,
  withoutDuplicates,
} from '../../completion/matches';
import type { Candidate, Completer, Completion, CompletionAction } from '../../completion/types';
import { requestAt } from '../../completion/word';
import { isThenable, wrongResult } from '../../support/check';
import type { Line } from '../line';
import { STALE, type Task } from '../task';

/** What the completer offers for the text from `start` to the cursor at `end`. */
export interface Matches extends Completion {
  start: number;
  end: number;
  word: string;
  /** The word is the one that the word breaks give. */
  atBreak: boolean;
}

function completerOf({ settings, engine, terminal }: Line): Completer {
  // A user on a socket is not shown this machine's files unless the program says so.
  const { fallback = terminal.isDevice } = settings.completion ?? {};
  const completers = settings.completer ? [settings.completer] : [];
  if (!fallback) return completers[0] ?? (() => []);
  return chain(...completers, fileNames({ hidden: engine.isOn('match-hidden-files') }));
}

/** Asks the completer. Returns nothing if the line has moved on by the time that it answers. */
export function* findMatches(line: Line, action: CompletionAction): Task<Matches | undefined> {
  const { settings, engine } = line;
  // A secret never goes to a completer.
  if (settings.mask !== undefined) return undefined;
  const { text, cursor: end } = line.state;
  const controller = new AbortController();
  const request = {
    ...requestAt(settings.completion, text, end, action, controller.signal),
    ignoreCase: engine.isOn('completion-ignore-case'),
  };
  let answered = false;
  try {
    let result: unknown = completerOf(line)(request);
    if (isThenable(result)) {
      // A rejection that comes once nobody is waiting must not end the process.
      Promise.resolve(result).catch(() => {});
      if (line.outcome) return undefined;
      if (line.host.blocking) throw wrongResult('completer', 'at once during readSync', result);
      result = yield { for: 'promise', promise: result, yields: !settings.waitsForCompleter };
    }
    if (result === STALE || line.outcome) return undefined;
    answered = true;
    if (line.state.text !== text || line.state.cursor !== end) return undefined;
    const completion = toCompletion(result, request);
    const { start = request.start } = completion;
    const word = text.slice(start, end);
    return { ...completion, start, end, word, atBreak: start === request.start };
  } finally {
    if (!answered) controller.abort();
  }
}

export function distinct({ candidates, sort = true }: Matches): Candidate[] {
  const unique = withoutDuplicates(candidates);
  return sort ? sorted(unique) : unique;
}

export function appendOf(line: Line, matches: Matches, candidate?: Candidate): string {
  const own = typeof candidate === 'object' ? candidate.append : undefined;
  return own ?? matches.append ?? line.settings.completion?.append ?? ' ';
}

export function suffixFor(line: Line, matches: Matches, candidate: Candidate): string {
  const suffix = appendOf(line, matches, candidate);
  const after = line.state.text.slice(matches.end, matches.end + 1);
  // Within a line a space is not wanted, and no suffix is wanted twice.
  return after !== '' && (suffix.startsWith(after) || (suffix === ' ' && after !== '\n'))
    ? ''
    : suffix;
}

/** What several matches let the word become. Never something that would lose what was typed. */
export function sharedText(line: Line, { word, substitute, candidates }: Matches): string {
  if (substitute !== undefined) return substitute;
  const prefix = prefixOf(candidates, line.engine.isOn('completion-ignore-case'));
  return beginsWith(prefix, word, true) || prefix.length > word.length ? prefix : word;
}

/** What a completion has left for the next one, which holds for as long as the line is the same. */
export interface Memory {
  listNext?: boolean;
  prefixFirst?: boolean;
  /** `choices` are the matches, and last the text to come back to. */
  cycle?: { choices: string[]; index: number; start: number };
}

const memories = new WeakMap<Line, Memory & { text: string; cursor: number }>();

export function remember(
  line: Line,
  memory: Memory,
  { text, cursor }: { text: string; cursor: number } = line.state,
): void {
  memories.set(line, { ...memory, text, cursor });
}

export function recall(line: Line): Memory | undefined {
  const last = memories.get(line);
  return last?.cursor === line.state.cursor && last.text === line.state.text ? last : undefined;
}
