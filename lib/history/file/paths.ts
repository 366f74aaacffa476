import { lstatSync, mkdirSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { codedError, codeOf } from '../../support/errors';

/** Like `realpath`, but the end of the path, or a link's target, need not exist yet. */
export function followLinks(path: string): string {
  try {
    return realpathSync.native(path);
  } catch (error) {
    if (codeOf(error) !== 'ENOENT' || dirname(path) === path) throw error;
  }
  const directory = followLinks(dirname(path));
  if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) {
    return join(directory, basename(path));
  }
  const target = readlinkSync(path);
  return followLinks(isAbsolute(target) ? target : `${directory}/${target}`);
}

export function makeParentDirectory(path: string): void {
  mkdirSync(dirname(followLinks(path)), { recursive: true, mode: 0o700 });
}

/** Throws if the path cannot hold history. Call it before opening, which blocks on a FIFO. */
export function kindOf(path: string): 'file' | 'device' | 'missing' {
  let stats;
  try {
    stats = statSync(path);
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return 'missing';
    throw error;
  }
  if (stats.isFile()) return 'file';
  if (stats.isCharacterDevice()) return 'device';
  if (!stats.isDirectory()) {
    throw codedError('ERR_UNSUPPORTED', `${path} is a pipe, socket or disk, not a history file`);
  }
  const message = `EISDIR: ${path} is a directory, not a history file`;
  throw Object.assign(new Error(message), { code: 'EISDIR', path });
}
