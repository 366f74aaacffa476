import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { ctrl, ENTER, ESC, launch, LIBRARIES, meta, paste, TAB, UP } from '../support/terminal.mjs';

// The environment forces the backend, so the example fails if another would edit.
const example = (name, backend) => launch([`examples/${name}.mjs`], { backend, columns: 50 });

const EMPTY_CHAT = ['> Say something, or / for commands', 'F4: shout'];

for (const backend of [...LIBRARIES, 'node'])
  describe(`the examples on ${backend}`, () => {
    test('the SQL shell', async () => {
      const term = await example('sql-shell', backend);
      await term.shows(/^sql> select \* from planets; +in memory\nTab completes/);
      term.type('sel', TAB, TAB);
      await term.shows(/\n {2}name +column of planets, probes\n/);
      term.type('n', ENTER, ENTER, 'from ');
      await term.shows('...> from\n  planets  3 rows\n  probes   2 rows\nEnd with ; to run it.');
      term.type(TAB, ENTER, 'limit 2;');
      await term.shows('limit 2;\nEnter runs it.');
      term.type(ENTER);
      await term.shows('...> from planets limit 2;\nMercury\nEarth\nsql>');
      term.type('s', meta('f'));
      await term.until('one word of the hint', () => String(term.cursor) === '11,4');
      term.type(ctrl('u'), UP);
      await term.shows(/Earth\nsql> select name +in memory\n\.\.\.> from planets limit 2;\nEnter/);
      assert.equal(term.cell(5, 4).colour, 4);
    });

    test('the chat streams an answer above a draft, and ESC stops it', async () => {
      const term = await example('chat', backend);
      await term.is(EMPTY_CHAT, [2, 0]);
      term.type('/c');
      await term.is(['> /c', '  /clock  tell the time', '  /count  count to 1,000', 'F4: shout']);
      term.type(UP, ENTER, ENTER, 'half');
      await term.shows(/^you: \/count\nbot: 1[\d\s]*\n> half\nAnswering\. ESC stops\.$/);
      term.type(ESC);
      await term.shows(/^you: \/count\nbot: 1[\d\s]*\(stopped\)\n> half\nF4: shout$/);
      term.type(ctrl('u'), ctrl('d'));
      assert.equal((await term.exited()).code, 0);
    });

    test('the chat folds a paste, takes F4, and asks a question over a draft', async () => {
      const term = await example('chat', backend);
      term.type('\x1bOS', paste('a\nb\nc'));
      await term.is(['> [paste 1: 3 lines]', 'F4: talk']);
      term.type(ENTER, '/folder', ENTER, 'half');
      const above = ['you: [paste 1: 3 lines]', 'bot: "A\\nB\\nC"', 'you: /folder'];
      await term.is([...above, 'Allow it? y or n']);
      term.type('n', ENTER);
      await term.shows(/\nyou: \/folder\nbot: Not allowed\.\n> half\nF4: talk$/);
    });

    test('the password prompt', async () => {
      const term = await example('password', backend);
      term.type('root', ENTER);
      await term.prompts('Password:');
      term.type('hunter2', ENTER);
      await term.is(['User: root', 'Password: *******', 'root gave a password of 7 characters.']);
    });
  });
