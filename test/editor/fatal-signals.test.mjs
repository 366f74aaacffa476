// With no addon, a signal still ends the process as it would have, and leaves the terminal sound.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { argumentsFor, launch } from '../support/terminal.mjs';

function program(ending) {
  const raise = (signal) => process.kill(process.pid, signal);
  const editor = makeEditor({ display: { title: 'title' } });
  const endings = {
    SIGHUP: () => raise('SIGHUP'),
    SIGINT: () => raise('SIGINT'),
    SIGTERM: () => raise('SIGTERM'),
    'a listener that raises it again if it is the only one': () => {
      process.on('SIGTERM', function onlyOne() {
        if (process.listenerCount('SIGTERM') > 1) process.exit(1);
        process.off('SIGTERM', onlyOne);
        raise('SIGTERM');
      });
      raise('SIGTERM');
    },
    'a listener that survives it': () => {
      process.on('SIGTERM', () => setImmediate(() => process.exit(process.stdin.isRaw ? 7 : 1)));
      raise('SIGTERM');
    },
    'a signal after the read': () => {
      editor.close();
      for (raise('SIGTERM'); ;);
    },
  };
  editor.bind('!', () => void setImmediate(endings[ending]));
  editor.read('> ');
}

for (const [ending, status] of Object.entries({
  SIGHUP: 129,
  SIGINT: 130,
  SIGTERM: 143,
  'a listener that raises it again if it is the only one': 143,
  'a listener that survives it': 7,
  'a signal after the read': 143,
})) {
  test(`the built-in engine restores the terminal at ${ending}`, async () => {
    const node = [process.execPath, ...argumentsFor(program, ending)];
    const args = ['-c', 'trap : INT; "$@"; echo "ended $?"; exec cat', 'sh', ...node];
    const term = await launch(args, { backend: 'node', command: 'sh' });
    assert.deepEqual([term.raw, term.bracketedPaste], [true, true]);
    term.type('abc!');
    await term.shows(/ended \d+/);
    assert.match(term.text, new RegExp(`ended ${status}$`));
    assert.deepEqual([term.raw, term.bracketedPaste, term.title], [false, false, ''], ending);
  });
}
