// Popular programs under `register`, against the same programs on plain Node: answers and screens.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import {
  argumentsFor,
  BACKSPACE,
  ctrl,
  DOWN,
  ENTER,
  ESC,
  launch,
  LEFT,
  LIBRARIES,
  ROOT,
  TAB,
} from '../support/terminal.mjs';
import { REGISTER } from './helpers.mjs';

const PROBE = ['-r', join(ROOT, 'test/node/probe.cjs')];

const clack = async (name) => {
  const { confirm, isCancel, multiselect, password, select, text } = await import(name);
  const options = ['red', 'green'].map((value) => ({ value }));
  report(await text({ message: 'Name' }));
  report(await text({ message: 'Town', initialValue: 'Os' }));
  report(await password({ message: 'Word' }));
  report(await select({ message: 'Pick', options }));
  report(await multiselect({ message: 'Some', options }));
  report(await confirm({ message: 'Sure' }));
  report(isCancel(await text({ message: 'Last' })));
};
const CLACK_STEPS = [
  ['Name', 'a', 'b', ENTER],
  ['Town', 'o', LEFT, 'l', ENTER],
  ['Word', 'x', 'y', BACKSPACE, 'z', ENTER],
  ['Pick', DOWN, ENTER],
  ['Some', ' ', ENTER],
  ['Sure', 'n'],
  ['Last', 'a', ctrl('c')],
];
const CLACK_ANSWERS = ['ab', 'Oslo', 'xz', 'green', ['red'], false, true];

/** Node's arguments; for each question, its text and the keys; and the answers. */
const CLIENTS = {
  '@clack/prompts 0.11': [argumentsFor(clack, 'clack-0.11'), CLACK_STEPS, CLACK_ANSWERS],
  '@clack/prompts 1': [argumentsFor(clack, '@clack/prompts'), CLACK_STEPS, CLACK_ANSWERS],
  'inquirer 8': [
    argumentsFor(async () => {
      const answers = await require('inquirer').prompt([
        { name: 'Name' },
        { name: 'Word', type: 'password', mask: '*' },
        { name: 'Pick', type: 'list', choices: ['red', 'green'] },
        { name: 'Sure', type: 'confirm' },
      ]);
      report(answers);
    }),
    [
      ['Name', 'a', 'c', LEFT, 'b', ENTER],
      ['Word', 'x', 'y', ctrl('u'), 'z', ENTER],
      ['Pick', DOWN, ENTER],
      ['Sure', ESC, 'n', ENTER],
    ],
    [{ Name: 'abc', Word: 'z', Pick: 'green', Sure: false }],
  ],
  '@inquirer/prompts': [
    argumentsFor(async () => {
      const { checkbox, confirm, input, number, search } = await import('@inquirer/prompts');
      report(await input({ message: 'Town', default: 'Oslo' }));
      report(await number({ message: 'Size' }));
      report(await checkbox({ message: 'Some', choices: ['red', 'green'] }));
      report(await search({ message: 'Find', source: (text) => [`${text ?? ''}!`] }));
      report(await confirm({ message: 'Sure' }));
    }),
    [
      ['Town', TAB, '!', ENTER],
      ['Size', '4', '2', ENTER],
      ['Some', DOWN, ' ', ENTER],
      ['Find', 'a'],
      ['a!', ENTER],
      ['Sure', ESC, 'n', ENTER],
    ],
    ['Oslo!', 42, ['green'], 'a!', false],
  ],
  read: [
    argumentsFor(async () => {
      const { read } = await import('read');
      report(await read({ prompt: 'Name', default: 'Al', edit: true }));
      report(await read({ prompt: 'Word', silent: true, replace: '*' }));
    }),
    [
      ['Name', 'x', BACKSPACE, 'f', ENTER],
      ['Word', 'x', 'y', BACKSPACE, 'z', ENTER],
    ],
    ['Alf', 'xz'],
  ],
  'ts-node': [
    [
      ...argumentsFor(() => {}).slice(0, 2),
      ...['node_modules/ts-node/dist/bin.js', '--transpile-only', '--skip-project'],
      ...['-O', '{"module":"commonjs","ignoreDeprecations":"6.0"}'],
    ],
    [
      [/^>$/m, 'const n: number = 6', ENTER],
      [/undefined\n>$/, 'report(n * 8', BACKSPACE, '7)', ENTER],
      [/7\)\nundefined\n>$/, ctrl('d')],
    ],
    [42],
  ],
};

async function play(args, steps, backend) {
  const term = await launch([...(backend ? REGISTER : []), ...PROBE, ...args], { backend });
  const reports = [];
  for (const [question, ...keys] of steps) {
    await term.shows(question);
    for (const key of keys) {
      term.type(key);
      // A lone ESC is over when Node's decoder says so.
      const used = key === ESC ? 'escape' : 'used';
      await term.until(used, () => term.status || term.reports.some((each) => each.probe === used));
      reports.push(...term.reports.splice(0));
    }
  }
  const status = await term.exited();
  reports.push(...term.reports);
  const backends = reports.filter((each) => each.backend).map((each) => each.backend);
  assert.deepEqual([...new Set(backends)], [backend ?? 'node']);
  const answers = reports.filter((each) => !each.probe && !each.backend);
  return { answers, status, rows: term.rows };
}

for (const [name, [args, steps, answers]] of Object.entries(CLIENTS)) {
  test(`${name} gives Node's answers and screen`, async () => {
    const [expected, ...ours] = await Promise.all(
      [undefined, ...LIBRARIES].map((backend) => play(args, steps, backend)),
    );
    assert.deepEqual(expected.answers, answers);
    for (const actual of ours) assert.deepEqual(actual, expected);
  });
}
