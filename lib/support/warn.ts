const given = new Set<string>();

/** Reports a fault that need not stop the program, such as a bad line in an init file. */
export function warnOnce(message: string): void {
  if (message === '' || given.has(message)) return;
  given.add(message);
  process.emitWarning(message, 'ReadlineNativeWarning');
}
