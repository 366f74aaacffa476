import { readFileSync } from 'node:fs';
import { expandHome } from '../support/home';
import { env, fileExists } from '../support/permissions';

/** Returns the inputrc that GNU readline would read, if there is one. */
export function findInputrc(): string | undefined {
  const named = env('INPUTRC');
  return (named ? [named] : ['~/.inputrc', '/etc/inputrc']).map(expandHome).find(fileExists);
}

const DEEPEST = 32;

/**
 * Returns whether `$include` lines recurse without end, which would overflow GNU readline's stack.
 */
export function includesForEver(lines: string, depth = 0): boolean {
  if (depth > DEEPEST) return true;
  return [...lines.matchAll(/^\s*\$\s*include\s+(.+?)\s*$/gim)].some(([, path = '']) => {
    let text: string;
    try {
      text = readFileSync(expandHome(path), 'utf8');
    } catch {
      // GNU readline skips a file that it cannot read.
      return false;
    }
    return includesForEver(text, depth + 1);
  });
}
