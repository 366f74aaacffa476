// Asks the program's completer for the word at the cursor.
import { chain } from '../../completion/completers';
import { fileNames } from '../../completion/file-names';
import { Matches, toCompletion } from '../../completion/matches';
import type { CompletionAction, CompletionRequest } from '../../completion/types';
import { requestAt } from '../../completion/word';
import type { Text } from '../../engine/engine';
import { isThenable, wrongResult } from '../../support/check';
import type { Line } from '../line';
import type { CompletionMemory } from '../memory';
import type { Task } from '../task';

/** Whether Tab opens the menu. */
export function usesMenu({ settings, view }: Line): boolean {
  const { style, whileTyping } = settings.completion ?? {};
  return (style === 'menu' || (style === undefined && Boolean(whileTyping))) && view.hasRowsBelow;
}

export function requestFor(
  line: Line,
  action: CompletionAction,
  signal: AbortSignal,
): CompletionRequest {
  const { text, cursor } = line.state;
  const ignoreCase = line.engine.isOn('completion-ignore-case');
  return { ...requestAt(line.settings.completion, text, cursor, action, signal), ignoreCase };
}

/**
 * Returns the matches, or a promise of them if the completer is asynchronous. With `strictly`, the
 * completer's answer is taken alone: no file names, and no candidate that does not fit the word.
 */
export function askCompleter(
  { settings, engine, terminal, host }: Line,
  request: CompletionRequest,
  strictly = false,
): Matches | Promise<Matches> {
  // A user on a socket is not shown this machine's files unless the program says so.
  const { fallback = terminal.isDevice, append } = settings.completion ?? {};
  const completers = settings.completer ? [settings.completer] : [];
  if (fallback && !strictly)
    completers.push(fileNames({ hidden: engine.isOn('match-hidden-files') }));
  const asGnu = settings.completesAsGnu === true;
  const rules = { append, asGnu, marksLinks: engine.isOn('mark-symlinked-directories') };
  const toMatches = (answer: unknown): Matches =>
    new Matches(toCompletion(answer, request, !strictly), request, rules);
  const answer: unknown = (completers.length > 1 ? chain(...completers) : completers[0])?.(request);
  if (!isThenable(answer)) return toMatches(answer);
  const matches = Promise.resolve(answer).then(toMatches);
  // A rejection that comes once nobody is waiting must not end the process.
  matches.catch(() => {});
  if (host.blocking) throw wrongResult('completer', 'its answer at once during readSync', answer);
  return matches;
}

/** Asks the completer, and waits. Returns nothing if the line has moved on by the time that it answers. */
export function* findMatches(line: Line, action: CompletionAction): Task<Matches | undefined> {
  // A secret never goes to a completer.
  if (line.settings.mask !== undefined) return undefined;
  const controller = new AbortController();
  const request = requestFor(line, action, controller.signal);
  let answered = false;
  try {
    let matches: unknown = askCompleter(line, request);
    if (matches instanceof Promise && !line.outcome)
      matches = yield {
        for: 'promise',
        promise: matches,
        yields: !line.settings.waitsForCompleter,
      };
    if (!(matches instanceof Matches) || line.outcome) return undefined;
    answered = true;
    return line.state.text === request.line && line.state.cursor === request.end
      ? matches
      : undefined;
  } finally {
    if (!answered) controller.abort();
  }
}

export function remember(
  line: Line,
  memory: CompletionMemory,
  { text, cursor }: Text = line.state,
): void {
  line.memory.completion = { ...memory, text, cursor };
}

/** What the last completion has left for this one, if the line is still the same. */
export function recall({ memory: { completion }, state }: Line): CompletionMemory | undefined {
  return completion?.cursor === state.cursor && completion.text === state.text
    ? completion
    : undefined;
}
