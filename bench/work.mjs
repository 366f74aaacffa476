// Each piece of work: who does it, and how one sample is taken.
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Child, environment, home, programPath } from './child.mjs';

// The interpreter itself, since a version manager's shim would count toward its start.
const python = execFileSync('python3', ['-c', 'import sys; print(sys.executable)'])
  .toString()
  .trim();

const onBoth = (program, flags) => ({
  readline: { program, flags, backend: 'readline' },
  editline: { program, flags, backend: 'editline' },
});
const OURS = onBoth('prompt.cjs');
const EDITORS = {
  ...OURS,
  node: { program: 'prompt.cjs' },
  python: { command: python, program: 'prompt.py' },
};
const EVERYONE = { ...EDITORS, floor: { program: 'floor.cjs' } };

export const median = (samples) => samples.toSorted((a, b) => a - b)[samples.length >> 1];
const prose = (length) => 'the quick brown fox '.repeat(length / 20);
const bracketed = (text) => `\x1b[200~${text}\x1b[201~`;

async function withChild(subject, args, use) {
  const child = new Child(subject, ...args);
  try {
    return await use(child);
  } finally {
    child.close();
  }
}

function atPrompt(subject, use, ...args) {
  return withChild(subject, args, async (child) => {
    await child.sees(/> |\.\.\. /);
    await sleep(30);
    return use(child);
  });
}

/** Checks the length of the line that arrives, except for the floor, which keeps none. */
const pasting =
  (keys, length, before = '') =>
  (subject) =>
    atPrompt(subject, async (child) => {
      await child.send(before);
      await sleep(before ? 100 : 0);
      return child.time(
        `${keys}\r`,
        new RegExp(`\\[(?:${length + before.replaceAll('\x02', '').length}|0)\\]`),
      );
    });

/** A sum with one term on each line, which the REPL command must take as one statement. */
const summing = (lines, wrap) => (subject) =>
  atPrompt(subject, (child) =>
    child.time(`${wrap(`${'1000 +\r'.repeat(lines)}1`)}\r`, new RegExp(`${lines}001`)),
  );

const typing = (reset) => (subject) =>
  atPrompt(subject, async (child) => {
    const times = [];
    for (let key = 1; key <= 600; key++) {
      times.push(await child.time('z', /z/));
      // A person leaves the program time to fall asleep between keys.
      await sleep(1);
      if (key % 30 === 0) await child.send(reset).then(() => sleep(10));
    }
    return median(times) * 1000;
  });

function historyFile(entries) {
  const file = join(home, `history-${entries}`);
  if (existsSync(file)) return file;
  for (let from = 0; from < entries; from += 100_000) {
    const lines = Array.from({ length: 100_000 }, (_, i) => `git commit -m "change ${from + i}"\n`);
    writeFileSync(file, lines.join(''), { flag: 'a' });
  }
  return file;
}

/** Ctrl-R must find the oldest entry. */
const loading =
  (entries, figure, ...how) =>
  (subject) =>
    withChild(subject, [historyFile(entries), ...how], async (child) => {
      const time = (await child.sees(/> /)).at - child.startedAt;
      const found = child.sees(/\[git commit -m "change 0" (\d+) (\S+)\]/);
      await child.send(figure === 'time' ? 'git commit -m "change 0"\r' : '\x12ge 0\r');
      const [, memory, stall] = (await found).match;
      return { time, memory: memory / 2 ** 20, stall: Number(stall) }[figure];
    });

const starting = (pattern) => (subject) =>
  withChild(subject, [], async (child) => (await child.sees(pattern)).at - child.startedAt);

/** The package as it is after `npm install --ignore-scripts`, with no code cache. */
function withoutScripts() {
  const folder = join(home, 'unscripted');
  const filter = (path) => !/\.cache$|obj\.target/.test(path);
  for (const path of ['package.json', 'dist', 'build/Release', 'bench/programs']) {
    cpSync(new URL(`../${path}`, import.meta.url), join(folder, path), { recursive: true, filter });
  }
  return onBoth(join(folder, 'bench/programs/prompt.cjs'));
}

const completing = (count) => (subject) =>
  atPrompt(subject, async (child) => (await child.time('c', /c/), child.time('\t', /ate/)), count);

const piping =
  (lines) =>
  ({ program, backend }) => {
    const options = {
      input: 'a line of ordinary length\n'.repeat(lines),
      env: environment(backend),
    };
    const [count, time] = String(
      spawnSync(process.execPath, [programPath(program)], options).stdout,
    ).split(' ');
    if (Number(count) !== lines) throw new Error(`${count} lines arrived`);
    return Number(time);
  };

const growth = (what, count) => (subject) =>
  withChild(
    subject,
    [what, count],
    async (child) => Number((await child.sees(/\[(-?\d+)\]/)).match[1]) / 2 ** 20,
  );

const bursting = (how) => (subject) =>
  withChild(subject, [how], async (child) => Number((await child.sees(/\[(\d+)\]/)).match[1]));

/** The median time from Enter to the next prompt, for new lines or for old ones from all over the file. */
const entering = (entries, repeats) => (subject) => {
  const file = join(home, 'entering');
  cpSync(historyFile(entries), file);
  return withChild(
    subject,
    [file, JSON.stringify({ removeDuplicates: repeats })],
    async (child) => {
      const times = [];
      await child.sees(/> /);
      for (let count = 1; count <= 21; count++) {
        const number = repeats ? Math.floor((entries * count) / 22) : -count;
        await child.time(`git commit -m "change ${number}"`, /\d"/);
        times.push(await child.time('\r', new RegExp(`\\[${count}\\]`)));
      }
      return median(times);
    },
  );
};

/**
 * The median time from a key to the menu's answer. Each typed `a` drops only the first page of
 * matches, and the next page has a mark of its own. Down is answered by any output.
 */
const inMenu = (count, key) => (subject) =>
  withChild(subject, [count], async (child) => {
    const times = [];
    await child.sees(/>/);
    await child.time('a', /N/);
    for (const mark of 'OPQRSTUVW') {
      await sleep(subject.command ? 600 : 150);
      times.push(await child.time(key, new RegExp(key === 'a' ? mark : '.')));
    }
    return median(times);
  });

const serving = (clients, figure) => (subject) =>
  withChild(subject, [clients], async (child) => {
    const [, time, memory] = (await child.sees(/\[(\S+) (\S+)\]/)).match;
    return Number({ time, memory }[figure]);
  });

const MENUS = {
  ...onBoth('menu.cjs'),
  builtIn: { program: 'menu.cjs', backend: 'node' },
  // Debian's python3-prompt-toolkit is for Debian's own Python.
  toolkit: { command: '/usr/bin/python3', program: 'menu.py' },
};
const SERVER = { builtIn: { program: 'clients.cjs', flags: ['--expose-gc'], backend: 'node' } };
const ENTERERS = onBoth('entering.cjs');
const WRITERS = { ...onBoth('burst.cjs'), floor: { program: 'burst.cjs' } };
const LOADERS = { ...onBoth('history.cjs'), python: { command: python, program: 'history.py' } };
const PIPED = {
  readline: { program: 'piped.cjs', backend: 'readline' },
  node: { program: 'piped.cjs' },
};
const SILENT = {
  readline: { program: 'silent.cjs', flags: ['-r', programPath('../../dist/register.js')] },
  floor: { program: 'silent.cjs' },
};
const MEMORY = onBoth('memory.cjs', ['--expose-gc']);
const COMMAND = onBoth('../../dist/command.js');
const MIDDLE = `${prose(200)}${'\x02'.repeat(100)}`;
const KB = 1000;
const MB = 1000 * KB;

/** `[id, title, unit, subjects, samples, take one sample]` */
export const WORK = [
  ['paste', '1 MB bracketed paste', 'ms', EVERYONE, 7, pasting(bracketed(prose(MB)), MB)],
  [
    'paste-end',
    '100 KB paste, no markers, at the end',
    'ms',
    EVERYONE,
    7,
    pasting(prose(100 * KB), 100 * KB),
  ],
  [
    'paste-middle',
    '100 KB paste, no markers, in the middle',
    'ms',
    EVERYONE,
    7,
    pasting(prose(100 * KB), 100 * KB, MIDDLE),
  ],
  [
    'paste-small',
    '100 KB bracketed paste',
    'ms',
    EVERYONE,
    7,
    pasting(bracketed(prose(100 * KB)), 100 * KB),
  ],
  ['sum', 'The command: a pasted sum of 200 lines', 'ms', COMMAND, 7, summing(200, bracketed)],
  ['sum-plain', 'The same with no markers', 'ms', COMMAND, 7, summing(200, String)],
  ['key', 'Key to echo', 'µs', EVERYONE, 7, typing('\r')],
  [
    'key-coloured',
    'Key to echo, coloured 200-line buffer',
    'µs',
    onBoth('coloured.cjs'),
    5,
    typing('\x7f'.repeat(30)),
  ],
  ['start', 'Process start to first prompt', 'ms', EVERYONE, 61, starting(/> /)],
  [
    'start-unscripted',
    'The same, installed with `--ignore-scripts`',
    'ms',
    { ...withoutScripts(), node: EDITORS.node },
    61,
    starting(/> /),
  ],
  [
    'register',
    'A program that never prompts, under `register`',
    'ms',
    SILENT,
    101,
    starting(/done/),
  ],
  [
    'history',
    'Start to first prompt with 1,000,000 history entries',
    'ms',
    LOADERS,
    7,
    loading(1e6, 'time'),
  ],
  ['history-memory', 'The memory that adds', 'MiB', LOADERS, 1, loading(1e6, 'memory')],
  ...[1e5, 1e6].flatMap((entries) => {
    const among = `among ${entries.toLocaleString('en')} entries`;
    const loaders = onBoth('history.cjs');
    return [
      [
        `enter-${entries}`,
        `Enter on a new line, ${among}`,
        'ms',
        ENTERERS,
        3,
        entering(entries, false),
      ],
      [
        `repeat-${entries}`,
        'The same on an old line, with `removeDuplicates`',
        'ms',
        ENTERERS,
        3,
        entering(entries, true),
      ],
      [
        `stall-${entries}`,
        `The longest stall, through Ctrl-R to the oldest, ${among}`,
        'ms',
        loaders,
        3,
        loading(entries, 'stall'),
      ],
      [
        `shared-${entries}`,
        'The same with `shared`',
        'ms',
        loaders,
        3,
        loading(entries, 'stall', 'shared'),
      ],
    ];
  }),
  ...[1e4, 1e5].flatMap((count) => [
    [
      `menu-${count}`,
      `A letter with the menu open over ${count.toLocaleString('en')} candidates`,
      'ms',
      MENUS,
      1,
      inMenu(count, 'a'),
    ],
    [`down-${count}`, 'The same for Down', 'ms', MENUS, 1, inMenu(count, '\x1b[B')],
  ]),
  ['client', 'A key on a socket, with one client', 'µs', SERVER, 5, serving(1, 'time')],
  ['clients', 'The same with 100 clients', 'µs', SERVER, 5, serving(100, 'time')],
  ['client-memory', 'The memory of an idle client', 'KB', SERVER, 1, serving(100, 'memory')],
  ['tab', 'Tab over 100,000 candidates', 'ms', EDITORS, 9, completing(1e5)],
  ['burst', '100,000 small writes during a read', 'ms', WRITERS, 7, bursting('at once')],
  ['burst-turns', 'The same, each in a turn of its own', 'ms', WRITERS, 7, bursting('by turns')],
  ['piped', '1,000,000 piped lines', 'ms', PIPED, 21, piping(1e6)],
  [
    'x10-paste',
    '10 MB bracketed paste',
    'ms',
    { readline: OURS.readline, floor: EVERYONE.floor },
    3,
    pasting(bracketed(prose(10 * MB)), 10 * MB),
  ],
  ['x10-paste-end', '1 MB paste, no markers, at the end', 'ms', OURS, 3, pasting(prose(MB), MB)],
  [
    'x10-paste-middle',
    '1 MB paste, no markers, in the middle',
    'ms',
    OURS,
    3,
    pasting(prose(MB), MB, MIDDLE),
  ],
  [
    'x10-history',
    'Start to first prompt with 10,000,000 history entries',
    'ms',
    LOADERS,
    1,
    loading(1e7, 'time'),
  ],
  ['x10-history-memory', 'The memory that adds', 'MiB', LOADERS, 1, loading(1e7, 'memory')],
  [
    'x10-sum',
    'The command: a pasted sum of 2,000 lines',
    'ms',
    COMMAND,
    7,
    summing(2000, bracketed),
  ],
  ['x10-sum-plain', 'The same with no markers', 'ms', COMMAND, 7, summing(2000, String)],
  ['x10-tab', 'Tab over 1,000,000 candidates', 'ms', OURS, 3, completing(1e6)],
  ['x10-piped', '10,000,000 piped lines', 'ms', PIPED, 3, piping(1e7)],
  ['reads', 'Memory growth over 100,000 reads', 'MiB', MEMORY, 1, growth('reads', 100_000)],
  ['editors', 'Memory growth over 10,000 editors', 'MiB', MEMORY, 1, growth('editors', 10_000)],
];
