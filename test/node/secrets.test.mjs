// What a program removes from a REPL's history, or rewrites there, stays out of the file.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { ctrl, onBothLibraries, scratch } from '../support/terminal.mjs';
import { evaluate, run } from './helpers.mjs';

/** `data.how` names the moment at which the secret goes. Each write to a file is reported on. */
const program = ({ start, data: { file, how } }) => {
  const fs = require('node:fs');
  for (const name of ['writeSync', 'writeFileSync', 'appendFileSync']) {
    const original = fs[name];
    fs[name] = (target, text, ...rest) => {
      if (target !== 1 && String(text).includes('hunter2')) globalThis.leaked = true;
      return original(target, text, ...rest);
    };
  }
  const censor = () => {
    const at = server.history.findIndex((entry) => entry.includes('hunter2'));
    if (at < 0) return;
    if (how === 'rewritten') server.history[at] = 'auth(***)';
    else if (how === 'assigned') server.history = server.history.filter((_, index) => index !== at);
    else server.history.splice(at, 1);
  };
  const ownEval = (code, _context, _file, done) => (censor(), done(null, code.trim().length));
  const server = start({ useColors: false, ...(how === 'eval' && { eval: ownEval }) });
  server.context.auth = () => 15;
  if (how === 'history event') server.on('history', censor);
  else if (how === 'next turn') server.on('line', () => setImmediate(censor));
  else if (how !== 'eval') server.on('line', censor);
  server.setupHistory(file, () => report('ready'));
  process.on('exit', () => report({ leaked: globalThis.leaked === true }));
};

onBothLibraries('secrets in the history of a REPL', (backend) => {
  for (const how of ['line', 'history event', 'next turn', 'eval', 'assigned', 'rewritten']) {
    test(`an entry never touches the disk: ${how}`, async () => {
      const file = join(scratch({ history: 'old\n' }), 'history');
      const term = await run(program, { backend, entry: '/repl', data: { file, how } });
      await term.gives('ready');
      await evaluate(term, '1', '1');
      await evaluate(term, 'auth("hunter2")', '15');
      await evaluate(term, '+2', '2');
      term.type(ctrl('d'));
      await term.gives({ leaked: false });
      const kept = how === 'rewritten' ? ['auth(***)'] : [];
      assert.deepEqual(readFileSync(file, 'utf8').trim().split('\n'), ['+2', ...kept, '1', 'old']);
    });
  }

  test('an entry that is removed later leaves the file at the next line', async () => {
    const file = join(scratch({ history: 'secret\nold\n' }), 'history');
    const forgetful = ({ start, data }) => {
      const server = start({ useColors: false });
      server.context.forget = () =>
        server.history.splice(server.history.indexOf('secret'), 1).length;
      server.setupHistory(data, () => report('ready'));
    };
    const term = await run(forgetful, { backend, entry: '/repl', data: file });
    await term.gives('ready');
    await evaluate(term, 'forget()', '1');
    term.type(ctrl('d'));
    await term.exited();
    assert.deepEqual(readFileSync(file, 'utf8').trim().split('\n'), ['forget()', 'old']);
  });
});
