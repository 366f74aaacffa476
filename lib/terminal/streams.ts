import { fstatSync, readSync } from 'node:fs';
import { loadedAddon } from '../native/addon';
import { sleep } from '../support/clock';
import { codedError, codeOf } from '../support/errors';
import { loadChildProcess } from '../support/lazy';
import { mayRunPrograms } from '../support/permissions';

/** A readable stream, with the optional members that the package uses. */
export type Input = NodeJS.ReadableStream & {
  fd?: unknown;
  isTTY?: boolean;
  isRaw?: boolean;
  setRawMode?: (raw: boolean) => unknown;
  readableEnded?: boolean;
  readableFlowing?: boolean | null;
  readableLength?: number;
  destroyed?: boolean;
};

export type Output = NodeJS.WritableStream & {
  fd?: unknown;
  isTTY?: boolean;
  columns?: number;
  rows?: number;
  destroyed?: boolean;
  writableEnded?: boolean;
  writableLength?: number;
  writableCorked?: number;
  bytesWritten?: number;
};

function descriptorOf(stream: Input | Output): number | undefined {
  // A tty stream made from a descriptor keeps it on its handle alone.
  const fd = stream.fd ?? (stream as { _handle?: { fd?: unknown } })._handle?.fd;
  return typeof fd === 'number' && fd >= 0 ? fd : undefined;
}

/** Returns the descriptor of a local terminal, or undefined for a socket or a pipe. */
export function terminalDescriptorOf(stream: Input | Output | undefined): number | undefined {
  return stream?.isTTY ? descriptorOf(stream) : undefined;
}

/** Whether the terminal hides what is typed, as after `stty -echo`. Raw mode does not count. */
export function isEchoOff(input: Input): boolean {
  const fd = terminalDescriptorOf(input);
  if (fd === undefined || input.isRaw || process.platform === 'win32') return false;
  const addon = loadedAddon();
  if (addon) return addon.isEchoOff(fd);
  // Node has no call that reads a terminal's modes, so without the addon `stty` reports them.
  if (!mayRunPrograms()) return false;
  const { stdout } = loadChildProcess().spawnSync('stty', ['-a'], {
    stdio: [fd, 'pipe', 'ignore'],
    encoding: 'utf8',
  });
  const modes = (stdout ?? '').split(/\s+/);
  return modes.includes('-echo') && modes.includes('icanon');
}

/** The package's own replacements for `write` and `_write`, which pass everything on. */
export const transparentWrites = new WeakSet<object>();

/**
 * Returns whether a program has replaced `write`. Assigning the inherited method back does not
 * count.
 */
export function isWriteReplaced(output: Output): boolean {
  const { write } = output as { write: object };
  const inherited = Object.getPrototypeOf(output) as { write?: object } | null;
  return write !== inherited?.write && !transparentWrites.has(write);
}

/** Whether writing to the descriptor is the same as writing to the stream: nothing mutes or buffers it. */
export function isUntouched(output: Output): boolean {
  const terminalClass = Object.getPrototypeOf(output) as object;
  const socketClass = Object.getPrototypeOf(terminalClass) as { _write?: object } | null;
  const { _write: send = {} } = output as { _write?: object };
  return (
    !isWriteReplaced(output) &&
    !Object.hasOwn(terminalClass, 'write') &&
    (send === socketClass?._write || transparentWrites.has(send)) &&
    !Object.hasOwn(terminalClass, '_write') &&
    output.writable &&
    output.writableLength === 0 &&
    output.writableCorked === 0
  );
}

/** Stops a paused terminal's handle, which would read one more key. Node does so only for stdin. */
function stopTerminal(input: Input): void {
  const { _handle: handle, _readableState: state } = input as {
    _handle?: { reading?: boolean; readStop?(): void };
    _readableState?: { reading: boolean };
  };
  if (!input.isPaused() || !handle?.reading || !handle.readStop || !state) return;
  handle.reading = state.reading = false;
  handle.readStop();
}

/** Pauses a stream so that it takes no more from its source, nor keeps the process alive. */
export function stopReading(input: Input): void {
  input.pause();
  if (input.isTTY) return process.nextTick(stopTerminal, input);
  if (descriptorOf(input) !== 0) return;
  // A pipe that is paused as it delivers goes on to fill its buffer, a tick later. Node stops
  // that for standard input when it hears this event.
  process.nextTick(() => process.nextTick(() => input.isPaused() && input.emit('pause')));
}

/**
 * Returns whether the input is stdin on a file. That is read directly, since Node's stream reads
 * ahead and a later blocking read would skip what it holds.
 */
export function isStandardInputFile(input: Input): boolean {
  const isUnread = descriptorOf(input) === 0 && !input.isTTY && input.readableFlowing === null;
  return isUnread && fstatSync(0).isFile();
}

/** Whether input has come that the event loop has not yet delivered. */
export function hasInputWaiting(input: Input): boolean {
  const fd = descriptorOf(input);
  return Boolean(input.readableLength || (fd !== undefined && loadedAddon()?.waitForInput(fd, 0)));
}

const POLL_MS = 10;
let buffer: Buffer | undefined;

/**
 * Blocks for the next chunk. Returns null at the end of input, and undefined if `timeout` (in
 * milliseconds) or a signal came first.
 */
export function readChunkSync(input: Input, timeout: number): Buffer | string | null | undefined {
  // The stream's buffered input is older, so it is returned first.
  if (input.readableLength) return input.read(input.readableLength);
  if (input.readableEnded) return null;
  const fd = descriptorOf(input);
  if (fd === undefined) {
    throw codedError(
      'ERR_UNSUPPORTED',
      'A blocking read needs an input with a file descriptor, and this stream has none',
    );
  }
  const addon = loadedAddon();
  // A child process that inherits the descriptor leaves it blocking, and the timeout would never come.
  if (!addon && timeout !== Infinity)
    (input as { _handle?: { setBlocking?(on: boolean): void } })._handle?.setBlocking?.(false);
  if (
    addon?.waitForInput(fd, timeout === Infinity ? -1 : Math.max(0, Math.ceil(timeout))) === false
  )
    return undefined;
  buffer ??= Buffer.allocUnsafe(1 << 16);
  try {
    const length = readSync(fd, buffer);
    return length === 0 ? null : buffer.subarray(0, length);
  } catch (error) {
    if (isHangUp(error)) return null;
    if (codeOf(error) !== 'EAGAIN' && codeOf(error) !== 'EINTR') throw error;
    // Node's descriptors do not block, and without the addon there is no way to wait on one.
    if (!addon) sleep(Math.min(timeout, POLL_MS));
    return undefined;
  }
}

/** Whether a read failed because the other side has gone, which is an end of input. */
export function isHangUp(error: unknown): boolean {
  return ['EIO', 'EOF', 'ECONNRESET'].includes(codeOf(error) ?? '');
}
