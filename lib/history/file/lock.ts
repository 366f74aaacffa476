// Node has no flock. A symbolic link serves: one call makes it and writes its owner's name in it.
import { lstatSync, readlinkSync, symlinkSync, unlinkSync } from 'node:fs';
import { codedError, codeOf } from '../../support/errors';
import { sleep } from '../../support/sleep';
import { newToken, ownerState } from './lock-owner';

/** How long a lock stands when its owner cannot be seen, as on another machine. */
const UNKNOWN_OWNER_MS = 5000;
/** How long one live owner may keep the lock before a waiter gives up. */
const PATIENCE_MS = 10_000;

function readToken(path: string): string | undefined {
  try {
    return readlinkSync(path);
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return undefined;
    throw error;
  }
}

function isAbandoned(path: string, token: string, waitedMs: number): boolean {
  const state = ownerState(token);
  if (state !== 'unknown') return state === 'dead';
  const made = lstatSync(path, { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
  return Math.max(waitedMs, Date.now() - made) > UNKNOWN_OWNER_MS;
}

export class Lock {
  private constructor(
    private readonly path: string,
    private readonly token: string,
  ) {}

  /** Waits for the lock. Undefined when none can be made at `path`, as in a read-only directory. */
  static acquire(path: string): Lock | undefined {
    try {
      return Lock.waitFor(path);
    } catch (error) {
      if (codeOf(error) === 'ERR_HISTORY_LOCKED') throw error;
      return undefined;
    }
  }

  private static waitFor(path: string): Lock {
    const token = newToken();
    let watched: { holder: string; since: number } | undefined;
    for (;;) {
      try {
        symlinkSync(token, path);
        return new Lock(path, token);
      } catch (error) {
        if (codeOf(error) !== 'EEXIST') throw error;
      }
      const holder = readToken(path);
      if (holder === undefined) continue;
      const now = performance.now();
      if (watched?.holder !== holder) watched = { holder, since: now };
      const waitedMs = now - watched.since;
      if (isAbandoned(path, holder, waitedMs)) Lock.breakAbandoned(path, holder);
      else if (waitedMs < PATIENCE_MS) sleep(1 + Math.random() * Math.min(3 + waitedMs / 4, 50));
      else {
        const message = `Process ${parseInt(holder)} has held ${path} for ${PATIENCE_MS / 1000} s`;
        throw codedError('ERR_HISTORY_LOCKED', `${message}; it may be suspended`);
      }
    }
  }

  /** Under a lock of its own, or a slow waiter could remove what a quick one has just made. */
  private static breakAbandoned(path: string, token: string): void {
    const turn = Lock.waitFor(`${path}-break`);
    try {
      if (readToken(path) === token) unlinkSync(path);
    } finally {
      turn.release();
    }
  }

  /** Throws if a process that could not see this one has taken the lock over. */
  checkHeld(): void {
    if (readToken(this.path) === this.token) return;
    throw codedError('ERR_HISTORY_LOCKED', `Another process has taken over ${this.path}`);
  }

  release(): void {
    if (readToken(this.path) === this.token) unlinkSync(this.path);
  }
}
