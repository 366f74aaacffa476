import { fileURLToPath } from 'node:url';
import { checkText, wrongType, wrongValue } from '../support/check';

/** A path or a `file:` URL. Null or undefined selects the function's default file. */
export type FileName = string | URL | null;

export function checkInteger(value: unknown, name: string): void {
  if (!Number.isInteger(value)) throw wrongType(name, 'an integer', value);
}

/** Checks the argument of a `set_…` function, and returns the callback, or null to remove it. */
export function functionOrNull<F>(value: F | null | undefined, name: string): F | null {
  if (value === undefined || value === null) return null;
  if (typeof value !== 'function') throw wrongType(name, 'a function or null', value);
  return value;
}

export function pathOf(filename: FileName | undefined): string | undefined {
  if (filename === undefined || filename === null) return undefined;
  const path = filename instanceof URL ? fileURLToPath(filename) : filename;
  checkText(path, 'filename');
  if (path === '') throw wrongValue('filename', 'the name of a file', path);
  return path;
}
