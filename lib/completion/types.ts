/**
 * What the key asks for: to complete, to list, to complete and list if that leaves a choice, to
 * list only if nothing could be added, to insert every match, or to step through them.
 */
export type CompletionAction =
  'complete' | 'list' | 'list-if-ambiguous' | 'list-if-unmodified' | 'insert-all' | 'cycle';

/** `line.slice(start, end) === word`, and `end` is the cursor. */
export interface CompletionRequest {
  word: string;
  line: string;
  start: number;
  end: number;
  action: CompletionAction;
  /** inputrc's `completion-ignore-case` is on. */
  ignoreCase?: boolean | undefined;
  /** Aborted when the answer is no longer wanted. */
  signal: AbortSignal;
}

export interface DetailedCandidate {
  value: string;
  /** Shown beside it in the list. */
  description?: string | undefined;
  /** Shown in the list in place of `value`. */
  display?: string | undefined;
  /** Inserted after it when it is the only match, or is chosen in the menu. */
  append?: string | undefined;
}

export type Candidate = string | DetailedCandidate;

/** Candidates that are taken as they are, whether or not they begin with the word. */
export interface Completion {
  candidates: readonly Candidate[];
  /** Where the text to replace begins, if not at the word's start. */
  start?: number | undefined;
  /** Put in place of that text while several candidates remain, instead of their common prefix. */
  substitute?: string | undefined;
  /** Follows an only match. */
  append?: string | undefined;
  /** False lists the candidates in the order given. */
  sort?: boolean | undefined;
}

/** Of a plain array, the candidates that begin with the word are kept, or all if none does. */
export type CompletionResult = readonly Candidate[] | Completion | null | undefined;

export type Completer = (
  request: CompletionRequest,
) => CompletionResult | PromiseLike<CompletionResult>;

export interface CompletionOptions {
  wordBreaks?: string | undefined;
  /** Characters that break a word but stay in it, such as `$`. */
  specialPrefixes?: string | undefined;
  /** Inserted after an only match, or after one chosen in the menu. A space by default. */
  append?: string | undefined;
  /** Offers file names when the completer has nothing. On by default for the process's own terminal. */
  fallback?: boolean | undefined;
  /**
   * What Tab does with several matches. `complete` lists them at the second press, and `list` at the
   * first. `cycle` steps through them in the line, and `menu` opens a menu below it.
   */
  style?: 'complete' | 'list' | 'cycle' | 'menu' | undefined;
  /** Opens the menu as a word is typed. A function decides that for each request. */
  whileTyping?: boolean | ((request: CompletionRequest) => boolean) | undefined;
  /** Asks before listing more than this many. By default inputrc decides. */
  askAbove?: number | undefined;
  /** Pauses a list at each screenful. By default inputrc decides. */
  pager?: boolean | undefined;
}
