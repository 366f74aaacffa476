import { openSync } from 'node:fs';
import { codedError, messageOf } from '../support/errors';
import { loadTty } from '../support/lazy';
import type { Input, Output } from './streams';

/** Opened once, and shared as the standard streams are. Neither keeps the process alive. */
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

/** The terminal that the process runs on, wherever its standard streams lead. */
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

/** Node tells only its standard streams of a resize. */
function withSize(stream: Output): Output {
  process.on('SIGWINCH', () => (stream as { _refreshSize?(): void })._refreshSize?.());
  return stream;
}
