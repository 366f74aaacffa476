/** A comment to a shell or Python that recalls it; the record separator keeps it from being typed. */
const MARK = '#\x1e';

/** What no format holds: a NUL, a lone surrogate, or text that would be taken for a quoted entry. */
export function alwaysNeedsQuoting(entry: string): boolean {
  return entry.startsWith(MARK) || /[\0\ud800-\udfff]/u.test(entry);
}

/** Any string as one line of UTF-8. */
export function quote(entry: string): string {
  return MARK + JSON.stringify(entry);
}

export function startsQuoted(bytes: Buffer, start: number): boolean {
  return bytes.toString('latin1', start, start + MARK.length) === MARK;
}

export function unquote(text: string): string {
  if (!text.startsWith(MARK) || text[MARK.length] !== '"') return text;
  try {
    return JSON.parse(text.slice(MARK.length)) as string;
  } catch {
    // Damaged by some other program: better shown as it stands than dropped.
    return text;
  }
}
