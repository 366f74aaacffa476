// Node has no flock, so a lock is a directory entry that holds its owner's token. A symbolic link
// is preferred: one call creates it with the token in it, and earlier releases wait only for a link.
import * as fs from 'node:fs';
import { sleep } from '../../support/clock';
import { codedError, codeOf } from '../../support/errors';
import { discard, readRange, withOpen, writeAll } from './descriptors';
import { newToken, ownerState } from './lock-owner';

/** How long a lock stands when its owner cannot be checked, as on another machine. */
const UNKNOWN_OWNER_MS = 5000;
/** How long a lock file may stay empty. Its owner writes the token right after creating it. */
const EMPTY_LOCK_MS = 1000;
/** How long one live owner may keep the lock before a waiter gives up. */
const PATIENCE_MS = 10_000;
/** Windows refuses to open or create a file for a moment while it is being deleted. */
const RETRIES = process.platform === 'win32' ? 20 : 0;
const EMPTY = 'empty:';

/** Returns the token in a lock of either kind, or undefined if there is no lock. */
function readToken(path: string): string | undefined {
  try {
    return fs.readlinkSync(path);
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return undefined;
  }
  const { O_NOFOLLOW, O_NONBLOCK, O_RDONLY } = fs.constants;
  try {
    return withOpen(path, O_RDONLY | O_NOFOLLOW | O_NONBLOCK, (fd) => {
      const { ino, mtimeMs } = fs.fstatSync(fd);
      // The substitute token tells one empty lock file from the next.
      return readRange(fd, 0, 1024).toString() || `${EMPTY}${ino}:${mtimeMs}`;
    });
  } catch (error) {
    // The file was released since the first call, and ELOOP means that a link has replaced it.
    if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ELOOP') return undefined;
    throw error;
  }
}

function createLink(path: string, token: string): 'created' | 'taken' | 'unsupported' {
  try {
    fs.symlinkSync(token, path);
    // Under Wine the call succeeds and creates nothing.
    return fs.readlinkSync(path) === token ? 'created' : 'unsupported';
  } catch (error) {
    return codeOf(error) === 'EEXIST' ? 'taken' : 'unsupported';
  }
}

/** Returns false if another process has the lock. */
function createFile(path: string, token: string): boolean {
  let fd;
  try {
    fd = fs.openSync(path, 'wx', 0o644);
  } catch (error) {
    // Windows follows a link here, and fails with another code because its target is missing.
    if (codeOf(error) === 'EEXIST' || readToken(path) !== undefined) return false;
    throw error;
  }
  try {
    writeAll(fd, Buffer.from(token));
  } catch (error) {
    discard(path);
    throw error;
  } finally {
    fs.closeSync(fd);
  }
  // A waiter may have removed the file while it was empty.
  return readToken(path) === token;
}

function isAbandoned(path: string, token: string, waitedMs: number): boolean {
  if (token.startsWith(EMPTY) && waitedMs > EMPTY_LOCK_MS) return true;
  const state = ownerState(token);
  if (state !== 'unknown') return state === 'dead';
  const made = fs.lstatSync(path, { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
  return Math.max(waitedMs, Date.now() - made) > UNKNOWN_OWNER_MS;
}

/** Owns one lock on disk, from `acquire` until `release`. */
export class Lock {
  private constructor(
    private readonly path: string,
    private readonly token: string,
    /** False for a regular file, which earlier releases do not wait for. */
    readonly isLink: boolean,
  ) {}

  /** Waits for the lock. Returns undefined if none can be created, as in a read-only directory. */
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
    for (let canLink = true, failures = 0; ;) {
      let holder;
      try {
        const link: string = canLink ? createLink(path, token) : 'unsupported';
        canLink = link !== 'unsupported';
        if (canLink ? link === 'created' : createFile(path, token))
          return new Lock(path, token, canLink);
        holder = readToken(path);
        failures = 0;
      } catch (error) {
        if (++failures > RETRIES) throw error;
        sleep(1);
      }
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

  /** Takes a second lock first. Without it, a slow waiter could remove a quicker one's new lock. */
  private static breakAbandoned(path: string, token: string): void {
    const turn = Lock.waitFor(`${path}-break`);
    try {
      if (readToken(path) === token) fs.unlinkSync(path);
    } finally {
      turn.release();
    }
  }

  /** Throws if another process has judged the lock abandoned and taken it over. */
  checkHeld(): void {
    if (readToken(this.path) === this.token) return;
    throw codedError('ERR_HISTORY_LOCKED', `Another process has taken over ${this.path}`);
  }

  release(): void {
    if (readToken(this.path) === this.token) fs.unlinkSync(this.path);
  }
}
