// Finds the entries that are being saved among those that a file has, so that each keeps its record.

/** Where in `old` the run begins that goes to its end and starts `entries`, or -1. */
function overlapStart(old: readonly string[], entries: readonly string[]): number {
  // A short overlap may be chance. The budget keeps a file of repeats from taking quadratic time.
  const last = old.length - Math.ceil(entries.length / 2);
  let budget = 4 * old.length;
  for (let start = Math.max(old.length - entries.length, 0); start <= last && budget > 0; start++) {
    let length = 0;
    while (start + length < old.length && old[start + length] === entries[length]) length++;
    if (start + length === old.length) return start;
    budget -= length;
  }
  return -1;
}

/** For each of `entries`, its index in `old`, or -1. No index comes twice. */
export function matchEntries(old: readonly string[], entries: readonly string[]): number[] {
  const start = overlapStart(old, entries);
  if (start >= 0)
    return entries.map((_, index) => (start + index < old.length ? start + index : -1));
  const wanted = new Map<string, number>();
  for (const entry of entries) wanted.set(entry, (wanted.get(entry) ?? 0) + 1);
  // Of equal entries the newest stay, in their order, and any further ones are new.
  const places = new Map<string, number[]>();
  for (let index = old.length - 1; index >= 0; index--) {
    const entry = old[index] ?? '';
    const found = places.get(entry) ?? [];
    if (found.length < (wanted.get(entry) ?? 0) && found.push(index) === 1)
      places.set(entry, found);
  }
  return entries.map((entry) => places.get(entry)?.pop() ?? -1);
}
