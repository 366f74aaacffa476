const given = new Set<string>();

/** What must get out of a warning's way. */
export const beforeWarning = new Set<() => void>();

/** Reports a fault that need not stop the program, such as a bad line in an init file. */
export function warnOnce(message: string): void {
  if (message === '' || given.has(message)) return;
  given.add(message);
  for (const makeRoom of beforeWarning) makeRoom();
  // `process.emitWarning` would wait a tick, by which time the prompt is on the screen.
  process.emit('warning', Object.assign(new Error(message), { name: 'ReadlineNativeWarning' }));
}
