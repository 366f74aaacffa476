import type { Completer } from '../completion/types';
import type { Renderer } from '../display/renderer';
import type { Decorations, SceneHooks, SceneSettings } from '../display/scene';
import type { LineState } from '../engine/engine';
import { wrongResult } from '../support/check';
import type { TabRule } from '../terminal/input/tokenizer';
import type { Indent } from './indenter';

/** `'vi'` starts a line in insert mode. */
export type EditingMode = 'emacs' | 'vi' | 'vi-command';

/** Options of the editor that one read can replace, or switch off with null. */
export interface LineOptions<Editor> extends Decorations<Editor> {
  completer?: Completer | null | undefined;
  /** While this says false, Enter adds a line. */
  isComplete?: ((text: string) => boolean) | null | undefined;
  /** Gives a new line's indentation. A paste is never indented. */
  indent?: Indent | null | undefined;
  /** Erases the prompt and the text when the read ends, so that the program can print its own form. */
  eraseWhenDone?: boolean | undefined;
  /** Returns what to insert in place of a paste. Returning nothing inserts the paste as it is. */
  onPaste?: ((text: string, editor: Editor) => string | null | undefined) | null | undefined;
  /** Is called for a lone ESC that has no other job, such as closing a menu or leaving vi's insert mode. */
  onEscape?: ((editor: Editor) => unknown) | null | undefined;
}

/** Ways in for the adapters, which must look exactly like Node or Python. */
export interface Hooks extends SceneHooks {
  /** Runs when the line exists but nothing is drawn, and again once the prompt is. */
  beforePrompt?: () => void;
  afterPrompt?: () => void;
  /** Gives text to insert as Enter is pressed. */
  beforeEnter?: (state: LineState) => string;
  /** Runs before history is handed to the library. */
  beforeHistory?: () => void;
  /** Shows a list of several matches in place of the editor. */
  showMatches?: ((shared: string, matches: string[], longest: number) => void) | undefined;
  /** Completion keeps to GNU readline's rules where the editor has its own. */
  completesAsGnu?: boolean;
  /** A second Tab lists, even if the first changed the line. */
  listsAtSecondTab?: boolean;
  /** Keys wait for an async completer, however long it takes. */
  waitsForCompleter?: boolean;
  /** Whether Tab is a plain tab just now. */
  tabInserts?: () => boolean;
  /** Tells the tabs of a paste without markers from the key. */
  isTextTab?: TabRule;
  /** The part of an ended line that stays on the screen. */
  shownAfterEnter?: (text: string) => string;
  /** Whether Ctrl-D is the adapter's to handle just now, as Ctrl-C always is. */
  takesEndKey?: () => boolean;
  /** How many milliseconds a lone ESC that is not bound goes on waiting for its key. */
  escapeLasts?: () => number;
  /** Draws in place of the editor, when the program may be hiding the line. */
  echo?: () => Renderer | undefined;
  /** What follows a line that a key or an error has ended, in place of a newline. */
  ending?: (outcome: Outcome) => string | undefined;
}

/** Everything that one line goes by. */
export interface LineSettings extends LineOptions<void>, SceneSettings, Hooks {
  cursor?: 'start' | 'end' | number | undefined;
  /** The line goes on from a draft that another read had put aside. */
  resumes?: boolean;
  continueOnBackslash?: boolean | undefined;
}

export type Outcome =
  | { kind: 'line'; text: string }
  /** `byKey`: Ctrl-D, as against a stream that has ended or an editor that was closed. */
  | { kind: 'end'; byKey?: boolean }
  | { kind: 'error'; error: unknown };

/** Whether Enter ends the read, as against starting another line. */
export function isComplete({ isComplete: test }: LineSettings, text: string): boolean {
  const verdict: unknown = test ? test(text) : true;
  if (typeof verdict !== 'boolean') throw wrongResult('isComplete', 'a boolean', verdict);
  return verdict;
}
