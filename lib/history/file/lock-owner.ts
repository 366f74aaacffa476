// Names the holder of a lock so that another process can tell whether it is still alive.
import { readFileSync, readlinkSync } from 'node:fs';
import { codeOf } from '../../support/errors';
import { loadOs } from '../../support/lazy';

interface Owner {
  /** The process id. On Linux it is the thread id, because a worker can end before its process. */
  id: string;
  /** The start time, which tells the owner from a later user of its id. Empty without /proc. */
  started: string;
  /** The machine, boot and container in which `id` has a meaning. */
  scope: string;
}

let self: Owner | undefined;

function readTask(name: string): { id: string; started: string; isZombie: boolean } {
  const stat = readFileSync(`/proc/${name}/stat`, 'latin1');
  const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  return { id: String(parseInt(stat)), started: fields[19] ?? '', isZombie: fields[0] === 'Z' };
}

function identifyByProc(): Owner | undefined {
  if (process.platform !== 'linux') return undefined;
  try {
    const boot = readFileSync('/proc/sys/kernel/random/boot_id', 'latin1').slice(0, 8);
    const namespace = readlinkSync('/proc/self/ns/pid').replace(/\D/g, '');
    return { ...readTask('thread-self'), scope: `${boot}-${namespace}` };
  } catch {
    return undefined;
  }
}

function identifySelf(): Owner {
  return identifyByProc() ?? { id: String(process.pid), started: '', scope: loadOs().hostname() };
}

/** Returns a different token at each call, so that a waiter can tell a busy lock from a stuck one. */
export function newToken(): string {
  self ??= identifySelf();
  return [self.id, self.started, self.scope, Math.random().toString(36).slice(2, 10)].join(':');
}

export function ownerState(token: string): 'alive' | 'dead' | 'unknown' {
  self ??= identifySelf();
  const [id = '', started, scope] = token.split(':');
  if (scope !== self.scope || !/^[1-9]\d*$/.test(id)) return 'unknown';
  try {
    const task = self.started ? readTask(id) : undefined;
    if (task) return task.isZombie || task.started !== started ? 'dead' : 'alive';
  } catch {
    // The task has ended, or /proc hides other users' processes.
  }
  try {
    process.kill(Number(id), 0);
  } catch (error) {
    if (codeOf(error) === 'ESRCH') return 'dead';
  }
  return 'unknown';
}
