import { chain } from '../../completion/completers';
import { fileNames } from '../../completion/file-names';
import { isThenable, toCompletion } from '../../completion/matches';
import type {
  Completer,
  Completion,
  CompletionAction,
  CompletionRequest,
} from '../../completion/types';
import { WORD_BREAKS, wordStart } from '../../completion/word';
import { wrongResult } from '../../support/check';
import { terminalDescriptorOf } from '../../terminal/streams';
import type { Edit } from '../edit';
import type { Settings } from '../../editor/session';
import { STALE, type Task } from '../task';

/** What the completer offers for the text from `start` to the cursor at `end`. */
export interface Matches extends Completion {
  start: number;
  end: number;
  word: string;
}

function completerOf({ settings, library, engine }: Edit): Completer {
  // A person on a socket is not shown this machine's files unless the program says so.
  const { fallback = terminalDescriptorOf(engine.input) !== undefined } = settings.completion ?? {};
  const completers = settings.completer ? [settings.completer] : [];
  if (!fallback) return completers[0] ?? (() => []);
  const hidden = library.isOn('match-hidden-files');
  return chain(
    ...completers,
    fileNames({ hidden, ignoreCase: library.isOn('completion-ignore-case') }),
  );
}

export function requestAt(
  { completion }: Settings,
  line: string,
  end: number,
  action: CompletionAction,
  signal: AbortSignal,
): CompletionRequest {
  const start = wordStart(
    line,
    end,
    completion?.wordBreaks ?? WORD_BREAKS,
    completion?.specialPrefixes ?? '',
  );
  return { word: line.slice(start, end), line, start, end, action, signal };
}

/** Asks the completer. Gives nothing if the line has moved on by the time that it answers. */
export function* findMatches(edit: Edit, action: CompletionAction): Task<Matches | undefined> {
  const { text: line, cursor: end } = edit.state;
  const controller = new AbortController();
  const request = requestAt(edit.settings, line, end, action, controller.signal);
  let answered = false;
  try {
    let result: unknown = completerOf(edit)(request);
    if (isThenable(result)) {
      // A rejection that comes once nobody is waiting must not end the process.
      Promise.resolve(result).catch(() => {});
      if (edit.outcome) return undefined;
      if (edit.host.blocking) throw wrongResult('completer', 'at once during readSync', result);
      result = yield { for: 'promise', promise: result, yields: !edit.settings.waitsForCompleter };
    }
    if (result === STALE || edit.outcome) return undefined;
    answered = true;
    if (edit.state.text !== line || edit.state.cursor !== end) return undefined;
    const completion = toCompletion(result, request);
    const from = completion.start ?? request.start;
    return { ...completion, start: from, end, word: line.slice(from, end) };
  } finally {
    if (!answered) controller.abort();
  }
}
