// A small SQL shell over tables in memory: statements of several lines, colours, hints from
// history, and completion with descriptions.
import { styleText } from 'node:util';
import { historyHint, runLoop } from 'readline-native/editor';

const tables = {
  planets: [
    { name: 'Mercury', moons: 0 },
    { name: 'Earth', moons: 1 },
    { name: 'Mars', moons: 2 },
  ],
  probes: [
    { name: 'Voyager 1', launched: 1977 },
    { name: 'Cassini', launched: 1997 },
  ],
};
const KEYWORDS = ['select', 'from', 'limit'];

function completer({ line, start }) {
  const afterFrom = /\bfrom\s+$/i.test(line.slice(0, start));
  if (!afterFrom)
    return [...KEYWORDS, ...Object.values(tables).flatMap(([row]) => Object.keys(row))];
  return Object.entries(tables).map(([value, rows]) => ({
    value,
    description: `${rows.length} rows`,
  }));
}

function evaluate(statement) {
  const query = /^\s*select\s+(.+?)\s+from\s+(\w+)(?:\s+limit\s+(\d+))?\s*;\s*$/is.exec(statement);
  if (!query) throw new Error('try: select name, moons from planets limit 2;');
  const [, list, table, limit = Infinity] = query;
  if (!Object.hasOwn(tables, table)) throw new Error(`no table named ${table}`);
  const rows = tables[table].slice(0, Number(limit));
  const columns = list === '*' ? Object.keys(tables[table][0]) : list.split(/\s*,\s*/);
  return rows.map((row) => columns.map((column) => row[column]).join(' | ')).join('\n');
}

const keyword = new RegExp(`\\b(?:${KEYWORDS.join('|')})\\b`, 'gi');

await runLoop({
  name: 'sql',
  prompt: 'sql> ',
  continuationPrompt: '...> ',
  rightPrompt: styleText('gray', 'in memory'),
  isComplete: (text) => text.trim() === '' || text.trimEnd().endsWith(';'),
  highlight: (text) => text.replace(keyword, (word) => styleText('blue', word)),
  hint: historyHint,
  history: { file: '~/.sql_shell_history', maxEntries: 1000 },
  completer,
  completion: { wordBreaks: ' \n,;', fallback: false, style: 'list' },
  evaluate,
});
