import * as fs from 'node:fs';
import { join } from 'node:path';
import { codeOf } from '../../support/errors';
import { loadOs } from '../../support/lazy';
import { discard, readRange, withOpen, writeAll } from './descriptors';
import { type PlannedWrite, repairFromJournal, writeJournal } from './journal';
import { checkFileSize } from './limits';
import { Lock } from './lock';
import { followLinks } from './paths';

export type Access = 'read' | 'write' | 'create';

const { O_APPEND, O_CREAT, O_RDONLY, O_RDWR } = fs.constants;
const FLAGS = { read: O_RDONLY, write: O_RDWR | O_APPEND, create: O_RDWR | O_APPEND | O_CREAT };
/** The file is a mount point, or its owner cannot be given to a new one. */
const CANNOT_REPLACE = ['EBUSY', 'EXDEV', 'EPERM', 'EACCES', 'EINVAL', 'ENOTSUP', 'EEXIST'];

/** An open regular file under its lock. Each write happens whole or not at all. */
export class LockedFile {
  private readonly locks: Lock[] = [];
  private fd = -1;
  private journal: string | undefined;
  private canRename = false;

  private constructor(private readonly path: string) {}

  static use<T>(path: string, access: Access, work: (file: LockedFile) => T): T {
    const file = new LockedFile(followLinks(path));
    try {
      file.open(access);
      return work(file);
    } finally {
      file.close();
    }
  }

  stats(): fs.BigIntStats {
    return fs.fstatSync(this.fd, { bigint: true });
  }

  size(): number {
    return fs.fstatSync(this.fd).size;
  }

  read(start = 0, end = this.size()): Buffer {
    return readRange(this.fd, start, end);
  }

  append(bytes: Buffer): void {
    const offset = this.size();
    checkFileSize(this.path, offset + bytes.length);
    const journal = this.plan({ kind: 'append', offset, bytes });
    try {
      this.extend(bytes);
    } finally {
      if (journal) discard(journal);
    }
  }

  /** `blankLine` is a line that readers of this file skip. */
  replace(bytes: Buffer, blankLine: Buffer): void {
    checkFileSize(this.path, bytes.length);
    if (!this.canRename || !this.replaceByRename(bytes)) this.overwrite(bytes, blankLine);
  }

  private get draft(): string {
    return `${this.path}.rln-new`;
  }

  private open(access: Access): void {
    const lockedByName = this.lock(this.path);
    this.fd = fs.openSync(this.path, FLAGS[access], 0o600);
    const { dev, ino, nlink } = this.stats();
    this.canRename = lockedByName && nlink === 1n;
    const journals = [`${this.path}.rln-journal`];
    if (!this.canRename) {
      // Every hard link leads to this one place, and it serves where the directory cannot.
      const base = join(loadOs().tmpdir(), `readline-native-${process.geteuid?.()}-${dev}-${ino}`);
      if (this.lock(base)) journals.push(`${base}.rln-journal`);
    }
    if (lockedByName && fs.existsSync(this.draft)) discard(this.draft);
    for (const journal of journals.filter((journal) => fs.existsSync(journal))) {
      try {
        repairFromJournal(journal, this.path);
      } catch (error) {
        // Someone who may only read leaves the repair to the next writer.
        if (access !== 'read') throw error;
      }
    }
    checkFileSize(this.path, this.size());
  }

  private lock(base: string): boolean {
    const lock = Lock.acquire(`${base}.rln-lock`);
    if (!lock) return false;
    this.locks.unshift(lock);
    this.journal = `${base}.rln-journal`;
    return true;
  }

  private close(): void {
    try {
      if (this.fd >= 0) fs.closeSync(this.fd);
    } finally {
      for (const lock of this.locks) lock.release();
    }
  }

  /** The journal that now holds `write`, if it needs one. */
  private plan(write: PlannedWrite): string | undefined {
    const { journal } = this;
    return journal && writeJournal(journal, this.stats().ino, write) ? journal : undefined;
  }

  private extend(bytes: Buffer): void {
    const size = this.size();
    try {
      writeAll(this.fd, bytes);
    } catch (error) {
      if (this.size() > size) fs.ftruncateSync(this.fd, size);
      throw error;
    }
  }

  private replaceByRename(bytes: Buffer): boolean {
    const { uid, gid, mode } = fs.fstatSync(this.fd);
    let fd = -1;
    try {
      fd = fs.openSync(this.draft, 'ax+', 0o600);
      fs.fchownSync(fd, uid, gid);
      fs.fchmodSync(fd, mode & 0o7777);
      writeAll(fd, bytes);
      fs.fsyncSync(fd);
      for (const lock of this.locks) lock.checkHeld();
      fs.renameSync(this.draft, this.path);
      [this.fd, fd] = [fd, this.fd];
      return true;
    } catch (error) {
      if (codeOf(error) !== 'ERR_HISTORY_LOCKED') discard(this.draft);
      if (CANNOT_REPLACE.includes(codeOf(error) ?? '')) return false;
      throw error;
    } finally {
      if (fd >= 0) fs.closeSync(fd);
    }
  }

  /** Blank lines make the old and new content one length, so the file reads well between steps. */
  private overwrite(bytes: Buffer, blankLine: Buffer): void {
    const size = this.size();
    const padding = Buffer.alloc(Math.abs(size - bytes.length), blankLine);
    const padded = size > bytes.length ? Buffer.concat([bytes, padding]) : bytes;
    const journal = this.plan({ kind: 'overwrite', offset: 0, bytes: padded });
    try {
      for (const lock of this.locks) lock.checkHeld();
      // A full disk shows here, before any old byte is touched.
      if (size < bytes.length) this.extend(padding);
    } catch (error) {
      if (journal) discard(journal);
      throw error;
    }
    withOpen(this.path, 'r+', (fd) => writeAll(fd, padded));
    if (journal) {
      fs.fsyncSync(this.fd);
      discard(journal);
    }
    fs.ftruncateSync(this.fd, bytes.length);
  }
}
