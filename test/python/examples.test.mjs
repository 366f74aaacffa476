import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { ctrl, ENTER, launch, onBothLibraries, scratch, TAB, UP } from '../support/terminal.mjs';

const start = (name, options) => launch([`examples/python-${name}.mjs`], options);
const lines = (home, name) => readFileSync(join(home, name), 'utf8').split('\n').slice(0, -1);

async function say(term, prompt, keys, answer) {
  await term.prompts(prompt);
  term.type(keys, ENTER);
  await term.shows(answer);
}

async function leave(term, prompt, key = ctrl('d')) {
  await term.prompts(prompt);
  term.type(key);
  assert.deepEqual(await term.exited(), { code: 0, signal: 0 });
}

onBothLibraries('the examples', (backend) => {
  test('history is saved at exit and recalled in the next run', async () => {
    const home = scratch();
    const first = await start('save-history', { backend, home });
    await say(first, '>', 'hello', 'You said: hello');
    await leave(first, '>', ctrl('c'));
    const second = await start('save-history', { backend, home });
    await say(second, '>', `${UP} again`, 'You said: hello again');
    await leave(second, '>');
    assert.deepEqual(lines(home, '.echo_history'), ['hello', 'hello again']);
  });

  test('processes that exit together each add their lines, and the file is trimmed', async () => {
    const old = Array.from({ length: 999 }, (_, index) => `old ${index}`);
    const home = scratch({ '.notes_history': `${old.join('\n')}\n` });
    const names = ['a', 'b', 'c'];
    const terms = await Promise.all(names.map(() => start('append-history', { backend, home })));
    await Promise.all(terms.map((term, index) => say(term, 'note>', names[index], 'run: 1')));
    await Promise.all(terms.map((term) => leave(term, 'note>')));
    const saved = lines(home, '.notes_history');
    assert.deepEqual(saved.slice(0, -3), old.slice(2));
    assert.deepEqual(saved.slice(-3).sort(), names);
  });

  test('the console completes, outlives errors and Ctrl-C, and keeps its history', async () => {
    const term = await start('console', { backend });
    await say(term, '>>>', 'var planet = { moons: 6 * 7 }; 1 + 1', '\n2');
    await say(term, '>>>', `plan${TAB}.mo${TAB}`, '\n42');
    await say(term, '>>>', `oops${ctrl('c')}nope`, 'Uncaught ReferenceError: nope');
    await leave(term, '>>>');
    assert.deepEqual(lines(term.home, '.console-history').slice(1), ['planet.moons', 'nope']);
  });
});
