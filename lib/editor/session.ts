import type { Candidate } from '../completion/types';
import { codedError } from '../support/errors';
import type { EditorOptions, Prompt, ReadOptions } from './options';

/** Ways in for the adapters, which must look exactly like Node or Python. */
export interface Hooks {
  /** Runs when the line exists but nothing is drawn, and again once the prompt is. */
  beforePrompt?: (() => void) | undefined;
  afterPrompt?: (() => void) | undefined;
  /** Runs before history is handed to the library. */
  beforeHistory?: (() => void) | undefined;
  /** Shows a list of matches in place of the editor. */
  showMatches?: ((prefix: string, matches: Candidate[]) => void) | undefined;
  /** A second Tab lists only if the first changed nothing, as in GNU readline. */
  listsOnlyWhenUnchanged?: boolean | undefined;
  /** Keys wait for an async completer, however long it takes. */
  waitsForCompleter?: boolean | undefined;
  /** What Tab inserts when there is nothing to complete with. */
  tabInserts?: (() => boolean) | undefined;
}

/** Everything that one read goes by: the editor's options under the read's own. */
export interface Settings extends EditorOptions, Omit<ReadOptions, 'mask'>, Hooks {
  prompt: Prompt;
  /** What stands for each character, if the text is secret. */
  mask?: string | undefined;
}

export type Outcome =
  | { kind: 'line'; text: string }
  /** `byKey`: Ctrl-D, as against a stream that has ended or an editor that was closed. */
  | { kind: 'end'; byKey?: boolean }
  | { kind: 'error'; error: unknown };

export function interrupted(): Outcome {
  const error = codedError('ERR_INTERRUPTED', 'The read was interrupted by Ctrl-C');
  return { kind: 'error', error };
}

/** One attempt to read a line. It never waits: its library feeds it, and looks at `outcome`. */
export interface Session {
  readonly outcome: Outcome | undefined;
  /** When `advance` is due even without input, as a `Date.now()`. */
  readonly deadline: number;
  start(): void;
  receive(chunk: Buffer | string): void;
  /** Does all that the input so far, and the time, allow. */
  advance(): void;
  endOfInput(): void;
  resize(): void;
  print(text: string): void;
  /** Ends the read from outside, and leaves the terminal as it was found. */
  stop(outcome: Outcome): void;
}

/** What a session needs of whatever drives it. */
export interface SessionHost {
  /** The event loop is stopped, so a promise cannot settle. */
  readonly blocking: boolean;
  /** Asks for `advance`, after something other than input has changed the session. */
  wake(): void;
}

export interface SessionDrive extends SessionHost {
  /** Stops reading, so that a child process gets the keys. Returns the way to go on. */
  stopReading(): () => void;
}
