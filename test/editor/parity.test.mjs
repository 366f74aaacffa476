// One table of scenarios, which covers every option, runs on each engine and on a pipe.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { text } from 'node:stream/consumers';
import { test } from 'node:test';
import { LineEditor } from 'readline-native/editor';
import {
  argumentsFor,
  BACKSPACE,
  ctrl,
  DOWN,
  ENTER,
  environmentFor,
  ESC,
  launch,
  LEFT,
  meta,
  paste,
  RIGHT,
  ROOT,
  scratch,
  TAB,
  UP,
} from '../support/terminal.mjs';

const ENGINES = {
  readline: { backend: 'readline' },
  editline: { backend: 'editline' },
  node: { env: { READLINE_NATIVE_LIBRARY: '/no/such/library.so', EXPECTED_BACKEND: 'node' } },
};

/** Makes the record of a documented difference, with the results that it leads to. */
const because =
  (reason) =>
  (...gives) => ({ reason, gives });
const unedited = because('fallback.md: a pipe gives plain lines, with no editing or drawing');
const unrecorded = because('fallback.md: nothing from a pipe is recorded or expanded');
const noViMode = because('fallback.md: the built-in engine has emacs keys only');
const noInputrc = because("fallback.md: the built-in engine does not read the user's inputrc");
const gnuOnly = because('libraries.md: only GNU readline has this command');
const listsSooner = because('completion.md: only GNU readline lists after a Tab that did nothing');
const viWordErase = because("libraries.md: Ctrl-W in vi's insert mode cuts back to a blank");
const editsEnd = because('editor.md: only GNU readline keeps an edit to a recalled entry');
/** The pipe returns each line just as it was sent, keys included. */
const VERBATIM = { ...unedited(), gives: undefined };

const is = (rows, cursor) => (term) => term.is(rows, cursor);
const shows = (expected) => (term) => term.shows(expected);
const until = (description, holds) => (term) => term.until(description, () => holds(term));
const poke = (term) => term.poke();

/**
 * `options` makes the options and `after` a last result; both run in the program. Each of `reads`
 * is the keys, and the checks of the screen, before one Enter. `gives` is all that the program
 * reports. An engine's name, or `pipe`, holds a difference. `covers` names the options under test.
 * A scenario whose options a read can take too runs a second time with them on the read.
 */
const SCENARIOS = [
  {
    title: 'plain text, with no options',
    covers: [],
    reads: ['one', '漢 👩‍💻 é', ''],
    gives: ['one', '漢 👩‍💻 é', ''],
    rows: ['> one', '> 漢 👩‍💻 é', '>'],
  },
  {
    title: 'kills, undo, counts and the last argument',
    covers: [],
    reads: [
      ['a b/c', ctrl('w'), 'x', ctrl('a'), ctrl('k'), ctrl('y'), meta('y')],
      ['keep', ctrl('u'), ctrl('_'), meta('3'), '! ', meta('.')],
      ['one two', meta('t')],
      [ctrl('r'), 'kee', shows("(reverse-i-search)`kee': keep!!! b/c")],
    ],
    gives: ['b/c', 'keep!!! b/c', 'two one', 'keep!!! b/c'],
    pipe: VERBATIM,
  },
  {
    title: 'one undo takes back a new text',
    covers: [],
    prepare: (editor) => editor.bind('\\C-t', ({ line }) => (line.text = 'new')),
    reads: [['old', ctrl('t'), ctrl('_')]],
    gives: ['old'],
    pipe: VERBATIM,
  },
  {
    title: 'an edit to a recalled entry',
    covers: [],
    reads: ['old', [UP, 'er', DOWN, 'new'], [UP, UP]],
    gives: ['old', 'new', 'older'],
    editline: editsEnd('old', 'new', 'old'),
    node: editsEnd('old', 'new', 'old'),
    pipe: VERBATIM,
  },
  {
    title: 'a completer',
    covers: ['completer'],
    options: () => ({ completer: async () => ['select', { value: 'count', append: '(' }] }),
    reads: [['s', TAB, is(['> select'], [9, 0]), 'c', TAB, shows('count(')]],
    gives: ['select count('],
    pipe: VERBATIM,
  },
  {
    title: 'word breaks, prefixes and what follows a match',
    covers: ['completion.wordBreaks', 'completion.specialPrefixes', 'completion.append'],
    options: () => ({
      completer: ({ word }) => [`<${word}>`],
      completion: { wordBreaks: ',$', specialPrefixes: '$', append: ';' },
    }),
    reads: [['x,a b', TAB, 'c$d', TAB]],
    gives: ['x,<a b>;c<$d>;'],
    pipe: VERBATIM,
  },
  ...[true, false].map((fallback) => ({
    title: `fallback: ${fallback}`,
    covers: ['completion.fallback'],
    data: fallback,
    files: { 'notes.txt': '' },
    options: (fallback) => ({ completer: () => [], completion: { fallback } }),
    reads: [['no', TAB]],
    gives: [fallback ? 'notes.txt ' : 'no'],
    pipe: VERBATIM,
  })),
  {
    title: 'the list, with no style',
    covers: [],
    options: () => ({ completer: () => ['abc', 'abd'] }),
    reads: [['a', TAB, TAB, 'c']],
    gives: ['abc'],
    rows: ['> abc'],
    editline: { ...listsSooner('abc'), rows: ['> ab', 'abc  abd', '> abc'] },
    node: { ...listsSooner('abc'), rows: ['> ab', 'abc  abd', '> abc'] },
    pipe: VERBATIM,
  },
  ...[
    ['complete', ['ab', TAB, TAB, 'c'], 'abc', ['> ab', 'abc  abd', '> abc']],
    ['list', ['ab', TAB, 'c'], 'abc', ['> ab', 'abc  abd', '> abc']],
    ['cycle', ['a', TAB, TAB, TAB], 'abd ', ['> abd']],
    ['menu', ['a', TAB, shows(/abc.*\n.*abd/), TAB, ENTER], 'abd ', ['> abd']],
  ].map(([style, keys, line, rows]) => ({
    title: `the style ${style}`,
    covers: ['completion.style'],
    data: style,
    options: (style) => ({ completer: () => ['abc', 'abd'], completion: { style } }),
    reads: [keys],
    gives: [line],
    rows,
    pipe: VERBATIM,
  })),
  {
    title: 'a menu that opens while typing',
    covers: ['completion.whileTyping'],
    options: () => ({ completer: () => ['abc', 'abd'], completion: { whileTyping: true } }),
    reads: [['a', shows(/abc.*\n.*abd/)]],
    gives: ['a'],
    rows: ['> a'],
  },
  {
    title: 'a question before a long list, and the pager',
    covers: ['completion.askAbove', 'completion.pager'],
    options: () => ({
      completer: () => Array.from({ length: 30 }, (_, n) => `${n + 10}${'x'.repeat(60)}`),
      completion: { style: 'list', askAbove: 5, pager: true },
    }),
    reads: [[TAB, shows('all 30 possibilities?'), 'y', shows(/32x+\n--More--/), 'q', 'end']],
    gives: ['end'],
    pipe: VERBATIM,
  },
  {
    title: 'several lines',
    covers: ['isComplete', 'continuationPrompt'],
    options: () => ({
      isComplete: (text) => text.endsWith(';'),
      continuationPrompt: (number) => `${number}: `,
    }),
    reads: [['a', ENTER, 'b', ENTER, 'c;']],
    gives: ['a\nb\nc;'],
    rows: ['> a', '2: b', '3: c;'],
  },
  {
    title: 'indentation',
    covers: ['indent'],
    options: () => ({
      isComplete: (text) => text.endsWith('}'),
      indent: (_, line) => (line.startsWith('}') ? 0 : 2),
    }),
    reads: [['{', ENTER, is(['> {', '...'], [6, 1]), 'a', ENTER, shows(/a\n\.\.\./), '}']],
    gives: ['{\n  a\n}'],
    pipe: unedited('{\na\n}'),
  },
  {
    title: 'a final backslash',
    covers: ['continueOnBackslash'],
    options: () => ({ continueOnBackslash: true }),
    reads: [['a\\', ENTER, 'b']],
    gives: ['a\nb'],
  },
  {
    title: 'colours, a hint and a right prompt',
    covers: ['highlight', 'hint', 'rightPrompt'],
    options: () => ({
      highlight: (text) => text.replace(/\d/g, '\x1b[33m$&\x1b[39m'),
      hint: (text) => (text === 'a1' ? 'b c d' : undefined),
      rightPrompt: 'right',
    }),
    reads: [
      ['a1', shows(/^> a1b c d +right$/), until('yellow', (t) => t.cell(3, 0).colour === 3), RIGHT],
      ['a1', meta('f')],
    ],
    gives: ['a1b c d', 'a1b'],
    pipe: VERBATIM,
  },
  {
    title: 'a status row and a placeholder',
    covers: ['status', 'placeholder'],
    options: () => ({ status: ({ line }) => `${line.text.length} typed`, placeholder: 'ask' }),
    reads: [[is(['> ask', '0 typed'], [2, 0]), 'hi', is(['> hi', '2 typed'], [4, 0])], ''],
    gives: ['hi', ''],
    rows: ['> hi', '>'],
  },
  {
    title: 'a line that is erased',
    covers: ['eraseWhenDone'],
    options: () => ({ eraseWhenDone: true }),
    reads: [['gone', is(['> gone'])]],
    gives: ['gone'],
    rows: [],
  },
  {
    title: 'a paste that is replaced',
    covers: ['onPaste'],
    options: () => ({ onPaste: (text) => `[${text.length}]` }),
    reads: [['a', paste('x\ty'), 'b']],
    gives: ['a[3]b'],
    pipe: VERBATIM,
  },
  {
    title: 'a lone ESC',
    covers: ['onEscape'],
    options: () => ({ onEscape: (editor) => editor.insert('!') }),
    reads: [['a', ESC, is(['> a!']), ' b', meta('b'), 'c']],
    gives: ['a! cb'],
    pipe: VERBATIM,
  },
  {
    title: "the program's name in an init file",
    covers: ['name', 'keys.initFile'],
    files: { keys: '$if demo\n"\\C-t": "mine"\n$else\n"\\C-t": "other"\n$endif\n' },
    options: () => ({ name: 'demo', keys: { initFile: 'keys' } }),
    reads: [ctrl('t')],
    gives: ['mine'],
    pipe: VERBATIM,
  },
  {
    title: 'a named function',
    covers: ['keys.commands'],
    options: () => ({ keys: { commands: { shout: (editor) => editor.insert('!') } } }),
    prepare: (editor) => editor.bind('\\C-t', 'shout'),
    reads: [['a', ctrl('t')]],
    gives: ['a!'],
    pipe: VERBATIM,
  },
  {
    title: "a macro in the user's inputrc",
    covers: [],
    inputrc: '"\\C-t": "!"',
    reads: [['ab', ctrl('t')]],
    gives: ['ab!'],
    node: noInputrc('ba'),
    pipe: VERBATIM,
  },
  {
    title: 'a keyboard macro',
    covers: [],
    reads: [[ctrl('x'), '(', 'a', ctrl('x'), ')', ctrl('x'), 'e']],
    gives: ['aa'],
    editline: gnuOnly('a'),
    node: gnuOnly('a'),
    pipe: VERBATIM,
  },
  {
    title: 'vi mode',
    covers: ['keys.mode'],
    options: () => ({ keys: { mode: 'vi' } }),
    reads: [
      ['one two', ESC, 'b', 'D'],
      ['cat a/b', ctrl('w')],
    ],
    gives: ['one ', 'cat a/'],
    editline: viWordErase('one ', 'cat '),
    node: noViMode('one Dtwo', 'cat '),
    pipe: VERBATIM,
  },
  {
    title: 'no wait after ESC',
    covers: ['keys.escapeTimeout'],
    options: () => ({ keys: { escapeTimeout: 0 } }),
    after: (editor) => editor.keys.get('keyseq-timeout'),
    reads: ['a'],
    gives: ['a', '0'],
  },
  {
    title: 'streams of the program, which are said to be a terminal',
    covers: ['input', 'output', 'terminal'],
    options: () => {
      const { PassThrough } = require('node:stream');
      const input = new PassThrough();
      globalThis.drawn = '';
      const output = new PassThrough().on('data', (chunk) => (globalThis.drawn += chunk));
      input.write('b\x01a\r');
      return { input, output, terminal: true };
    },
    ownTerminal: true,
    after: () => globalThis.drawn.includes('> '),
    reads: [null],
    gives: ['ab', true],
    rows: [],
  },
  {
    title: "the process's terminal",
    covers: ['tty'],
    options: () => ({ tty: true }),
    reads: [['b', ctrl('a'), 'a']],
    gives: ['ab'],
    rows: ['> ab'],
    pipe: because('errors.md: this process has no terminal')({ error: 'ERR_NO_TERMINAL' }),
  },
  {
    title: 'a history file and its caps',
    covers: ['history.file', 'history.format', 'history.maxEntries', 'history.maxFileEntries'],
    options: () => ({
      history: { file: 'history', format: 'libedit', maxEntries: 1, maxFileEntries: 2 },
    }),
    after: (editor) => {
      const { existsSync, readFileSync } = require('node:fs');
      editor.close();
      return [editor.history.get(), existsSync('history') && readFileSync('history', 'utf8')];
    },
    reads: ['a', 'b', 'c d'],
    gives: ['a', 'b', 'c d', [['c d'], '_HiStOrY_V2_\nb\nc\\040d\n']],
    pipe: unrecorded('a', 'b', 'c d', [[], false]),
  },
  ...[
    ['auto', () => ({ history: { auto: false } }), []],
    ['minLength', () => ({ history: { minLength: 3 } }), [' bb', 'ccc']],
    ['skipRepeats', () => ({ history: { skipRepeats: false } }), ['a', 'a', ' bb', 'ccc', 'a']],
    ['ignoreSpace', () => ({ history: { ignoreSpace: true } }), ['a', 'ccc', 'a']],
    ['removeDuplicates', () => ({ history: { removeDuplicates: true } }), [' bb', 'ccc', 'a']],
    ['filter', () => ({ history: { filter: (line) => line !== 'a' } }), [' bb', 'ccc']],
  ].map(([name, options, entries]) => {
    const reads = ['a', 'a', ' bb', 'ccc', 'a'];
    return {
      title: `what history.${name} records`,
      covers: [`history.${name}`],
      options,
      after: (editor) => editor.history.get(),
      reads,
      gives: [...reads, entries],
      ...(entries.length > 0 && { pipe: unrecorded(...reads, []) }),
    };
  }),
  {
    title: 'a shared history',
    covers: ['history.shared'],
    files: { history: 'old\n' },
    options: () => ({ history: { file: 'history', shared: true } }),
    prepare: () => require('node:fs').appendFileSync('history', 'theirs\n'),
    reads: [UP],
    gives: ['theirs'],
    pipe: VERBATIM,
  },
  {
    title: 'history expansion',
    covers: ['history.expand'],
    options: () => ({ history: { expand: true } }),
    reads: ['a b', 'c !$'],
    gives: ['a b', 'c b'],
    pipe: unrecorded('a b', 'c !$'),
  },
  {
    title: 'a comment',
    covers: ['history.comment'],
    options: () => ({ history: { comment: '--' } }),
    reads: [['-- note', ENTER, is(['> -- note', '>']), 'a']],
    gives: ['a'],
    rows: ['> -- note', '> a'],
  },
  {
    title: 'a history file that cannot be read',
    covers: ['history.onError'],
    files: { 'folder/file': '' },
    options: () => ({ history: { file: 'folder', onError: ({ code }) => report(code) } }),
    reads: [''],
    gives: ['EISDIR', ''],
  },
  ...[true, false].map((printAbove) => ({
    title: `printAbove: ${printAbove}`,
    covers: ['display.printAbove'],
    data: printAbove,
    options: (printAbove) => (onPoke(() => console.log('tick')), { display: { printAbove } }),
    reads: [['a', is(['> a']), poke, is(printAbove ? ['tick', '> a'] : ['> atick'])]],
    gives: ['a'],
  })),
  {
    title: 'the title and the history number',
    covers: ['display.title', 'display.historyNumber'],
    options: () => ({ display: { title: 'demo', historyNumber: true } }),
    prompt: '!> ',
    reads: [['a', until('the title', (term) => term.title === 'demo')], 'b'],
    gives: ['a', 'b'],
    rows: ['1> a', '2> b'],
  },
  {
    title: 'a bell of the program',
    covers: ['display.bell'],
    options: () => ({ display: { bell: () => report('bell') } }),
    reads: [[BACKSPACE, 'a']],
    gives: ['bell', 'a'],
    pipe: VERBATIM,
  },
  {
    title: 'the size in the environment',
    covers: ['display.exportSize'],
    options: () => ({ display: { exportSize: true } }),
    after: () => `${process.env.COLUMNS} by ${process.env.LINES}`,
    reads: ['a'],
    gives: ['a', '80 by 24'],
    pipe: unedited('a', 'undefined by undefined'),
  },
  {
    title: 'a heartbeat',
    covers: ['heartbeat.interval', 'heartbeat.callback'],
    options: () => ({
      heartbeat: {
        interval: 5,
        callback: ({ line }) => line.text === 'a' && (line.text = 'beat'),
      },
    }),
    reads: [['a', is(['> beat'])]],
    gives: ['beat'],
    pipe: VERBATIM,
  },
  {
    title: 'Ctrl-D that is refused',
    covers: ['onEndOfInput'],
    options: () => ({ onEndOfInput: () => report('refused') }),
    reads: [[ctrl('d'), 'a']],
    gives: ['refused', 'a'],
    pipe: VERBATIM,
  },
  {
    title: 'initial text and its cursor',
    covers: ['read.initial', 'read.cursor'],
    readOptions: () => ({ initial: 'ac', cursor: 1 }),
    reads: ['b'],
    gives: ['abc'],
    pipe: VERBATIM,
  },
  {
    title: 'selected text',
    covers: ['read.selected'],
    readOptions: () => ({ initial: 'old', selected: true }),
    reads: ['new', [LEFT, ctrl('e'), 'er']],
    gives: ['new', 'older'],
    pipe: VERBATIM,
  },
  {
    title: 'a mask',
    covers: ['read.mask'],
    options: () => ({ isComplete: (text) => (report(text), true) }),
    readOptions: () => ({ mask: '#' }),
    after: (editor) => editor.history.get(),
    reads: ['pa(ss'],
    gives: ['pa(ss', []],
    rows: ['> #####'],
  },
  {
    title: "a read in vi's command mode",
    covers: ['read.mode'],
    readOptions: () => ({ mode: 'vi-command', initial: 'abc', cursor: 'start' }),
    reads: ['x'],
    gives: ['bc'],
    node: noViMode('xabc'),
    pipe: VERBATIM,
  },
  {
    title: 'a read that is not recorded',
    covers: ['read.record'],
    readOptions: () => ({ record: false }),
    after: (editor) => editor.history.get(),
    reads: ['a'],
    gives: ['a', []],
  },
  {
    title: 'an abort',
    covers: ['read.signal'],
    readOptions: () => ({ signal: AbortSignal.timeout(1) }),
    reads: [null],
    gives: [{ error: 'ABORT_ERR' }],
  },
  {
    title: 'a read that preempts another',
    covers: ['read.preempt'],
    prepare: (editor) => {
      globalThis.draft = editor.read('draft> ');
      return new Promise(setImmediate);
    },
    readOptions: () => ({ preempt: true }),
    after: () => globalThis.draft,
    reads: [['yes', ENTER, is(['> yes', 'draft>']), 'rest']],
    gives: ['yes', 'rest'],
    rows: ['> yes', 'draft> rest'],
  },
];

async function program({ sources, data, count, prompt, folder, isOnRead, ownTerminal }) {
  const { LineEditor } = require('readline-native/editor');
  const call = (name, argument) => sources[name] && eval(sources[name])(argument);
  process.chdir(folder);
  let editor;
  try {
    editor = new LineEditor(isOnRead ? {} : call('options', data));
  } catch (error) {
    return report({ error: error.code });
  }
  const isPiped = !process.stdin.isTTY && !ownTerminal;
  require('node:assert').equal(editor.backend, isPiped ? 'node' : process.env.EXPECTED_BACKEND);
  await call('prepare', editor);
  // A read on a stream of the program does not keep the process alive.
  const alive = setInterval(() => {}, 1000);
  for (let index = 0; index < count; index++) {
    const options = isOnRead ? call('options', data) : call('readOptions');
    const reading = attempt(() => editor.read(prompt, options));
    report({ reading: index });
    await reading;
  }
  if (sources.after) await attempt(() => call('after', editor));
  editor.close();
  clearInterval(alive);
}

function dataFor(scenario, isOnRead) {
  const { options, readOptions, prepare, after, data, prompt = '> ', ownTerminal } = scenario;
  const functions = Object.entries({ options, readOptions, prepare, after });
  const sources = Object.fromEntries(functions.map(([name, fn]) => [name, fn?.toString()]));
  const folder = scratch(scenario.files);
  return { sources, data, count: scenario.reads.length, prompt, folder, isOnRead, ownTerminal };
}

const stepsOf = (read) => (read === null ? [] : [read, ENTER].flat());
const withoutMarkers = (reports) => reports.filter((value) => value?.reading === undefined);

async function runOnEngine(engine, scenario, isOnRead) {
  const { inputrc } = scenario;
  const data = dataFor(scenario, isOnRead);
  const settings = { ...ENGINES[engine], inputrc, editrc: null, data, ready: false };
  const term = await launch(program, settings);
  for (const [index, read] of scenario.reads.entries()) {
    await term.until(`read ${index}`, () => term.reports.some((r) => r?.reading === index));
    for (const step of stepsOf(read))
      await (typeof step === 'string' ? term.type(step) : step(term));
  }
  assert.equal((await term.exited()).code, 0, term.text);
  const { gives, rows } = { ...scenario, ...scenario[engine] };
  assert.deepEqual(withoutMarkers(term.reports), gives);
  if (rows) assert.deepEqual(term.rows, rows);
}

async function runOnPipe(scenario, isOnRead) {
  const keys = scenario.reads.flatMap(stepsOf).filter((step) => typeof step === 'string');
  const input = keys.join('').replaceAll(ENTER, '\n');
  const child = spawn(process.execPath, argumentsFor(program, dataFor(scenario, isOnRead)), {
    cwd: ROOT,
    env: environmentFor({ backend: 'readline' }),
    // The program must not find the terminal of whoever runs the tests.
    detached: true,
    timeout: 30_000,
  });
  child.stdin.on('error', (error) => assert.equal(error.code, 'EPIPE'));
  // The first report comes once a read has begun, so that no earlier read takes the input.
  if (input !== '') child.stderr.once('readable', () => child.stdin.end(input));
  const [stdout, stderr] = await Promise.all([text(child.stdout), text(child.stderr)]);
  const reports = Array.from(
    stderr.matchAll(/\]777;([\w+/=]+)/g),
    ([, json]) => JSON.parse(Buffer.from(json, 'base64')).value,
  );
  const { gives = input.split('\n').slice(0, scenario.reads.length) } = scenario.pipe ?? scenario;
  assert.deepEqual(withoutMarkers(reports), gives);
  assert.ok(!stdout.includes(ESC), stdout);
}

/** The names that the error for an unknown option offers. */
async function namesOffered(call) {
  const error = await (async () => call({ '?': 1 }))().catch((error) => error);
  return /is unknown; use one of (.*)/.exec(error.message)?.[1].split(', ');
}

/** Every option that `call` takes, with a group such as `history` opened into its members. */
async function optionsOf(call) {
  const names = [];
  for (const name of await namesOffered(call)) {
    // The unknown name at the end makes the call fail even if the value is accepted.
    const members = await namesOffered((unknown) => call({ [name]: unknown, '?': 1 }));
    const isGroup = members && !members.includes(name);
    names.push(...(isGroup ? members.map((member) => `${name}.${member}`) : [name]));
  }
  return names;
}

const EDITOR_OPTIONS = await optionsOf((options) => new LineEditor(options));
const READ_OPTIONS = await optionsOf(async (options) => {
  const editor = new LineEditor({ terminal: false });
  return editor.read('', options).finally(() => editor.close());
});

const fitsRead = ({ covers }) =>
  covers.length > 0 && covers.every((name) => READ_OPTIONS.includes(name));

test('every option of an editor and of a read has a scenario', () => {
  const covered = SCENARIOS.flatMap((scenario) => [
    ...scenario.covers,
    ...(fitsRead(scenario) ? scenario.covers.map((name) => `read.${name}`) : []),
  ]);
  const options = [...EDITOR_OPTIONS, ...READ_OPTIONS.map((name) => `read.${name}`)];
  assert.deepEqual([...new Set(covered)].sort(), options.sort());
});

for (const scenario of SCENARIOS) {
  for (const isOnRead of fitsRead(scenario) ? [false, true] : [false]) {
    test(`${scenario.title}${isOnRead ? ', for one read' : ''}`, async () => {
      const ways = [...Object.keys(ENGINES), 'pipe'];
      const outcomes = await Promise.allSettled(
        ways.map((way) =>
          way === 'pipe' ? runOnPipe(scenario, isOnRead) : runOnEngine(way, scenario, isOnRead),
        ),
      );
      const failures = outcomes.flatMap(({ reason }, index) => {
        const documented = scenario[ways[index]]?.reason ?? 'the same as the others';
        return reason ? [`On ${ways[index]} (${documented}): ${reason.message}`] : [];
      });
      assert.ok(failures.length === 0, failures.join('\n'));
    });
  }
}
