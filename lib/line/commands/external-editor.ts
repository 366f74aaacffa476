import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf } from '../../support/errors';
import { loadChildProcess, loadOs } from '../../support/lazy';
import { env } from '../../support/permissions';
import { terminalDescriptorOf } from '../../terminal/streams';
import type { Line } from '../line';
import type { Task } from '../task';

/** The file's name reaches the shell in this variable, so that it needs no quoting. */
const FILE_VARIABLE = 'READLINE_NATIVE_FILE';

function ignore(): void {}

/** Runs the external editor, and returns its exit status. */
function* runEditor(line: Line, file: string, stdio: number[]): Task<number | null> {
  // The variable may hold arguments, so a shell reads it. The text itself is only ever in the file.
  const isWindows = process.platform === 'win32';
  const editor = env('VISUAL') || env('EDITOR') || (isWindows ? 'notepad' : 'vi');
  const command = `${editor} "${isWindows ? `%${FILE_VARIABLE}%` : `$${FILE_VARIABLE}`}"`;
  const options = { stdio, shell: true, env: { ...process.env, [FILE_VARIABLE]: file } };
  const { spawn, spawnSync } = loadChildProcess();
  const takeBack = line.terminal.lend();
  // Ctrl-C is meant for the external editor, but the terminal signals this process too.
  process.on('SIGINT', ignore);
  let child: ReturnType<typeof spawn> | undefined;
  try {
    if (line.host.blocking) return spawnSync(command, options).status;
    const promise = new Promise((resolve, reject) => {
      child = spawn(command, options).on('exit', resolve).on('error', reject);
    });
    return (yield { for: 'promise', promise, yields: false }) as number | null;
  } finally {
    child?.kill();
    setImmediate(() => process.removeListener('SIGINT', ignore));
    takeBack();
    line.resize();
  }
}

/** Edits the text in `$VISUAL` or `$EDITOR`, for Ctrl-X Ctrl-E, and puts the result in the line. */
export function* editInEditor(line: Line): Task {
  const input = terminalDescriptorOf(line.terminal.input);
  const output = terminalDescriptorOf(line.terminal.screen.output);
  // A remote user must not start a program on this machine, and a secret must not reach a file.
  if (input === undefined || output === undefined || line.mayBeSecret) return line.ring();
  let directory: string | undefined;
  try {
    directory = mkdtempSync(join(loadOs().tmpdir(), 'readline-native-'));
    const file = join(directory, 'line.txt');
    writeFileSync(file, `${line.state.text}\n`, { mode: 0o600 });
    line.view.erase();
    const status = yield* runEditor(line, file, [input, output, output]);
    if (status !== 0)
      throw new Error(status === null ? 'a signal ended it' : `it ended with status ${status}`);
    const text = readFileSync(file, 'utf8')
      .replace(/\r\n/g, '\n')
      .replace(/\n$|\0/g, '');
    line.replace(0, line.state.text.length, text);
  } catch (error) {
    line.terminal.above.print(
      `The editor failed, and the line is unchanged: ${messageOf(error)}\n`,
    );
  } finally {
    if (directory) rmSync(directory, { recursive: true, force: true });
  }
}
