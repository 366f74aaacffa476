import { basename } from 'node:path';
import { loadChildProcess } from '../support/lazy';
import { env } from '../support/permissions';

/**
 * Whether npm started this process, which must then run the REPL as a child. Ctrl-C during an
 * evaluation signals the whole job, and npm forwards a second SIGINT that would kill the REPL. A
 * listener cannot absorb it, since that would disable `breakEvalOnSigint`.
 */
function isChildOfNpm(command: string): boolean {
  return Boolean(process.stdin.isTTY && env('npm_lifecycle_script')?.includes(basename(command)));
}

/** Runs the REPL in a new process if it needs one, and returns whether it did. */
export function relaunch(forNode: string[], own: string[]): boolean {
  const [, command = ''] = process.argv;
  if (!isChildOfNpm(command) && forNode.length === 0) return false;
  const args = [...process.execArgv, ...forNode, command, ...own];
  process.on('SIGINT', () => {});
  const repl = loadChildProcess().spawn(process.execPath, args, {
    stdio: 'inherit',
    env: { ...process.env, npm_lifecycle_script: undefined },
  });
  for (const signal of ['SIGTERM', 'SIGHUP'] as const) process.on(signal, () => repl.kill(signal));
  repl.on('exit', (code, signal) => {
    process.exitCode = code ?? 1;
    if (signal) process.removeAllListeners(signal).kill(process.pid, signal);
  });
  return true;
}
