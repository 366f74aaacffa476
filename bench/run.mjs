// Measures every piece of work, or those whose ids are given, and prints the figures and targets.
import { cpus } from 'node:os';
import { stopFor } from '../scripts/support/project.mjs';
import { succeeds } from '../scripts/support/toolchain.mjs';
import { median, WORK } from './work.mjs';

const SUBJECTS = {
  readline: 'GNU readline',
  editline: 'libedit',
  builtIn: 'Built in',
  node: '`node:readline`',
  python: 'Python',
  toolkit: 'prompt_toolkit',
  floor: 'Floor',
};
/** One sample is enough of work that takes seconds. */
const SLOW_MS = 4000;

/** `[what, the ratio on a library, the most that it may be]` */
const TARGETS = [
  [
    '1 MB paste / node:readline',
    (f, on) => f.paste[on] / f.paste.node,
    { readline: 1 / 50, editline: 1 / 20 },
  ],
  [
    '1 MB paste / floor',
    (f, on) => f.paste[on] / f.paste.floor,
    { readline: 1.5, editline: Infinity },
  ],
  [
    '100 KB at the end / node:readline',
    (f, on) => f['paste-end'][on] / f['paste-end'].node,
    1 / 10,
  ],
  [
    '100 KB in the middle / node:readline',
    (f, on) => f['paste-middle'][on] / f['paste-middle'].node,
    1 / 10,
  ],
  [
    '100 KB bracketed / node:readline',
    (f, on) => f['paste-small'][on] / f['paste-small'].node,
    1 / 2,
  ],
  ['Sum of 2,000 lines / 200', (f, on) => f['x10-sum'][on] / f.sum[on], 10],
  ['The same with no markers', (f, on) => f['x10-sum-plain'][on] / f['sum-plain'][on], 10],
  ['Key to echo / node:readline', (f, on) => f.key[on] / f.key.node, 1],
  ['Coloured buffer / plain line', (f, on) => f['key-coloured'][on] / f.key[on], 5],
  ['Start / node:readline', (f, on) => f.start[on] / f.start.node, 1.4],
  [
    'Start with --ignore-scripts / node:readline',
    (f, on) => f['start-unscripted'][on] / f['start-unscripted'].node,
    1.6,
  ],
  ['Never prompting under register / without', (f) => f.register.readline / f.register.floor, 1.05],
  ['Start with history / Python', (f, on) => f.history[on] / f.history.python, 0.33],
  ['Longest stall with history, in ms', (f, on) => f['stall-1000000'][on], 100],
  ['History memory / Python', (f, on) => f['history-memory'][on] / f['history-memory'].python, 2],
  ...[1e5, 1e6].flatMap((n) => [
    [
      `Repeated line / new line, ${n.toLocaleString('en')} entries`,
      (f, on) => f[`repeat-${n}`][on] / f[`enter-${n}`][on],
      10,
    ],
    [
      'Stall with `shared` / without, the same',
      (f, on) => f[`shared-${n}`][on] / f[`stall-${n}`][on],
      2,
    ],
  ]),
  ...[1e4, 1e5].flatMap((n) => [
    [
      `Letter in a menu of ${n.toLocaleString('en')} / prompt_toolkit`,
      (f, on) => f[`menu-${n}`][on] / f[`menu-${n}`].toolkit,
      1 / 5,
    ],
    [
      'Down in the same / prompt_toolkit',
      (f, on) => f[`down-${n}`][on] / f[`down-${n}`].toolkit,
      1 / 5,
    ],
  ]),
  ['Key with 100 clients / with one (built in)', (f) => f.clients.builtIn / f.client.builtIn, 1.5],
  ['Idle client, in KB (built in)', (f) => f['client-memory'].builtIn, 200],
  ['Tab / node:readline', (f, on) => f.tab[on] / f.tab.node, 1],
  ['Burst of writes / no prompt', (f, on) => f.burst[on] / f.burst.floor, 2],
  ['Burst by turns / no prompt', (f, on) => f['burst-turns'][on] / f['burst-turns'].floor, 2],
  ['Piped lines / node:readline', (f) => f.piped.readline / f.piped.node, 1.05],
];

const wanted = process.argv.slice(2);
const isWanted = (id) => wanted.length === 0 || wanted.includes(id);
const toolkit = WORK.map(([id, , , subjects]) => isWanted(id) && subjects.toolkit).find(Boolean);
if (toolkit && !succeeds(toolkit.command, ['-c', 'import prompt_toolkit']))
  stopFor([{ what: 'prompt_toolkit', debian: 'python3-prompt-toolkit' }]);

const round = (value) =>
  value >= 100 ? Math.round(value).toLocaleString('en') : value.toPrecision(value >= 10 ? 3 : 2);
const printRow = (...cells) => console.log(`| ${cells.join(' | ')} |`);
const printHead = (...cells) => [cells, cells.map(() => '---')].forEach((row) => printRow(...row));

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}\n`);
printHead('Work', 'Unit', ...Object.values(SUBJECTS));
const figures = {};
for (const [id, title, unit, subjects, count, sample] of WORK) {
  figures[id] = {};
  if (!isWanted(id)) continue;
  const samples = Object.fromEntries(Object.keys(subjects).map((name) => [name, []]));
  // By turns, so that a change in the machine's load falls on all alike.
  for (let turn = 0; turn < count; turn++) {
    for (const [name, subject] of Object.entries(subjects)) {
      if (unit !== 'ms' || !(samples[name][0] > SLOW_MS)) samples[name].push(await sample(subject));
    }
  }
  for (const name of Object.keys(subjects)) figures[id][name] = median(samples[name]);
  printRow(
    title,
    unit,
    ...Object.keys(SUBJECTS).map((name) => (name in subjects ? round(figures[id][name]) : '')),
  );
}

console.log();
printHead('Ratio', 'At most', SUBJECTS.readline, SUBJECTS.editline);
for (const [title, ratio, most] of TARGETS) {
  const ratios = ['readline', 'editline'].map((library) => ratio(figures, library));
  if (!ratios.every(Number.isFinite)) continue;
  const limits = typeof most === 'number' ? [most, most] : Object.values(most);
  printRow(
    title,
    [...new Set(limits)].map((limit) => (limit === Infinity ? 'none' : limit)).join(', '),
    ...ratios.map(
      (value, index) => `${value.toPrecision(3)}${value > limits[index] ? ' (missed)' : ''}`,
    ),
  );
}
