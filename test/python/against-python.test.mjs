// The same keys go to the same program in python3 and in Node, and must give the same reports.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  ctrl,
  ENTER,
  ESC,
  launch,
  LEFT,
  LIBRARIES,
  meta,
  scratch,
  TAB,
  UP,
} from '../support/terminal.mjs';
import { launchModule, noPython, PYTHON_PRELUDE } from './helpers.mjs';

const WORDS = [
  'apple',
  'applet',
  'apply',
  'apply',
  'banana',
  'Cherry',
  'Chess',
  '漢字漢字',
  '漢語',
];

// A line that starts with `[` is a call to make. `@name` as its argument names a callback.
const IN_PYTHON = `${PYTHON_PRELUDE}
data = json.loads(sys.argv[1])
os.chdir(data['folder'])
def words(text, state):
    if state == 0:
        report([text, readline.get_line_buffer(), readline.get_begidx(), readline.get_endidx(), readline.get_completion_type()])
    return ([word for word in data['words'] if word.lower().startswith(text.lower())] + [None])[state]
def show(*args):
    report(args)
    print('\\nlist:', *args[1])
    print('> ' + readline.get_line_buffer(), end='', flush=True)
def fixed(text, state): return {'one': ['other'], 'empty': [''], 'short': ['sa', 'sb'], 'apart': ['x', 'y'], 'odd': ['odder', 5, 'oddest']}[text].__add__([None])[state]
def startup(): readline.insert_text('stärt ')
def pre_input():
    report(readline.get_line_buffer())
    readline.insert_text('pre')
    readline.redisplay()
def run(name, *args):
    getattr(readline, name)(*[globals()[arg[1:]] if str(arg)[:1] == '@' else arg for arg in args])
for call in data['setup']: run(*call)
while True:
    try: line = input('> ')
    except EOFError: break
    if line.startswith('['): run(*json.loads(line))
    report({'line': line, 'buffer': readline.get_line_buffer()})
report([readline.get_history_item(i + 1) for i in range(readline.get_current_history_length())])
`;

async function inNode(readline, data) {
  process.chdir(data.folder);
  const callbacks = {
    words(text, state) {
      if (state === 0) {
        const { get_line_buffer, get_begidx, get_endidx, get_completion_type } = readline;
        report([text, get_line_buffer(), get_begidx(), get_endidx(), get_completion_type()]);
      }
      return data.words.filter((word) => word.toLowerCase().startsWith(text.toLowerCase()))[state];
    },
    show(...args) {
      report(args);
      console.log('\nlist:', ...args[1]);
      process.stdout.write(`> ${readline.get_line_buffer()}`);
    },
    fixed: (text, state) =>
      ({
        one: ['other'],
        empty: [''],
        short: ['sa', 'sb'],
        apart: ['x', 'y'],
        odd: ['odder', 5, 'oddest'],
      })[text][state],
    startup: () => readline.insert_text('stärt '),
    pre_input() {
      report(readline.get_line_buffer());
      readline.insert_text('pre');
      readline.redisplay();
    },
  };
  const run = ([name, ...args]) =>
    readline[name](...args.map((arg) => (arg?.[0] === '@' ? callbacks[arg.slice(1)] : arg)));
  data.setup.forEach(run);
  for (let count = 0; ; count++) {
    let line;
    try {
      line = count % 2 ? readline.input_sync('> ') : await readline.input('> ');
    } catch (error) {
      if (error.code === 'ERR_END_OF_INPUT') break;
      throw error;
    }
    if (line.startsWith('[')) run(JSON.parse(line));
    report({ line, buffer: readline.get_line_buffer() });
  }
  const length = readline.get_current_history_length();
  report(Array.from({ length }, (_, index) => readline.get_history_item(index + 1)));
}

const bind = (line) => ['parse_and_bind', line];
const typed = (...call) => JSON.stringify(call);
const COMPLETING = [bind('tab: complete'), ['set_completer', '@words']];

const SCENARIOS = {
  'what is recorded and recalled': {
    setup: [['add_history', 'first']],
    lines: [
      ...['one', 'one', '', '  ', 'two', UP + UP + UP + '!'],
      ...[typed('set_auto_history', false), 'secret', typed('remove_history_item', 0), UP + UP],
    ],
  },
  'Tab inserts itself until it is bound': {
    setup: [['set_completer', '@words']],
    lines: [
      `b${TAB}`,
      `b${meta(TAB)}`,
      `b${ESC}${ESC}`,
      typed(...bind('tab: complete')),
      `b${TAB}`,
    ],
  },
  "the person's init file binds Tab": {
    inputrc: 'tab: complete',
    editrc: 'bind ^I rl_complete',
    setup: [['set_completer', '@words']],
    lines: [`b${TAB}`],
  },
  'words, offsets and types of completion': {
    setup: COMPLETING,
    lines: [
      ...[`é漢 x.y(b${TAB}`, `a${TAB}${TAB}${TAB}`, `b tail${LEFT.repeat(5)}${TAB}`, `z${TAB}`],
      ...[
        `"b${TAB}`,
        `'b x${LEFT}${LEFT}${TAB}`,
        `'b${TAB}`,
        `ch${TAB}`,
        `a${meta('?')}`,
        `a${meta('*')}`,
        `漢${TAB}${TAB}`,
      ],
      ...[typed('set_completer_delims', '.'), `a b.b${TAB}`, typed('set_completer_delims', '')],
      `a b${TAB}`,
    ],
  },
  'matches that do not extend the word': {
    setup: [bind('tab: complete'), ['set_completer', '@fixed']],
    lines: ['one', 'empty', 'short', 'apart', 'odd'].map((word) => word + TAB),
  },
  'completion settings': {
    setup: [...COMPLETING, bind('set completion-ignore-case on')],
    lines: [
      ...[`ch${TAB}`, typed(...bind('set show-all-if-unmodified on')), `appl${TAB}`],
      ...[typed(...bind('set show-all-if-ambiguous on')), `appl${TAB}`],
      ...[typed(...bind('set show-all-if-ambiguous off')), typed(...bind('tab: menu-complete'))],
      `a${TAB}${TAB}`,
    ],
  },
  'file names, when there is no completer': {
    setup: [bind('tab: complete')],
    lines: [
      `cat no${TAB}`,
      `cat 'no${TAB}`,
      `cd su${TAB}`,
      typed('set_completer_delims', ' '),
      `sub/i${TAB}`,
    ],
  },
  'the display hook': {
    setup: [...COMPLETING, ['set_completion_display_matches_hook', '@show']],
    lines: [
      ...[`appl${TAB}${TAB}y`, `漢${meta('?')}`, `b${meta('?')}`],
      ...[`${'long '.repeat(20)}a${meta('?')}!`, typed('set_completion_display_matches_hook')],
      `a${meta('?')}`,
    ],
  },
  'the startup and pre-input hooks': {
    setup: [
      ['insert_text', 'dropped'],
      ['set_startup_hook', '@startup'],
      ['set_pre_input_hook', '@pre_input'],
    ],
    lines: [
      ...['!', `${ctrl('a')}<`, ctrl('u') + typed('set_startup_hook', null), '?'],
      ctrl('u') + typed('set_pre_input_hook'),
    ],
  },
  'vi mode and macros': {
    setup: [bind('"\\C-t": "macro"'), ['set_completer', '@words']],
    lines: [
      ...[`a ${ctrl('t')}`, typed(...bind('set editing-mode vi'))],
      ...[`hello world${ESC}bdw`, `b${TAB}`],
    ],
  },
  'read_init_file, and reading it again': {
    setup: [
      ['read_init_file', 'keys.rc'],
      ['set_completer', '@words'],
    ],
    lines: [`b${TAB}`, typed(...bind('tab: self-insert')), typed('read_init_file'), `b${TAB}`],
  },
};

async function play(term, lines) {
  const reports = [];
  for (const keys of [...lines.map((line) => line + ENTER), ctrl('d')]) {
    await term.until('a prompt', () => term.rows[term.cursor[1]]?.startsWith('>'));
    term.type(keys);
    if (keys === ctrl('d')) break;
    do reports.push(await term.next());
    while (reports.at(-1).line === undefined);
  }
  assert.deepEqual(await term.exited(), { code: 0, signal: 0 });
  return { reports: [...reports, ...term.reports], screen: term.rows };
}

for (const [title, { setup, lines, ...files }] of Object.entries(SCENARIOS)) {
  test(`as in python3: ${title}`, { skip: noPython }, async () => {
    const folder = scratch({ 'notes.txt': '', 'sub/inner': '', 'keys.rc': 'tab: complete\n' });
    const data = { setup, folder, words: WORDS };
    const python = ['-c', IN_PYTHON, JSON.stringify(data)];
    const [expected, ...ours] = await Promise.all(
      [
        launch(python, { ...files, command: 'python3' }),
        ...LIBRARIES.map((backend) => launchModule(inNode, { ...files, backend, data })),
      ].map(async (term) => play(await term, lines)),
    );
    LIBRARIES.forEach((backend, index) =>
      assert.deepEqual({ backend, ...ours[index] }, { backend, ...expected }),
    );
  });
}

for (const backend of [...LIBRARIES, 'node']) {
  test(`Ctrl-C and Ctrl-D print nothing, on ${backend}`, { skip: noPython }, async () => {
    const inPython = `${PYTHON_PRELUDE}
for _ in 1, 2:
    try: input('> ')
    except (EOFError, KeyboardInterrupt): print('ended')`;
    const program = async (readline) => {
      for (let round = 0; round < 2; round++)
        await readline.input('> ').catch(() => console.log('ended'));
    };
    const screens = [];
    for (const term of [
      await launch(['-c', inPython], { command: 'python3' }),
      await launchModule(program, { backend }),
    ]) {
      term.type('ab');
      await term.shows('> ab');
      term.type(ctrl('c'));
      await term.shows(/ended\n>$/);
      term.type(ctrl('d'));
      await term.exited();
      screens.push(term.rows);
    }
    assert.deepEqual(screens[1], screens[0]);
  });
}
