import type { Prompt } from '../display/prompts';
import { SilentEcho } from '../display/silent-echo';
import type { Outcome } from '../line/settings';
import { codedError, codeOf, messageOf } from '../support/errors';
import { isEchoOff } from '../terminal/streams';
import { visible } from '../terminal/text';
import type { EditorCore } from './core';
import { type OneReadOptions, type Settings, withChanges } from './options';
import { aborted, PendingRead } from './pending-read';

/** Means that the line is not returned to the program, and the editor prompts again. */
const AGAIN = Symbol('again');

/** A masked line is passed to none of the program's callbacks, and is returned as it was typed. */
const NO_CALLBACKS: Partial<Settings> = {
  completer: null,
  isComplete: null,
  indent: null,
  highlight: null,
  hint: null,
  onPaste: null,
  continueOnBackslash: false,
};

function definedIn(options: object): object {
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}

export function settingsFor(
  { options: own }: EditorCore,
  prompt: Prompt,
  options?: OneReadOptions<void>,
): Settings {
  const settings: Settings = { ...own, prompt };
  const { mask, completion, ...rest } = options ?? {};
  if (options) Object.assign(settings, definedIn(rest));
  if (completion) settings.completion = { ...own.completion, ...definedIn(completion) };
  if (settings.completion?.style === 'complete') settings.listsAtSecondTab = true;
  if (mask === undefined || mask === false) return settings;
  // A status function that was written for ordinary lines may show the text.
  if (typeof own.status === 'function' && settings.status === own.status) settings.status = null;
  // The editor's placeholder describes an ordinary line.
  if (options?.placeholder === undefined) settings.placeholder = undefined;
  return { ...settings, ...NO_CALLBACKS, mask: mask === true ? '*' : mask };
}

/** Hides the text and the final newline if the terminal's echo is off, as bash and Python do. */
function followEcho({ terminal }: EditorCore, settings: Settings): Settings {
  // On a terminal whose output is redirected, the terminal itself would still echo a secret.
  const hidesSecret = settings.mask !== undefined && terminal.input.isTTY === true;
  if (!(terminal.isTerminal ? isEchoOff(terminal.input) : hidesSecret)) return settings;
  const echo = new SilentEcho(terminal, settings.continuationPrompt);
  // The line may be a password, so it is not recorded, and no expansion of it is printed.
  const history = { ...settings.history, expand: false };
  const ending = (): string => (terminal.isTerminal ? '' : '\n');
  return withChanges(settings, { history, record: false, echo: () => echo, ending });
}

function printAbove({ terminal }: EditorCore, text: string): void {
  terminal.above.print(`${visible(text, '\n\t')}\n`);
}

function expand(core: EditorCore, line: string): { text: string; printOnly: boolean } | undefined {
  try {
    const expansion = core.history.expand(line);
    if (expansion.text !== line) printAbove(core, expansion.text);
    return expansion;
  } catch (error) {
    if (codeOf(error) !== 'ERR_HISTORY_EXPANSION') throw error;
    printAbove(core, messageOf(error));
    return undefined;
  }
}

function isComment(text: string, mark: string | undefined): boolean {
  return Boolean(mark) && text.split('\n').every((line) => line.trimStart().startsWith(mark ?? ''));
}

/** Decides what a line's outcome means for the program, and records the line. */
function review(
  core: EditorCore,
  settings: Settings,
  outcome: Outcome,
): string | null | typeof AGAIN {
  const { history, terminal } = core;
  if (outcome.kind === 'error') throw outcome.error;
  if (outcome.kind === 'end') {
    const { onEndOfInput: action } = settings;
    if (!outcome.byKey || action === undefined) return null;
    return (action && action() === true) || core.closed ? null : AGAIN;
  }
  if (settings.mask !== undefined) return outcome.text;
  const { expand: expands, comment } = settings.history ?? {};
  const commented = isComment(outcome.text, comment);
  const line =
    expands && terminal.isTerminal && !commented
      ? expand(core, outcome.text)
      : { text: outcome.text, printOnly: false };
  if (!line) return AGAIN;
  const { amends } = settings;
  // Lines from a pipe are data, not something that a user would want to recall.
  const recorded =
    terminal.isTerminal &&
    settings.record !== false &&
    (amends === undefined ? history.record(line.text) : history.amend(amends, line.text));
  core.noteLast(line.text, recorded);
  return commented || line.printOnly ? AGAIN : line.text;
}

/**
 * Returns an outcome that ends the read before its prompt, if any. Throws if the editor is busy.
 */
function outcomeBeforePrompt(core: EditorCore, { signal, preempt }: Settings): Outcome | undefined {
  if (core.owner)
    throw codedError(
      'ERR_BUSY',
      'This editor belongs to an Interface; read from that Interface instead',
    );
  if (core.isReading && !preempt)
    throw codedError(
      'ERR_BUSY',
      'This editor is already reading; pass { preempt: true } to ask now',
    );
  if (core.closed) return { kind: 'end' };
  return signal?.aborted ? aborted(signal) : undefined;
}

const withEmptyLine = (settings: Settings): Settings =>
  withChanges(settings, { initial: undefined, amends: undefined });

export async function read(core: EditorCore, first: Settings): Promise<string | null> {
  for (let settings = followEcho(core, first); ; settings = withEmptyLine(settings)) {
    const outcome =
      outcomeBeforePrompt(core, settings) ??
      (await new Promise<Outcome>((resolve) => new PendingRead(core, settings).run(resolve)));
    const result = review(core, settings, outcome);
    if (result !== AGAIN) return result;
  }
}

export function readSync(core: EditorCore, first: Settings): string | null {
  for (let settings = followEcho(core, first); ; settings = withEmptyLine(settings)) {
    const result = review(
      core,
      settings,
      outcomeBeforePrompt(core, settings) ?? new PendingRead(core, settings).runSync(),
    );
    if (result !== AGAIN) return result;
  }
}
