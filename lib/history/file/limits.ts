import { codedError } from '../../support/errors';

const MAX_FILE_BYTES = 2 ** 30;
/** V8 aborts the process when an array outgrows about twice this. */
const MAX_LOADED_LINES = 50_000_000;

export function tooLarge(path: string, reason: string): Error {
  return codedError('ERR_HISTORY_TOO_LARGE', `History file ${path} is too large: ${reason}`);
}

export function checkFileSize(path: string, bytes: number): void {
  if (bytes > MAX_FILE_BYTES) throw tooLarge(path, `${bytes} bytes is past the limit of 1 GiB`);
}

/** Running out of heap cannot be caught, so a huge load stops while there is still room. */
export function checkRoomForMore(path: string, loadedLines: number, nextBytes: number): void {
  const heap = (require('node:v8') as typeof import('node:v8')).getHeapStatistics();
  const needed = loadedLines * 24 + nextBytes * 16;
  if (loadedLines > MAX_LOADED_LINES || needed > heap.heap_size_limit * 0.8 - heap.used_heap_size) {
    throw tooLarge(path, 'its entries do not fit in memory; set maxEntries to load the newest');
  }
}
