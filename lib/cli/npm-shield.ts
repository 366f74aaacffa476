import { basename } from 'node:path';
import { loadChildProcess } from '../support/lazy';
import { env } from '../support/permissions';

/**
 * Ctrl-C during an evaluation signals the whole job, and npm then passes a second SIGINT to its
 * child, by which time the REPL has stopped watching for one. A listener cannot catch it, as it
 * would defeat `breakEvalOnSigint`. So npm's child only waits, and the REPL runs below it.
 * Returns whether this process has become the one that waits.
 */
export function shieldFromNpm(): boolean {
  const script = env('npm_lifecycle_script');
  const [, ...args] = process.argv;
  if (!process.stdin.isTTY || !script?.includes(basename(args[0] ?? ''))) return false;
  process.on('SIGINT', () => {});
  const repl = loadChildProcess().spawn(process.execPath, [...process.execArgv, ...args], {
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
