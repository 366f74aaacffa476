import { loadExpansion } from '../history/lazy';
import { codedError, codeOf, messageOf } from '../support/errors';
import { visible, withReturns } from '../terminal/text';
import { aborted, AsyncDrive, BlockingDrive } from './drive';
import type { Engine } from './engine';
import type { Prompt, ReadOptions } from './options';
import type { Hooks, Outcome, Settings } from './session';

/** The line is not for the program, and the prompt comes again. */
const AGAIN = Symbol('again');

/** A read's settings, and the entry that its line is to replace. */
export interface Request extends Settings {
  amends?: string;
}

export function requestFor(engine: Engine, prompt: Prompt, options?: ReadOptions & Hooks): Request {
  const request: Request = { ...engine.options, prompt };
  if (!options) return request;
  const { mask, ...rest } = options;
  for (const [name, value] of Object.entries(rest)) {
    if (value !== undefined) Object.assign(request, { [name]: value });
  }
  if (mask !== undefined && mask !== false) request.mask = mask === true ? '*' : mask;
  return request;
}

function tell(engine: Engine, text: string): void {
  engine.screen.write(withReturns(`${visible(text, '\n\t')}\n`));
}

function expand(engine: Engine, line: string): { text: string; printOnly: boolean } | undefined {
  const { entries, firstNumber } = engine.history.list;
  try {
    const expansion = loadExpansion().expandHistory(line, entries, firstNumber);
    if (expansion.text !== line) tell(engine, expansion.text);
    return expansion;
  } catch (error) {
    if (codeOf(error) !== 'ERR_HISTORY_EXPANSION') throw error;
    tell(engine, messageOf(error));
    return undefined;
  }
}

function isComment(text: string, mark: string | undefined): boolean {
  return Boolean(mark) && text.split('\n').every((line) => line.trimStart().startsWith(mark ?? ''));
}

/** Decides what an attempt's outcome means for the program, and records the line. */
function review(engine: Engine, request: Request, outcome: Outcome): string | null | typeof AGAIN {
  engine.history.lastRecorded = undefined;
  if (outcome.kind === 'error') throw outcome.error;
  if (outcome.kind === 'end') {
    const { onEndOfInput: action } = request;
    if (!outcome.byKey || action === undefined) return null;
    return (action && action(engine.editor) === true) || engine.closed ? null : AGAIN;
  }
  if (request.mask !== undefined) return outcome.text;
  const { expand: expands, comment } = request.history ?? {};
  const commented = isComment(outcome.text, comment);
  const line =
    expands && engine.isTerminal && !commented
      ? expand(engine, outcome.text)
      : { text: outcome.text, printOnly: false };
  if (!line) return AGAIN;
  engine.lastText = line.text;
  // Lines from a pipe are data, not something that a person would want to recall.
  if (engine.isTerminal && request.record !== false) {
    if (request.amends === undefined) engine.history.record(line.text);
    else engine.history.amend(request.amends, line.text);
  }
  return commented || line.printOnly ? AGAIN : line.text;
}

/** Why no attempt should be made, if there is a reason. */
function obstacle(engine: Engine, { signal }: Request): Outcome | undefined {
  if (engine.pending || engine.stepAside) {
    const cause = engine.pending
      ? 'this editor is already reading'
      : "this editor's Interface does its reading";
    throw codedError('ERR_BUSY', cause);
  }
  if (engine.closed) return { kind: 'end' };
  return signal?.aborted ? aborted(signal) : undefined;
}

const afresh = (request: Request): Request => ({
  ...request,
  initial: undefined,
  amends: undefined,
});

export async function read(engine: Engine, first: Request): Promise<string | null> {
  for (let request = first; ; request = afresh(request)) {
    const outcome =
      obstacle(engine, request) ??
      (await new Promise<Outcome>((resolve) => new AsyncDrive(engine, request).run(resolve)));
    const result = review(engine, request, outcome);
    if (result !== AGAIN) return result;
  }
}

export function readSync(engine: Engine, first: Request): string | null {
  for (let request = first; ; request = afresh(request)) {
    const result = review(
      engine,
      request,
      obstacle(engine, request) ?? new BlockingDrive(engine, request).run(),
    );
    if (result !== AGAIN) return result;
  }
}
