import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf } from '../../support/errors';
import { loadChildProcess, loadOs } from '../../support/lazy';
import { env } from '../../support/permissions';
import { terminalDescriptorOf } from '../../terminal/streams';
import type { Edit } from '../edit';
import { holdOutput } from '../../editor/print-above';
import type { Task } from '../task';

function ignore(): void {}

/** Gives the editor's exit status. */
function* runEditor(edit: Edit, file: string, stdio: number[]): Task<number | null> {
  // The variable may hold arguments, so a shell reads it. The text itself is only ever in the file.
  const args = ['-c', `${env('VISUAL') || env('EDITOR') || 'vi'} "$1"`, 'sh', file];
  const { spawn, spawnSync } = loadChildProcess();
  const letOut = holdOutput(edit.engine);
  const takeBack = edit.host.lendTerminal();
  // Ctrl-C is the editor's affair, but the terminal signals this process too.
  process.on('SIGINT', ignore);
  let child: ReturnType<typeof spawn> | undefined;
  try {
    if (edit.host.blocking) return spawnSync('/bin/sh', args, { stdio }).status;
    const promise = new Promise((resolve, reject) => {
      child = spawn('/bin/sh', args, { stdio }).on('exit', resolve).on('error', reject);
    });
    return (yield { for: 'promise', promise, yields: false }) as number | null;
  } finally {
    child?.kill();
    setImmediate(() => process.removeListener('SIGINT', ignore));
    takeBack();
    letOut();
  }
}

/** Ctrl-X Ctrl-E: edits the text in `$VISUAL` or `$EDITOR`, and comes back with the result. */
export function* editInEditor(edit: Edit): Task {
  const input = terminalDescriptorOf(edit.engine.input);
  const output = terminalDescriptorOf(edit.engine.screen.output);
  // A person on a socket must not get a program on this machine, nor a secret a file.
  const secret = edit.settings.mask !== undefined || edit.host.mayBeSecret;
  if (input === undefined || output === undefined || secret) {
    return edit.host.ring();
  }
  let directory: string | undefined;
  try {
    directory = mkdtempSync(join(loadOs().tmpdir(), 'readline-native-'));
    const file = join(directory, 'line.txt');
    writeFileSync(file, `${edit.state.text}\n`, { mode: 0o600 });
    edit.view.erase();
    const status = yield* runEditor(edit, file, [input, output, output]);
    if (status !== 0) throw new Error(`it ended with status ${status}`);
    const text = readFileSync(file, 'utf8')
      .replace(/\r\n/g, '\n')
      .replace(/\n$|\0/g, '');
    edit.replace(0, edit.state.text.length, text);
  } catch (error) {
    edit.print(`The editor failed, and the line is unchanged: ${messageOf(error)}\n`);
  } finally {
    if (directory) rmSync(directory, { recursive: true, force: true });
  }
}
