// A kill can stop a write at any page boundary. A write that crosses one is first copied to a
// journal, from which the next holder of the lock repairs the file.
import { type BigIntStats, constants, fstatSync, fsyncSync, ftruncateSync } from 'node:fs';
import { codeOf } from '../../support/errors';
import { discard, readRange, withOpen, writeAll } from './descriptors';
import { LF } from './lines';

const PAGE_BYTES = 4096;

export interface PlannedWrite {
  kind: 'append' | 'overwrite';
  offset: number;
  bytes: Buffer;
}

/** Returns whether a journal was needed and written. */
export function writeJournal(journal: string, inode: bigint, write: PlannedWrite): boolean {
  const { kind, offset, bytes } = write;
  if ((offset % PAGE_BYTES) + bytes.length <= PAGE_BYTES) return false;
  try {
    withOpen(journal, 'wx', (fd) => {
      writeAll(fd, Buffer.from(`${kind} ${inode} ${offset} ${bytes.length}\n`));
      writeAll(fd, bytes);
      if (kind === 'overwrite') fsyncSync(fd);
    });
    return true;
  } catch (error) {
    // Another user's journal that cannot be removed must not stop all writing.
    if (codeOf(error) === 'EEXIST') return false;
    discard(journal);
    throw error;
  }
}

function readJournal(journal: string, file: BigIntStats): PlannedWrite | undefined {
  const flags = constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK;
  let content;
  try {
    content = withOpen(journal, flags, (fd) => {
      const { uid, size } = fstatSync(fd);
      // In a shared directory, another user could plant a journal to get it copied into the file.
      const trusted = uid === process.geteuid?.() || uid === Number(file.uid);
      return readRange(fd, 0, trusted ? size : 0);
    });
  } catch {
    return undefined;
  }
  const start = content.indexOf(LF) + 1;
  const [kind, inode, offset, length] = content.toString('latin1', 0, start).split(' ');
  const bytes = content.subarray(start);
  if (inode !== String(file.ino) || Number(length) !== bytes.length) return undefined;
  return kind === 'append' || kind === 'overwrite'
    ? { kind, offset: Number(offset), bytes }
    : undefined;
}

/** Rolls back a torn append or completes a torn overwrite, unless the file has changed since. */
export function repairFromJournal(journal: string, path: string): void {
  withOpen(path, 'r+', (fd) => {
    const write = readJournal(journal, fstatSync(fd, { bigint: true }));
    if (!write) return;
    const { kind, offset, bytes } = write;
    const found = readRange(fd, offset, offset + bytes.length);
    const agrees = (length: number) => found.subarray(0, length).equals(bytes.subarray(0, length));
    if (kind === 'overwrite') {
      if (found.length === bytes.length && agrees(PAGE_BYTES)) writeAll(fd, bytes);
    } else if (found.length > 0 && found.length < bytes.length && agrees(found.length)) {
      ftruncateSync(fd, offset);
    }
  });
  discard(journal);
}
