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
/** These codes mean that the file is a mount point, is open elsewhere, or cannot keep its owner. */
const CANNOT_REPLACE = [
  'EBUSY',
  'EXDEV',
  'EPERM',
  'EACCES',
  'EINVAL',
  'ENOTSUP',
  'ENOSYS',
  'EEXIST',
];

/** Owns the descriptor, the locks and the journal of one open file. Each write is atomic. */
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
    const byName = this.lock(this.path);
    this.fd = fs.openSync(this.path, FLAGS[access], 0o600);
    const { dev, ino, nlink } = this.stats();
    this.canRename = byName?.isLink === true && nlink === 1n;
    const journals = [`${this.path}.rln-journal`];
    if (byName) this.journal = journals[0];
    if (!this.canRename) {
      // All hard links to a file share this lock. Earlier releases also take it when the lock beside
      // the file is not a link. They open the file first, so a rename would lose what they write.
      const base = join(loadOs().tmpdir(), `readline-native-${process.geteuid?.()}-${dev}-${ino}`);
      if (this.lock(base)) journals.push(`${base}.rln-journal`);
      if (!byName || nlink > 1n) this.journal = journals[1] ?? this.journal;
    }
    if (byName && fs.existsSync(this.draft)) discard(this.draft);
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

  private lock(base: string): Lock | undefined {
    const lock = Lock.acquire(`${base}.rln-lock`);
    if (lock) this.locks.unshift(lock);
    return lock;
  }

  private close(): void {
    try {
      if (this.fd >= 0) fs.closeSync(this.fd);
    } finally {
      for (const lock of this.locks) lock.release();
    }
  }

  /** Copies `write` to the journal if a kill could tear it, and then returns the journal's path. */
  private plan(write: PlannedWrite): string | undefined {
    const { journal } = this;
    return journal && writeJournal(journal, this.stats().ino, write) ? journal : undefined;
  }

  private extend(bytes: Buffer): void {
    const size = this.size();
    try {
      writeAll(this.fd, bytes);
    } catch (error) {
      // Windows refuses to truncate through a descriptor that is open for appending.
      if (this.size() > size) withOpen(this.path, 'r+', (fd) => fs.ftruncateSync(fd, size));
      throw error;
    }
  }

  private replaceByRename(bytes: Buffer): boolean {
    const { uid, gid, mode } = fs.fstatSync(this.fd);
    try {
      withOpen(this.draft, 'wx', (fd) => {
        fs.fchownSync(fd, uid, gid);
        fs.fchmodSync(fd, mode & 0o7777);
        writeAll(fd, bytes);
        fs.fsyncSync(fd);
      });
      for (const lock of this.locks) lock.checkHeld();
      // Windows refuses to rename over a file that is open.
      fs.closeSync(this.fd);
      this.fd = -1;
      fs.renameSync(this.draft, this.path);
      return true;
    } catch (error) {
      if (codeOf(error) !== 'ERR_HISTORY_LOCKED') discard(this.draft);
      if (CANNOT_REPLACE.includes(codeOf(error) ?? '')) return false;
      throw error;
    } finally {
      if (this.fd < 0) this.fd = fs.openSync(this.path, FLAGS.write);
    }
  }

  /** Pads the old and new content to one length with blank lines, so every step leaves a valid file. */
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
    withOpen(this.path, 'r+', (fd) => {
      writeAll(fd, padded);
      if (journal) {
        fs.fsyncSync(fd);
        discard(journal);
      }
      fs.ftruncateSync(fd, bytes.length);
    });
  }
}
