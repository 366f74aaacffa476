import { wrongResult } from '../support/check';
import type { Settings } from './session';

export function textFrom<Arguments extends unknown[]>(
  source: string | ((...args: Arguments) => string),
  name: string,
  ...args: Arguments
): string {
  const text: unknown = typeof source === 'string' ? source : source(...args);
  if (typeof text !== 'string') throw wrongResult(name, 'a string', text);
  return text.replaceAll('\0', '');
}

export function mainPrompt({ prompt, display }: Settings, historyNumber: number): string {
  const text = textFrom(prompt, 'prompt');
  if (!display?.historyNumber) return text;
  return text.replace(/!!?/g, (mark) => (mark === '!' ? String(historyNumber) : '!'));
}

/** The prompt of the line with this index, where the first is 0. */
export function continuationPrompt(settings: Settings, line: number): string {
  const text = textFrom(settings.continuationPrompt ?? '... ', 'continuationPrompt', line + 1);
  return text.includes('\n') ? text.replaceAll('\n', ' ') : text;
}

/** Whether Enter ends the read, as against starting another line. */
export function isComplete({ isComplete: test }: Settings, text: string): boolean {
  const verdict: unknown = test ? test(text) : true;
  if (typeof verdict !== 'boolean') throw wrongResult('isComplete', 'a boolean', verdict);
  return verdict;
}

/** Joins lines into one text, for a reader that gets them one at a time. */
export class Statement {
  /** As they came. */
  readonly lines: string[] = [];
  text = '';

  constructor(private readonly settings: Settings) {}

  /** Returns whether the text is now complete. */
  add(line: string): boolean {
    const continued = this.settings.continueOnBackslash === true && line.endsWith('\\');
    this.text += (this.lines.length > 0 ? '\n' : '') + (continued ? line.slice(0, -1) : line);
    this.lines.push(line);
    return !continued && isComplete(this.settings, this.text);
  }
}
