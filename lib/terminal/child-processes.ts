// This file detects child processes that may read the terminal, so that bracketed paste can be off
// meanwhile. A program may have imported `execSync` already, so wrapping the exports is too late.
import type { ChildProcess } from 'node:child_process';
import { subscribe } from 'node:diagnostics_channel';

type Spawn = (this: unknown, options: { stdio?: unknown }) => unknown;

/** Each listener is called whenever such a child starts or ends. */
const listeners = new Set<() => void>();
let readers = 0;
let isWatching = false;

function countReader(change: 1 | -1): void {
  readers += change;
  for (const listener of [...listeners]) listener();
}

/**
 * Wraps the binding under every synchronous spawn. Any such child counts, as it may open
 * `/dev/tty`.
 */
function watchBlockingChildren(): void {
  const { noDeprecation } = process;
  try {
    // Under `--pending-deprecation` the call would warn about code that is not the program's.
    Reflect.set(process, 'noDeprecation', true);
    const binding = (process as unknown as { binding(name: string): { spawn: Spawn } }).binding(
      'spawn_sync',
    );
    const { spawn } = binding;
    binding.spawn = function (options) {
      countReader(1);
      try {
        return spawn.call(this, options);
      } finally {
        countReader(-1);
      }
    };
  } catch {
    // Node's permission model, Bun and Deno have no such binding.
  } finally {
    Reflect.set(process, 'noDeprecation', noDeprecation);
  }
}

function sharesTerminal(stdio: unknown): boolean {
  const input: unknown = Array.isArray(stdio) ? stdio[0] : stdio;
  return input === 'inherit' || input === 0 || (input as { isTTY?: boolean })?.isTTY === true;
}

function watchChild(message: unknown): void {
  const child = (message as { process: ChildProcess & { spawn?: Spawn } }).process;
  const value: Spawn = (options) => {
    Reflect.deleteProperty(child, 'spawn');
    if (!sharesTerminal(options.stdio)) return child.spawn?.(options);
    // The child is counted before it starts, since it may set the paste mode for itself at once.
    countReader(1);
    try {
      return child.spawn?.(options);
    } finally {
      if (child.pid === undefined) countReader(-1);
      else child.prependOnceListener('exit', () => countReader(-1));
    }
  };
  Object.defineProperty(child, 'spawn', { value, configurable: true, writable: true });
}

export function childMayRead(): boolean {
  return readers > 0;
}

/** Subscribes `listener` to changes of `childMayRead`, or unsubscribes it if `enabled` is false. */
export function watchChildren(listener: () => void, enabled: boolean): void {
  listeners[enabled ? 'add' : 'delete'](listener);
  if (!enabled || isWatching) return;
  isWatching = true;
  watchBlockingChildren();
  subscribe('child_process', watchChild);
}
