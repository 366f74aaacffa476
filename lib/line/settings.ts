import type { Completer } from '../completion/types';
import type { Renderer } from '../display/renderer';
import type { Decorations, SceneHooks, SceneSettings } from '../display/scene';
import type { LineState } from '../engine/engine';
import { wrongResult } from '../support/check';
import type { TabRule } from '../terminal/input/tokenizer';

/**
 * Returns a new line's indentation, as a string of blanks or a number of spaces, or `null` to leave
 * it as it is. `before` is the text above that line, and `line` is its content so far.
 */
export type Indent = (before: string, line: string) => string | number | null;

/** `'vi'` starts a line in vi's insert mode, and `'vi-command'` in its command mode. */
export type EditingMode = 'emacs' | 'vi' | 'vi-command';

/** Options of the editor that one read can override. A read turns a callback off with null. */
export interface LineOptions<Editor> extends Decorations<Editor> {
  /** Returns the candidates for the word at the cursor. It may be async, except in `readSync`. */
  completer?: Completer | null | undefined;
  /** Is called at Enter with the whole text. If it returns false, Enter adds a line. */
  isComplete?: ((text: string) => boolean) | null | undefined;
  /** Returns a new line's indentation. A paste is never indented. */
  indent?: Indent | null | undefined;
  /** Erases the prompt and the text when the read ends, so that the program can print its own form. */
  eraseWhenDone?: boolean | undefined;
  /**
   * Is called with a bracketed paste. Returns the text to insert, or nothing to insert it
   * unchanged.
   */
  onPaste?: ((text: string, editor: Editor) => string | null | undefined) | null | undefined;
  /** Is called for a lone ESC that has no other job, such as closing a menu or leaving vi's insert mode. */
  onEscape?: ((editor: Editor) => unknown) | null | undefined;
}

/** The hooks by which the drop-ins and the Python module behave exactly like Node or Python. */
export interface Hooks extends SceneHooks {
  /** Is called once the line exists, before anything is drawn. */
  beforePrompt?: () => void;
  /** Is called once the prompt is drawn. */
  afterPrompt?: () => void;
  /** Returns text to insert when Enter is pressed. */
  beforeEnter?: (state: LineState) => string;
  /** Is called before the history is passed to the engine. */
  beforeHistory?: () => void;
  /** Shows a list of several matches in place of the editor. */
  showMatches?: ((shared: string, matches: string[], longest: number) => void) | undefined;
  /** Whether completion follows GNU readline's rules where a `LineEditor` has its own. */
  completesAsGnu?: boolean;
  /** A second Tab lists, even if the first changed the line. */
  listsAtSecondTab?: boolean;
  /** Keys wait for an async completer, however long it takes. */
  waitsForCompleter?: boolean;
  /** Returns whether Tab currently inserts a tab. */
  tabInserts?: () => boolean;
  /** Distinguishes a tab in an unbracketed paste from the Tab key. */
  isTextTab?: TabRule;
  /** Returns the part of an ended line that stays on the screen. */
  shownAfterEnter?: (text: string) => string;
  /** Returns whether the drop-in currently handles Ctrl-D itself, as it always does Ctrl-C. */
  takesEndKey?: () => boolean;
  /** Returns how many milliseconds an unbound ESC waits for the next key. */
  escapeLasts?: () => number;
  /** Returns a renderer that replaces the editor's, when the program may be hiding the line. */
  echo?: () => Renderer | undefined;
  /** Returns what to write, in place of a newline, after a key or an error has ended the line. */
  ending?: (outcome: Outcome) => string | undefined;
}

/** All the settings of one line. */
export interface LineSettings extends LineOptions<void>, SceneSettings, Hooks {
  cursor?: 'start' | 'end' | number | undefined;
  /** Whether the line resumes a draft that another read had preempted. */
  resumes?: boolean;
  continueOnBackslash?: boolean | undefined;
}

export type Outcome =
  | { kind: 'line'; text: string }
  /** `byKey` is true for Ctrl-D, and not for an ended stream or a closed editor. */
  | { kind: 'end'; byKey?: boolean }
  | { kind: 'error'; error: unknown };

/** Returns whether Enter ends the read rather than adding a line. */
export function isComplete({ isComplete: test }: LineSettings, text: string): boolean {
  const verdict: unknown = test ? test(text) : true;
  if (typeof verdict !== 'boolean') throw wrongResult('isComplete', 'a boolean', verdict);
  return verdict;
}
