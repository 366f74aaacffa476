import type { Candidate } from '../../completion/types';
import { listRows } from '../../display/columns';
import type { Line } from '../line';
import type { Task } from '../task';

/** Shows a question until one of `answers` is pressed; any key that would cancel gives 'n'. */
function* ask(line: Line, question: string, answers: Record<string, string>): Task<string> {
  line.view.ask(question);
  line.changed();
  try {
    for (;;) {
      const key = (yield { for: 'key' }) as string;
      if (/^[nNqQ\x03\x07\x1b\x7f]/.test(key)) return 'n';
      const answer = answers[key.toLowerCase()];
      if (answer) return answer;
      line.ring();
    }
  } finally {
    if (!line.outcome) line.view.ask(undefined);
  }
}

/** A list that the library cannot show: below the line, with a question first and a pager. */
export function* listMatches(line: Line, matches: Candidate[]): Task<void> {
  const { engine, terminal, view } = line;
  const queryItems = Number(engine.variable('completion-query-items'));
  const pager = engine.isOn('page-completions');
  line.moveBelow();
  if (queryItems > 0 && matches.length >= queryItems) {
    const question = `Display all ${matches.length} possibilities? (y or n)`;
    if ((yield* ask(line, question, { y: 'y', ' ': 'y' })) === 'n') return;
  }
  const width = Number(engine.variable('completion-display-width'));
  const columns = width >= 0 ? Math.min(width, view.line.size.columns) : view.line.size.columns;
  const rows = listRows(matches, columns, engine.isOn('print-completions-horizontally'));
  let answer = 'page';
  for (let shown = 0; shown < rows.length && answer !== 'n';) {
    const count = !pager ? rows.length : answer === 'row' ? 1 : view.line.size.rows - 1;
    terminal.screen.write(`${rows.slice(shown, (shown += count)).join('\r\n')}\r\n`);
    if (shown < rows.length) {
      answer = yield* ask(line, '--More--', { ' ': 'page', y: 'page', '\r': 'row', '\n': 'row' });
    }
  }
}
