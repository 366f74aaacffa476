// A JavaScript console with Tab completion and a history that lasts.
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { createContext, runInContext } from 'node:vm';
import * as readline from 'readline-native/python';

class HistoryConsole {
  constructor(locals = {}, file = join(homedir(), '.console-history')) {
    this.context = createContext(locals);
    readline.set_completer(new readline.Completer(locals).complete);
    readline.parse_and_bind('tab: complete');
    if (existsSync(file)) readline.read_history_file(file);
    readline.set_history_length(1000);
    process.on('exit', () => readline.write_history_file(file));
  }

  run(source) {
    try {
      const value = runInContext(source, this.context);
      if (value !== undefined) console.log(inspect(value));
    } catch (error) {
      console.log(`Uncaught ${error}`);
    }
  }

  interact() {
    for (;;) {
      try {
        this.run(readline.input_sync('>>> '));
      } catch (error) {
        if (error.code === 'ERR_END_OF_INPUT') return;
        if (error.code !== 'ERR_INTERRUPTED') throw error;
      }
    }
  }
}

new HistoryConsole({ console, process }).interact();
