// Only GNU readline has completion of its own. For the other engines, these follow GNU readline's commands of the same names.
import { basename } from 'node:path';
import { valueOf } from '../../completion/candidates';
import type { Matches } from '../../completion/matches';
import type { Candidate, CompletionAction } from '../../completion/types';
import { textWidth, visible } from '../../terminal/text';
import type { Command, Line } from '../line';
import type { Task } from '../task';
import { findMatches, recall, remember } from './asking';
import { listMatches } from './list';

function substitute(line: Line, { start, end, word }: Matches, text: string): void {
  let to = end;
  if (line.engine.isOn('skip-completed-text') && text.startsWith(word)) {
    while (to - start < text.length && line.state.text[to] === text[to - start]) to++;
  }
  const kept = to === end && text.startsWith(word) ? word.length : 0;
  line.replace(start + kept, to, text.slice(kept));
}

/** A file is listed without its directory. */
const widthOf = (match: Candidate): number =>
  textWidth(visible(typeof match === 'string' ? match : basename(match.value)));

function* show(line: Line, matches: Matches): Task<void> {
  const { showMatches } = line.settings;
  const all = matches.distinct();
  if (!showMatches || all.length < 2) return yield* listMatches(line, all);
  line.view.draw();
  const longest = all.reduce((most, match) => Math.max(most, widthOf(match)), 0);
  showMatches(matches.shared, all.map(valueOf), longest);
}

function* complete(line: Line, action: CompletionAction): Task<void> {
  const matches = yield* findMatches(line, action);
  if (!matches) return;
  const [first] = matches.answer.candidates;
  if (first === undefined) return line.ring();
  if (action === 'list') return yield* show(line, matches);
  if (action === 'insert-all')
    return substitute(line, matches, `${matches.distinct().map(valueOf).join(' ')} `);
  const value = valueOf(first);
  if (matches.answer.candidates.every((each) => valueOf(each) === value))
    return substitute(line, matches, (value || matches.word) + matches.suffixFor(first));

  const shared = matches.shared;
  const unchanged = shared === matches.word;
  substitute(line, matches, shared);
  remember(line, { listNext: unchanged || !line.settings.completesAsGnu });
  if (action === 'list-if-ambiguous' || (action === 'list-if-unmodified' && unchanged))
    yield* show(line, matches);
  else if (action === 'complete' && unchanged) line.ring();
}

function* cycle(line: Line, step: number): Task<void> {
  const memory = recall(line);
  let state = memory?.cycle;
  if (!state) {
    const matches = yield* findMatches(line, 'cycle');
    if (!matches) return;
    if (matches.answer.candidates.length === 0) return line.ring();
    const choices = matches.distinct().map((each) => valueOf(each) + matches.suffixFor(each));
    if (choices.length === 1) return substitute(line, matches, choices[0] ?? '');
    const shared = matches.shared;
    state = { index: choices.length, choices: [...choices, shared], start: matches.start };
    substitute(line, matches, shared);
    if (line.engine.isOn('show-all-if-ambiguous')) yield* show(line, matches);
    const waits =
      line.engine.isOn('menu-complete-display-prefix') ||
      (memory?.prefixFirst && shared !== matches.word);
    if (waits || line.outcome) return remember(line, { cycle: state });
  }
  const { choices } = state;
  state.index = (((state.index + step) % choices.length) + choices.length) % choices.length;
  line.replace(state.start, line.state.cursor, choices[state.index] ?? '');
  remember(line, { cycle: state });
}

const VI_ACTIONS: Readonly<Record<string, CompletionAction>> = {
  '\\': 'complete',
  '*': 'insert-all',
  '=': 'list',
};

export const IMITATIONS: Readonly<Record<string, Command>> = {
  complete: (line) => {
    if (line.engine.isOn('show-all-if-ambiguous')) return complete(line, 'list-if-ambiguous');
    const listsUnmodified = line.engine.isOn('show-all-if-unmodified');
    return complete(line, listsUnmodified ? 'list-if-unmodified' : 'complete');
  },
  'vi-complete': (line) => {
    const { text, cursor } = line.state;
    // As in GNU readline, the key chooses the action.
    const { keys } = line.engine.command();
    if (keys === '*' || keys === '\\') line.engine.setViCommandMode(false);
    line.moveTo(cursor + text.slice(cursor).search(/\s|$/));
    return complete(line, VI_ACTIONS[keys] ?? 'list-if-ambiguous');
  },
  'possible-completions': (line) => complete(line, 'list'),
  'insert-completions': (line) => complete(line, 'insert-all'),
  'menu-complete': cycle,
  'old-menu-complete': cycle,
  'menu-complete-backward': (line, count) => cycle(line, -count),
  'delete-char-or-list': (line) => {
    const { text, cursor } = line.state;
    if (text !== '' && cursor === text.length) return complete(line, 'list');
    return line.replace(cursor, Math.min(cursor + 1, text.length), '');
  },
};
