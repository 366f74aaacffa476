// Trimming reads and rewrites the file, so a large one is trimmed only now and then.

/**
 * Whether this append should count the file's entries: true about once in `maxEntries / 4`.
 * The file's size is the only counter, so it works for a process that appends once and exits.
 * Strides are powers of two, so no mix of entry lengths can step over every check.
 */
export function isCountDue(
  size: number,
  added: number,
  entries: number,
  maxEntries: number,
): boolean {
  if (maxEntries === Infinity || entries === 0) return false;
  const stride = 2 ** Math.floor(Math.log2(Math.max(((added / entries) * maxEntries) / 4, 1)));
  return Math.floor(size / stride) !== Math.floor((size + added) / stride);
}

/** A large file is left alone up to here, so that each trim drops enough to pay for itself. */
export function toleratedEntries(maxEntries: number): number {
  return maxEntries + Math.floor(maxEntries / 8);
}
