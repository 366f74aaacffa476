import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ctrl, ENTER, launch, onBothLibraries, TAB, UP } from '../support/terminal.mjs';

// Only a library asks for bracketed paste, and the environment names which one must serve.
async function example(name, backend) {
  const term = await launch([`examples/${name}.mjs`], { backend, columns: 50 });
  assert.equal(term.bracketedPaste, true);
  return term;
}

onBothLibraries('the examples', (backend) => {
  test('the SQL shell', async () => {
    const term = await example('sql-shell', backend);
    term.type('sel', TAB, 'name', ENTER, 'from p', TAB);
    await term.shows('planets  3 rows\nprobes   2 rows\nsql> select name');
    term.type('l', TAB, 'limit 2;', ENTER);
    await term.shows('...> from planets limit 2;\nMercury\nEarth\nsql>');
    term.type(UP);
    await term.shows(/Earth\nsql> select name +in memory\n\.\.\.> from planets limit 2;$/);
    assert.equal(term.cell(5, term.cursor[1]).colour, 4);
  });

  test('the chat', async () => {
    const term = await example('chat', backend);
    term.type('@e', TAB, 'hello', ENTER, 'half');
    await term.shows(/<echo> "@echo hello"\n(<clock>.*\n)*you> half$/);
    term.type(ctrl('u'), ctrl('d'));
    assert.equal((await term.exited()).code, 0);
  });

  test('the password prompt', async () => {
    const term = await example('password', backend);
    term.type('root', ENTER);
    await term.prompts('Password:');
    term.type('hunter2', ENTER);
    await term.is(['User: root', 'Password: *******', 'root gave a password of 7 characters.']);
  });
});
