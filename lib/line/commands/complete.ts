import { prefixOf, sorted, valueOf, withoutDuplicates } from '../../completion/matches';
import type { Candidate, CompletionAction } from '../../completion/types';
import { loadExpansion } from '../../history/lazy';
import { codeOf } from '../../support/errors';
import type { Command, Edit } from '../edit';
import type { Task } from '../task';
import { findMatches, type Matches } from './find-matches';
import { listMatches } from './list-matches';

interface Cycle {
  /** The matches, and last the text to come back to. */
  choices: string[];
  index: number;
  start: number;
}

/** The line as the last completion left it, which is how a second Tab is known. */
interface Previous {
  text: string;
  cursor: number;
  listNext?: boolean;
  cycle?: Cycle;
}

const previous = new WeakMap<Edit, Previous>();

function remember(edit: Edit, what: Pick<Previous, 'listNext' | 'cycle'>): void {
  if (!edit.outcome)
    previous.set(edit, { text: edit.state.text, cursor: edit.state.cursor, ...what });
}

function recall(edit: Edit): Previous | undefined {
  const last = previous.get(edit);
  return last?.cursor === edit.state.cursor && last.text === edit.state.text ? last : undefined;
}

function distinct({ candidates, sort = true }: Matches): Candidate[] {
  const unique = withoutDuplicates(candidates);
  return sort ? sorted(unique) : unique;
}

function onlyMatch({ candidates }: Matches): Candidate | undefined {
  const [first] = candidates;
  return first !== undefined && candidates.every((each) => valueOf(each) === valueOf(first))
    ? first
    : undefined;
}

function suffixFor(edit: Edit, matches: Matches, candidate: Candidate): string {
  const own = typeof candidate === 'object' ? candidate.append : undefined;
  const suffix = own ?? matches.append ?? edit.settings.completion?.append ?? ' ';
  const after = edit.state.text.slice(matches.end, matches.end + 1);
  // Within a line a space is not wanted, and no suffix is wanted twice.
  return after !== '' && (suffix.startsWith(after) || (suffix === ' ' && after !== '\n'))
    ? ''
    : suffix;
}

function substitute(edit: Edit, { start, end, word }: Matches, text: string): void {
  let to = end;
  if (edit.library.isOn('skip-completed-text') && text.startsWith(word)) {
    while (to - start < text.length && edit.state.text[to] === text[to - start]) to++;
  }
  const kept = to === end && text.startsWith(word) ? word.length : 0;
  edit.replace(start + kept, to, text.slice(kept));
}

/** What several matches let the word become. Never something that would lose what was typed. */
function sharedText(edit: Edit, matches: Matches): string {
  const { word } = matches;
  if (matches.substitute !== undefined) return matches.substitute;
  const prefix = prefixOf(matches.candidates, edit.library.isOn('completion-ignore-case'));
  const extendsWord = prefix.toLowerCase().startsWith(word.toLowerCase());
  return extendsWord || prefix.length > word.length ? prefix : word;
}

function* show(edit: Edit, matches: Matches): Task<void> {
  const { showMatches } = edit.settings;
  if (!showMatches) return yield* listMatches(edit, distinct(matches));
  edit.view.draw();
  showMatches(sharedText(edit, matches), distinct(matches));
}

function* complete(edit: Edit, action: CompletionAction): Task<void> {
  const matches = yield* findMatches(edit, action);
  if (!matches) return;
  if (matches.candidates.length === 0) return edit.host.ring();
  if (action === 'list') return yield* show(edit, matches);
  if (action === 'insert-all') {
    return substitute(edit, matches, `${distinct(matches).map(valueOf).join(' ')} `);
  }
  const only = onlyMatch(matches);
  if (only !== undefined && valueOf(only) === '') return;
  if (only !== undefined)
    return substitute(edit, matches, valueOf(only) + suffixFor(edit, matches, only));

  const shared = sharedText(edit, matches);
  const unchanged = shared === matches.word;
  substitute(edit, matches, shared);
  remember(edit, { listNext: unchanged || !edit.settings.listsOnlyWhenUnchanged });
  if (action === 'list-if-ambiguous' || (action === 'list-if-unmodified' && unchanged))
    yield* show(edit, matches);
  else if (action === 'complete' && unchanged) edit.host.ring();
}

function* cycle(edit: Edit, step: number, prefixFirst: boolean): Task<void> {
  let state = recall(edit)?.cycle;
  if (!state) {
    const matches = yield* findMatches(edit, 'cycle');
    if (!matches) return;
    if (matches.candidates.length === 0) return edit.host.ring();
    const choices = distinct(matches).map((each) => valueOf(each) + suffixFor(edit, matches, each));
    if (choices.length === 1) return substitute(edit, matches, choices[0] ?? '');
    const shared = sharedText(edit, matches);
    state = { index: choices.length, choices: [...choices, shared], start: matches.start };
    substitute(edit, matches, shared);
    if (edit.library.isOn('show-all-if-ambiguous')) yield* show(edit, matches);
    const waits =
      edit.library.isOn('menu-complete-display-prefix') || (prefixFirst && shared !== matches.word);
    if (waits || edit.outcome) return remember(edit, { cycle: state });
  }
  const { choices } = state;
  state.index = (((state.index + step) % choices.length) + choices.length) % choices.length;
  edit.replace(state.start, edit.state.cursor, choices[state.index] ?? '');
  remember(edit, { cycle: state });
}

/** Returns whether there was anything to expand. */
function expandInPlace(edit: Edit): boolean {
  const { text } = edit.state;
  const { entries, firstNumber } = edit.engine.history.list;
  try {
    const expanded = loadExpansion().expandHistory(text, entries, firstNumber).text;
    if (expanded !== text) edit.replace(0, text.length, expanded.replaceAll('\0', ''));
    return expanded !== text;
  } catch (error) {
    if (codeOf(error) === 'ERR_HISTORY_EXPANSION') return false;
    throw error;
  }
}

function tab(edit: Edit): Task<void> | undefined {
  const { library, settings } = edit;
  const style = settings.completion?.style;
  if (settings.history?.expand && expandInPlace(edit)) return undefined;
  if (style === 'cycle') return cycle(edit, 1, true);
  if (recall(edit)?.listNext) return complete(edit, 'list');
  if (style === 'list' || (!style && library.isOn('show-all-if-ambiguous')))
    return complete(edit, 'list-if-ambiguous');
  return complete(
    edit,
    !style && library.isOn('show-all-if-unmodified') ? 'list-if-unmodified' : 'complete',
  );
}

/** A secret never goes to a completer; where completion is off, the key is a plain tab. */
function completing(command: Command, isTab = false): Command {
  return (edit, count) => {
    const { mask, tabInserts } = edit.settings;
    if (mask === undefined && !tabInserts?.() && !edit.library.isOn('disable-completion')) {
      return command(edit, count);
    }
    return isTab ? edit.insert('\t') : undefined;
  };
}

const list = completing((edit) => complete(edit, 'list'));
const menu = completing((edit, count) => cycle(edit, count, false), true);

/** The library decides which key completes; the matching and listing are the same on both. */
export const COMPLETION_COMMANDS: Record<string, Command> = {
  complete: completing(tab, true),
  'vi-complete': completing((edit) => {
    const { text, cursor } = edit.state;
    edit.moveTo(cursor + text.slice(cursor).search(/\s|$/));
    return complete(edit, 'list-if-ambiguous');
  }),
  'possible-completions': list,
  'insert-completions': completing((edit) => complete(edit, 'insert-all')),
  'menu-complete': menu,
  'old-menu-complete': menu,
  'menu-complete-backward': completing((edit, count) => cycle(edit, -count, false)),
  'delete-char-or-list': (edit, count) => {
    const { text, cursor } = edit.state;
    if (text !== '' && cursor === text.length) return list(edit, count);
    return edit.replace(cursor, Math.min(cursor + 1, text.length), '');
  },
};
