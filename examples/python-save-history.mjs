// Keeps the last 1,000 lines from one run to the next. The last process to exit wins.
import { homedir } from 'node:os';
import { join } from 'node:path';
import * as readline from 'readline-native/python';

const file = join(homedir(), '.echo_history');

try {
  readline.read_history_file(file);
} catch (error) {
  if (error.code !== 'ENOENT') throw error;
}
readline.set_history_length(1000);
process.on('exit', () => readline.write_history_file(file));

try {
  for (;;) console.log(`You said: ${await readline.input('> ')}`);
} catch (error) {
  if (error.code !== 'ERR_END_OF_INPUT' && error.code !== 'ERR_INTERRUPTED') throw error;
}
