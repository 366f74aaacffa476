// The same inputrc and keys to Python, on the real GNU readline, and to the package.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { chmodSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { launchModule, noPython } from '../python/helpers.mjs';
import { libraryFor } from '../support/own-library.mjs';
import { launch, ROOT, scratch } from '../support/terminal.mjs';

const HISTORY = ['first entry here', 'git commit -m "a b"', 'echo (x) [y] 漢字 last'];
const WORDS = ['alpha', 'alphabet', 'alpine', 'Beta', 'beta', 'gamma', '漢字'];
const FILES = [
  ...['notes.txt', 'Notebook', 'my-file', 'my_other', 'run', 'sub/in', '.hidden', 'a b'],
  ...['long-shared-prefix-1', 'long-shared-prefix-2'],
];

/** What Python prints for `statements`, which find the real GNU readline in `library`. */
export function askLibrary(statements) {
  const script = `import ctypes, itertools, os, readline
library = ctypes.CDLL(os.environ['LD_PRELOAD'] or getattr(readline, '__file__', None))
${statements}`;
  const env = { ...process.env, LD_PRELOAD: libraryFor('readline') ?? '' };
  return String(execFileSync('python3', ['-c', script], { env }));
}

export const version = noPython
  ? 0
  : parseFloat(
      askLibrary("print(ctypes.c_char_p.in_dll(library, 'rl_library_version').value.decode())"),
    );

/** As oracle.py. */
async function inNode(readline, { history, words, files, folder }) {
  const complete = (text, state) =>
    words.filter((word) => word.toLowerCase().startsWith(text.toLowerCase()))[state];
  readline.read_init_file();
  readline.set_auto_history(false);
  readline.set_completer_delims(' "(');
  readline.set_completer(files ? null : complete);
  history.forEach((entry) => readline.add_history(entry));
  process.chdir(folder);
  const failed = ({ code, message }) => (code === 'ERR_END_OF_INPUT' ? null : message);
  for (;;) report(await readline.input('> ').catch(failed));
}

function folderOfFiles() {
  const folder = scratch(Object.fromEntries(FILES.map((name) => [name, ''])));
  chmodSync(join(folder, 'run'), 0o755);
  symlinkSync('sub', join(folder, 'link'));
  return folder;
}

/** What is in view, with a note wherever a row's colours change, and the lines so far. */
function stateOf({ emulator, reports }) {
  const buffer = emulator.buffer.active;
  const rows = Array.from({ length: emulator.rows }, (_, y) => {
    const row = buffer.getLine(buffer.baseY + y);
    let text = row.translateToString(true).trimEnd();
    for (let x = 0, last = '-1,false,false'; x < row.length; x++) {
      const cell = row.getCell(x);
      const style = [cell.getFgColor(), cell.isBold() > 0, cell.isInverse() > 0].join();
      if (style !== last) text += ` <${x}:${(last = style)}>`;
    }
    return text;
  });
  return { rows, cursor: [buffer.cursorX, buffer.cursorY], lines: [...reports] };
}

const describe = ({ rows, cursor, lines }) =>
  [
    ...rows
      .join('\n')
      .trimEnd()
      .split('\n')
      .slice(-4)
      .map((row) => `  |${row}`),
    JSON.stringify({ cursor, lines: lines.slice(-2) }),
  ].join('\n');

async function statesInPython(script, options) {
  const file = join(scratch({ 'script.json': JSON.stringify(script) }), 'script.json');
  const args = [join(ROOT, 'test/oracle/oracle.py'), file];
  const term = await launch(args, { ...options, command: 'python3', ready: false });
  const states = [];
  term.emulator.parser.registerOscHandler(778, () => states.push(stateOf(term)) > 0);
  await term.shows('>');
  // input() asks for a key only while its terminal has one.
  if (!script.blocking) term.type('\n');
  await term.until('the last step', () => term.status || states.length > script.steps.length);
  term.close();
  return states;
}

/**
 * Asserts that the screen, the cursor and the lines are the real library's after each step, which
 * must not end in the middle of an ambiguous key. Returns the last state.
 */
export async function compare(
  steps,
  { inputrc = '', blocking = true, files, mayCrash, ...given } = {},
) {
  const folder = folderOfFiles();
  const script = { steps, blocking, files, folder, history: HISTORY, words: WORDS };
  const options = {
    ...{ columns: 40, rows: 24, home: folder, ...given },
    inputrc: `set keyseq-timeout 600000\ntab: complete\n${inputrc}`,
  };
  const [states, term] = await Promise.all([
    statesInPython(script, options),
    launchModule(inNode, { ...options, backend: 'readline', data: script, ready: '>' }),
  ]);
  // Random keys can crash the real library. The states before that still count.
  assert.ok(states.length > (mayCrash ? 1 : steps.length), 'Python ended early');
  for (const [index, expected] of states.entries()) {
    if (index > 0) term.type(steps[index - 1]);
    await term
      .until('the same as Python', () => isDeepStrictEqual(stateOf(term), expected))
      .catch(() => {
        const keys = JSON.stringify(steps.slice(Math.max(index - 14, 0), index));
        assert.fail(
          `after ${keys}\n${describe(stateOf(term))}\nbut in Python\n${describe(expected)}`,
        );
      });
  }
  return states.at(-1);
}
