// Adds only this run's lines to the file, so that several processes can share it.
import { appendFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import * as readline from 'readline-native/python';

const file = join(homedir(), '.notes_history');

// append_history_file needs the file to exist. This makes it, and cannot empty another's.
appendFileSync(file, '', { mode: 0o600 });
readline.read_history_file(file);
readline.set_history_length(1000);

// Counted here, since the list stops growing once it reaches inputrc's history-size.
let added = 0;
readline.set_auto_history(false);
process.on('exit', () => readline.append_history_file(added, file));

for (;;) {
  const note = await readline.input('note> ').catch((error) => {
    if (error.code === 'ERR_END_OF_INPUT' || error.code === 'ERR_INTERRUPTED') return null;
    throw error;
  });
  if (note === null) break;
  if (note === '') continue;
  readline.add_history(note);
  console.log(`Notes in this run: ${++added}`);
}
