// A small SQL shell over tables in memory: statements of several lines, colours, hints from
// history (Alt-F takes one word), a menu with descriptions, and a status row.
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

const columnsOf = (table) => Object.keys(tables[table][0]);
const isAfterFrom = ({ line, start }) => /\bfrom\s+$/i.test(line.slice(0, start));
const isComplete = (text) => text.trim() === '' || text.trimEnd().endsWith(';');

function completer(request) {
  const names = Object.keys(tables);
  if (isAfterFrom(request))
    return names.map((value) => ({ value, description: `${tables[value].length} rows` }));
  const columns = [...new Set(names.flatMap(columnsOf))].map((value) => ({
    value,
    description: `column of ${names.filter((name) => columnsOf(name).includes(value)).join(', ')}`,
    append: '',
  }));
  return [...KEYWORDS.map((value) => ({ value, description: 'keyword' })), ...columns];
}

function status({ line }) {
  if (line.text === '') return styleText('gray', 'Tab completes. Ctrl-D leaves.');
  return styleText('gray', isComplete(line.text) ? 'Enter runs it.' : 'End with ; to run it.');
}

function evaluate(statement) {
  const query = /^\s*select\s+(.+?)\s+from\s+(\w+)(?:\s+limit\s+(\d+))?\s*;\s*$/is.exec(statement);
  if (!query) throw new Error('try: select name, moons from planets limit 2;');
  const [, list, table, limit = Infinity] = query;
  if (!Object.hasOwn(tables, table)) throw new Error(`no table named ${table}`);
  const rows = tables[table].slice(0, Number(limit));
  const columns = list === '*' ? columnsOf(table) : list.split(/\s*,\s*/);
  return rows.map((row) => columns.map((column) => row[column]).join(' | ')).join('\n');
}

const keyword = new RegExp(`\\b(?:${KEYWORDS.join('|')})\\b`, 'gi');

await runLoop({
  name: 'sql',
  prompt: 'sql> ',
  continuationPrompt: '...> ',
  rightPrompt: styleText('gray', 'in memory'),
  placeholder: 'select * from planets;',
  status,
  isComplete,
  highlight: (text) => text.replace(keyword, (word) => styleText('blue', word)),
  hint: historyHint,
  history: { file: '~/.sql_shell_history', maxEntries: 1000 },
  completer,
  // Tab opens the menu anywhere, and after `from` it opens by itself.
  completion: { style: 'menu', whileTyping: isAfterFrom, wordBreaks: ' \n,;', fallback: false },
  evaluate,
});
