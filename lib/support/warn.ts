const warned = new Set<string>();

/** These callbacks run before a warning is printed, so that the line can be erased first. */
export const beforeWarning = new Set<() => void>();

/** Reports a fault that need not stop the program, such as a bad line in an init file. */
export function warnOnce(message: string): void {
  if (message === '' || warned.has(message)) return;
  warned.add(message);
  for (const makeRoom of beforeWarning) makeRoom();
  // `process.emitWarning` would wait a tick, by which time the prompt is on the screen.
  process.emit('warning', Object.assign(new Error(message), { name: 'ReadlineNativeWarning' }));
}
