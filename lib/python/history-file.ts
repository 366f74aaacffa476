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
  // One by one, so that the bulk of a large file need not become strings.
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

/** Makes the file hold the history, or its last `get_history_length()` items. */
export function write_history_file(filename?: FileName): void {
  storeFor(filename).save(newest(fileLength < 0 ? Infinity : fileLength), writeOptions('file'));
}

/** Adds the last `nelements` items to a file that exists, and trims it to `get_history_length()`. */
export function append_history_file(nelements: number, filename?: FileName): void {
  checkCount(nelements, 'nelements');
  storeFor(filename).append(newest(nelements), writeOptions('nothing'));
}

/** How many entries a write leaves in the file. Negative means all. */
export function get_history_length(): number {
  return fileLength;
}

/** Sets how many entries a write leaves in the file. Negative means all. */
export function set_history_length(length: number): void {
  checkInteger(length, 'length');
  fileLength = length;
}
