// A program on a real pty, with a terminal emulator to show what a person would see.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import {
  closeSync,
  constants,
  mkdirSync,
  mkdtempSync,
  openSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterEach, describe } from 'node:test';
import { fileURLToPath } from 'node:url';
import { inspect, isDeepStrictEqual } from 'node:util';
import pty from 'node-pty';
import { makeEmulator } from './emulator.mjs';
import { libraryFor } from './own-library.mjs';

export * from './keys.mjs';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const LIBRARIES = ['readline', 'editline'];

/** Only a failing test waits this long. */
const GIVE_UP_MS = Number(process.env.TEST_TIMEOUT ?? 30_000);
/** The Node that runs a test's program, which may be one for another processor. */
const NODE = process.env.TEST_NODE ?? process.execPath;
const INHERITED = ['PATH', 'LD_PRELOAD', 'ASAN_OPTIONS', 'UBSAN_OPTIONS'];

const open = new Set();
const folders = [];

afterEach(() => {
  for (const terminal of open) terminal.close();
  for (const folder of folders.splice(0)) rmSync(folder, { recursive: true, force: true });
});

/** Declares the same tests for each library. */
export function onBothLibraries(title, declare) {
  for (const backend of LIBRARIES) describe(`${title} on ${backend}`, () => declare(backend));
}

/** Declares the same tests for each library and for the built-in engine. */
export function onEveryEngine(title, declare) {
  onBothLibraries(title, declare);
  describe(`${title} on the built-in engine`, () => declare('node'));
}

/** A folder that goes when the test ends, holding `files` (a name to its content). */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'readline-native-test-'));
  folders.push(folder);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Node's arguments to run a function, which gets `data` and the helpers of prelude.cjs. */
export function argumentsFor(program, data) {
  if (Array.isArray(program)) return program;
  const source = `(${program})(${JSON.stringify(data)})`;
  return ['-r', join(ROOT, 'test/support/prelude.cjs'), '-e', source];
}

/** A clean environment. `vi` turns vi mode on in both libraries' init files; `editrc: null` makes none. */
export function environmentFor(options = {}) {
  const { backend, command, vi, inputrc = '', editrc = '', home, env } = options;
  const folder = home ?? scratch();
  writeFileSync(join(folder, '.inputrc'), `${vi ? 'set editing-mode vi\n' : ''}${inputrc}\n`);
  if (editrc !== null)
    writeFileSync(join(folder, '.editrc'), `${vi ? 'bind -v\n' : ''}${editrc}\n`);
  const variables = {
    ...Object.fromEntries(INHERITED.map((name) => [name, process.env[name]])),
    HOME: folder,
    LANG: 'C.UTF-8',
    TERM: 'xterm-256color',
    READLINE_NATIVE_BACKEND: backend,
    READLINE_NATIVE_LIBRARY: libraryFor(backend),
    EXPECTED_BACKEND: backend,
    // Python is to use the same GNU readline. Its faults are not for a sanitizer to find.
    ...(command === 'python3' && { LD_PRELOAD: libraryFor('readline') }),
    ...env,
  };
  return Object.fromEntries(Object.entries(variables).filter(([, value]) => value !== undefined));
}

/**
 * Starts `program`: a function to run in Node, or the arguments for `command`. Unless `ready` is
 * false, waits until it has drawn something, or until the screen shows `ready`.
 */
export async function launch(program, options = {}) {
  const terminal = new Terminal(argumentsFor(program, options.data), options);
  const { ready } = options;
  if (ready) await terminal.shows(ready);
  else if (ready !== false) await terminal.until('any text', () => terminal.text !== '');
  return terminal;
}

/** Runs a program from an interactive bash, which shows what state the terminal is left in. */
export async function underBash(program, options) {
  const [, prelude, , source] = argumentsFor(program, options.data);
  const term = await launch(['--norc', '--noediting'], {
    ...options,
    command: 'bash',
    env: { PS1: '$ ', NODE, PRELUDE: prelude, SOURCE: source },
  });
  term.type('"$NODE" -r "$PRELUDE" -e "$SOURCE"', '\r');
  await term.prompts();
  return term;
}

class Terminal {
  /** Every byte that the program has written. */
  output = '';
  /** Values from `report` that `next` has not yet taken. */
  reports = [];
  bells = 0;
  title = '';
  status;
  #listeners = new Set();
  #slave;

  constructor(args, options) {
    const { command = NODE, columns = 80, rows = 24, cwd = ROOT } = options;
    const env = environmentFor(options);
    this.home = env.HOME;
    this.emulator = makeEmulator(columns, rows);
    this.emulator.onBell(() => this.bells++);
    this.emulator.onTitleChange((title) => (this.title = title));
    this.emulator.parser.registerOscHandler(777, (json) => {
      this.reports.push(JSON.parse(Buffer.from(json, 'base64')).value);
      return true;
    });
    // By way of `env`, since node-pty always sets TERM.
    const unset = env.TERM === undefined ? ['-u', 'TERM'] : [];
    this.pty = pty.spawn('env', [...unset, command, ...args], {
      name: env.TERM,
      cols: columns,
      rows,
      cwd,
      env,
    });
    // If the program were the last to close the pty, Node would drop what is still unread in it.
    this.#slave = openSync(this.pty.ptsName, constants.O_RDWR | constants.O_NOCTTY);
    const changed = () => this.#listeners.forEach((listener) => listener());
    this.pty.onData((data) => {
      this.output += data;
      this.emulator.write(data, changed);
    });
    this.pty.onExit(({ exitCode, signal }) =>
      this.emulator.write('', () => {
        this.status = { code: exitCode, signal };
        changed();
      }),
    );
    open.add(this);
  }

  /** The rows, scrollback included, without trailing blanks. */
  get rows() {
    const buffer = this.emulator.buffer.active;
    const rows = Array.from({ length: buffer.length }, (_, y) =>
      buffer.getLine(y).translateToString(true).trimEnd(),
    );
    while (rows.at(-1) === '') rows.pop();
    return rows;
  }

  get text() {
    return this.rows.join('\n');
  }

  /** Column and row, with rows counted as in `rows`. */
  get cursor() {
    const { cursorX, cursorY, baseY } = this.emulator.buffer.active;
    return [cursorX, baseY + cursorY];
  }

  get bracketedPaste() {
    return this.emulator.modes.bracketedPasteMode;
  }

  /** Whether the kernel is passing keys on one by one, unechoed. */
  get raw() {
    const flag = process.platform === 'darwin' ? '-f' : '-F';
    return /-icanon/.test(
      execFileSync('stty', ['-a', flag, this.pty.ptsName], { encoding: 'utf8' }),
    );
  }

  /** The palette colour of a cell (-1 for the default), and whether it is in reverse video. */
  cell(column, row) {
    const cell = this.emulator.buffer.active.getLine(row).getCell(column);
    return { colour: cell.getFgColor(), inverse: Boolean(cell.isInverse()) };
  }

  /** Sends the keys in one write. */
  type(...keys) {
    this.pty.write(
      keys.some(Buffer.isBuffer)
        ? Buffer.concat(keys.map((key) => Buffer.from(key)))
        : keys.join(''),
    );
  }

  /** As `type`, but sends each Tab alone, since a drop-in takes one amid text for pasted text. */
  async typeCompleting(...keys) {
    const beforeCursor = () => {
      const [column, row] = this.cursor;
      return this.emulator.buffer.active.getLine(row).translateToString(false, 0, column);
    };
    const pieces = keys.join('').match(/\t|[^\t]+/g);
    for (const piece of pieces.slice(0, -1)) {
      const before = beforeCursor();
      const isUsed = (now) =>
        piece === '\t' ? now.startsWith(before) && now !== before : now === before + piece;
      this.type(piece);
      await this.until(`${JSON.stringify(piece)} to be used`, () => isUsed(beforeCursor()));
    }
    this.type(pieces.at(-1));
  }

  resize(columns, rows = this.emulator.rows) {
    this.emulator.resize(columns, rows);
    this.pty.resize(columns, rows);
  }

  /** Runs the program's next `onPoke` action. */
  poke() {
    process.kill(this.pty.pid, 'SIGUSR2');
  }

  /** Waits for output that makes `holds` true. */
  until(description, holds) {
    const failure = new Error();
    return new Promise((resolve, reject) => {
      const settle = (finish) => {
        clearTimeout(timer);
        this.#listeners.delete(check);
        finish();
      };
      const fail = (why) => {
        const state = inspect(
          { cursor: this.cursor, reports: this.reports, status: this.status },
          { depth: 4 },
        );
        const screen = this.rows.slice(-40).map((row) => `  |${row}`);
        failure.message = `${why} waiting for ${description}\n${screen.join('\n')}\n${state}`;
        settle(() => reject(failure));
      };
      const check = () => {
        if (holds()) settle(resolve);
        else if (this.status) fail('The program ended while');
      };
      const timer = setTimeout(() => fail('Gave up'), GIVE_UP_MS);
      this.#listeners.add(check);
      check();
    });
  }

  /** Waits until the screen holds a string or matches a pattern. */
  shows(expected) {
    const holds = () =>
      expected instanceof RegExp ? expected.test(this.text) : this.text.includes(expected);
    return this.until(inspect(expected), holds);
  }

  /** Waits until the screen is exactly these rows, with the cursor at `[column, row]` if given. */
  is(rows, cursor) {
    const holds = () =>
      isDeepStrictEqual(this.rows, rows) && (!cursor || isDeepStrictEqual(this.cursor, cursor));
    return this.until(inspect({ rows, cursor }), holds);
  }

  /** Takes the program's next report. */
  async next() {
    await this.until('a report', () => this.reports.length > 0);
    return this.reports.shift();
  }

  /** Asserts the program's next reports. */
  async gives(...expected) {
    for (const value of expected) assert.deepEqual(await this.next(), value);
  }

  /** Waits until a read has begun on a fresh row, so that keys are not echoed by the kernel. */
  prompts(prompt = '>') {
    const row = () => this.rows[this.cursor[1]];
    return this.until(`the prompt ${prompt}`, () => row() === prompt.trimEnd());
  }

  /** Types a line at the next prompt, presses Enter, and takes the report that follows. */
  async enter(...keys) {
    await this.prompts();
    this.type(...keys, '\r');
    return this.next();
  }

  async exited() {
    await this.until('the program to end', () => this.status !== undefined);
    return this.status;
  }

  close() {
    if (open.delete(this)) closeSync(this.#slave);
    if (!this.status) this.pty.kill('SIGKILL');
  }
}
