import { listRows } from '../../display/columns';
import type { Candidate } from '../../completion/types';
import type { Edit } from '../edit';
import type { Task } from '../task';

/** Shows a question until one of `answers` is pressed; any key that would cancel gives 'n'. */
function* ask(edit: Edit, question: string, answers: Record<string, string>): Task<string> {
  edit.view.question = question;
  edit.changed();
  try {
    for (;;) {
      const key = (yield { for: 'key' }) as string;
      if (/^[nNqQ\x03\x07\x1b\x7f]/.test(key)) return 'n';
      const answer = answers[key.toLowerCase()];
      if (answer) return answer;
      edit.host.ring();
    }
  } finally {
    if (!edit.outcome) edit.view.erase();
    edit.view.question = undefined;
  }
}

/** Lists matches below the line, with a question first if they are many, and a pager. */
export function* listMatches(edit: Edit, matches: Candidate[]): Task<void> {
  const { library, engine, settings, view } = edit;
  const queryItems = Number(library.variable('completion-query-items'));
  const {
    askAbove = queryItems > 0 ? queryItems - 1 : Infinity,
    pager = library.isOn('page-completions'),
  } = settings.completion ?? {};
  edit.moveBelow();
  if (matches.length > askAbove) {
    const question = `Display all ${matches.length} possibilities? (y or n)`;
    if ((yield* ask(edit, question, { y: 'y', ' ': 'y' })) === 'n') return;
  }
  const width = Number(library.variable('completion-display-width'));
  const columns = width >= 0 ? Math.min(width, view.size.columns) : view.size.columns;
  const rows = listRows(matches, columns, library.isOn('print-completions-horizontally'));
  let answer = 'page';
  for (let shown = 0; shown < rows.length && answer !== 'n';) {
    const count = !pager ? rows.length : answer === 'row' ? 1 : view.size.rows - 1;
    engine.screen.write(`${rows.slice(shown, (shown += count)).join('\r\n')}\r\n`);
    if (shown < rows.length) {
      answer = yield* ask(edit, '--More--', { ' ': 'page', y: 'page', '\r': 'row', '\n': 'row' });
    }
  }
}
