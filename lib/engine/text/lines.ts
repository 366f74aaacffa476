// These functions find lines within a text. Each takes any index in the line.
import { clip } from '../../terminal/text';
import { startOfCharacter, step } from './characters';

export function lineStart(text: string, index: number): number {
  return index === 0 ? 0 : text.lastIndexOf('\n', index - 1) + 1;
}

export function lineEnd(text: string, index: number): number {
  const end = text.indexOf('\n', index);
  return end < 0 ? text.length : end;
}

/** Returns the index at which the line's leading blanks end. */
export function indentEnd(text: string, index: number): number {
  let end = lineStart(text, index);
  while (text[end] === ' ' || text[end] === '\t') end++;
  return end;
}

/**
 * Returns the start of the line `distance` lines down, or up if negative, stopping at either end.
 */
export function lineAt(text: string, index: number, distance: number): number {
  let start = lineStart(text, index);
  for (let left = distance; left < 0 && start > 0; left++) start = lineStart(text, start - 1);
  for (let left = distance, end; left > 0 && (end = text.indexOf('\n', start)) >= 0; left--)
    start = end + 1;
  return start;
}

export function atColumn(text: string, index: number, column: number): number {
  const start = lineStart(text, index);
  return startOfCharacter(
    text,
    start + clip(text.slice(start, lineEnd(text, start)), column).length,
  );
}

/** In vi's command mode the cursor rests on a character, unless the line is empty. */
export function restingPlace(text: string, index: number): number {
  const atEnd = index >= text.length || text[index] === '\n';
  return atEnd ? step(text, index, -1, lineStart(text, index)) : startOfCharacter(text, index);
}
