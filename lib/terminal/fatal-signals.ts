// Without the addon, only a listener can restore a terminal before a signal ends the process. It is
// installed only while the program has none, since packages such as signal-exit count the listeners.

export const FATAL_SIGNALS = { SIGHUP: 1, SIGINT: 2, SIGQUIT: 3, SIGTERM: 15 };
type FatalSignal = keyof typeof FATAL_SIGNALS;

const restorers = new Set<() => void>();

function updateListeners(): void {
  for (const [name, listener] of listeners) {
    const isInstalled = process.listeners(name).includes(listener);
    const isWanted = restorers.size > 0 && process.listenerCount(name) === Number(isInstalled);
    if (isWanted !== isInstalled) process[isWanted ? 'on' : 'off'](name, listener);
  }
}

function dieOf(signal: FatalSignal): void {
  for (const restore of restorers) {
    restoreAtFatalSignal(restore, false);
    restore();
  }
  try {
    process.kill(process.pid, signal);
  } catch {
    // Deno can be denied the permission to send a signal.
    process.exit(128 + FATAL_SIGNALS[signal]);
  }
}

const listeners = new Map(
  (Object.keys(FATAL_SIGNALS) as FatalSignal[]).map((name) => [name, () => dieOf(name)]),
);

const isForeign = (event: FatalSignal, listener: unknown): boolean =>
  listeners.has(event) && listeners.get(event) !== listener;

/** Node emits this before it adds the listener, and would stop watching a signal that had none. */
function onAdded(event: FatalSignal, listener: unknown): void {
  if (isForeign(event, listener)) process.nextTick(updateListeners);
}

function onRemoved(event: FatalSignal, listener: unknown): void {
  if (isForeign(event, listener)) updateListeners();
}

/** Starts or stops calling `restore` before a signal that the program does not handle ends it. */
export function restoreAtFatalSignal(restore: () => void, on: boolean): void {
  if (on === restorers.has(restore)) return;
  restorers[on ? 'add' : 'delete'](restore);
  if (restorers.size > Number(on)) return;
  const events: NodeJS.EventEmitter = process;
  const change = on ? 'on' : 'off';
  events[change]('newListener', onAdded)[change]('removeListener', onRemoved);
  updateListeners();
}
