import { HistoryStore, type WriteOptions } from '../history/file/store';
import { checkCount } from '../support/check';
import { checkInteger, type FileName, pathOf } from './arguments';
import { theList } from './history-list';

let fileLength = -1;

function storeFor(filename: FileName | undefined): HistoryStore {
  return new HistoryStore(pathOf(filename) ?? '~/.history');
}

function writeOptions(create: WriteOptions['create']): WriteOptions {
  return { verbatim: true, keep: fileLength < 0 ? undefined : fileLength, create };
}

function newest(count: number): readonly string[] {
  const list = theList();
  if (count >= list.length) return list.entries;
  // The entries are fetched one by one, so that the rest of a large file is never decoded.
  return Array.from({ length: count }, (_, index) => list.at(index - count) as string);
}

function missing(path: string): Error {
  const error = new Error(`ENOENT: no such file or directory, open '${path}'`);
  return Object.assign(error, { errno: -2, code: 'ENOENT', syscall: 'open', path });
}

/** Adds a file's entries to the end of the history. The default file is `~/.history`. */
export function read_history_file(filename?: FileName): void {
  const store = storeFor(filename);
  const loaded = store.loadLines();
  if (!loaded) throw missing(store.path);
  theList().append(loaded);
}

/** Overwrites a file (by default `~/.history`) with the last `get_history_length()` entries. */
export function write_history_file(filename?: FileName): void {
  storeFor(filename).save(newest(fileLength < 0 ? Infinity : fileLength), writeOptions('file'));
}

/**
 * Appends the last `nelements` entries to a file (by default `~/.history`), and trims it to
 * `get_history_length()` entries. The file must exist.
 */
export function append_history_file(nelements: number, filename?: FileName): void {
  checkCount(nelements, 'nelements');
  storeFor(filename).append(newest(nelements), writeOptions('nothing'));
}

/** Returns the most entries that a write leaves in the file. A negative number means no limit. */
export function get_history_length(): number {
  return fileLength;
}

/** Sets the most entries that a write leaves in the file. A negative number means no limit. */
export function set_history_length(length: number): void {
  checkInteger(length, 'length');
  fileLength = length;
}
