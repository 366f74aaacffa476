import { wrongResult } from '../support/check';

/** A string or a function that returns one. Colours work with or without `\x01` and `\x02`. */
export type Prompt = string | (() => string);

export type ContinuationPrompt = string | ((lineNumber: number) => string) | null | undefined;

export function textFrom<Arguments extends unknown[]>(
  source: string | ((...args: Arguments) => string),
  name: string,
  ...args: Arguments
): string {
  const text: unknown = typeof source === 'string' ? source : source(...args);
  if (typeof text !== 'string') throw wrongResult(name, 'a string', text);
  return text.replaceAll('\0', '');
}

/** Returns the continuation prompt for the zero-based `line`. */
export function continuationPrompt(given: ContinuationPrompt, line: number): string {
  const text = textFrom(given ?? '... ', 'continuationPrompt', line + 1);
  return text.includes('\n') ? text.replaceAll('\n', ' ') : text;
}
