import { openSync } from 'node:fs';
import { codedError, messageOf } from '../support/errors';
import { loadTty } from '../support/lazy';
import type { Input, Output } from './streams';

/**
 * These streams are opened once and shared, like stdin and stdout. Neither keeps the process alive.
 */
let input: Input | undefined;
let output: Output | undefined;

function open(flags: 'r' | 'w'): number {
  try {
    return openSync('/dev/tty', flags);
  } catch (error) {
    const message = `The tty option needs a terminal, and this process has none (${messageOf(error)})`;
    throw codedError('ERR_NO_TERMINAL', message, error);
  }
}

/**
 * Returns streams for the process's controlling terminal, even if stdin or stdout is redirected.
 */
export function ownTerminal(): { input: Input; output: Output } {
  const { isatty, ReadStream, WriteStream } = loadTty();
  if (!input || input.destroyed) input = isatty(0) ? process.stdin : new ReadStream(open('r'));
  if (!output || output.destroyed)
    output = process.stdout.isTTY ? process.stdout : withSize(new WriteStream(open('w')));
  return { input, output };
}

export function isOwnTerminal(stream: Output): boolean {
  return stream === output;
}

/** Keeps the stream's size current, which Node does only for its standard streams. */
function withSize(stream: Output): Output {
  process.on('SIGWINCH', () => (stream as { _refreshSize?(): void })._refreshSize?.());
  return stream;
}
