// A new prompt, a resize or output never ends a search, a count or a half-typed command.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ctrl, ENTER, ESC, launch, meta, onBothLibraries } from '../support/terminal.mjs';
import { run } from '../node/helpers.mjs';

/** Each poke disturbs the line in another way, and reports that it has. */
const disturbed = (data) => {
  let count = 0;
  const editor = makeEditor(data.coloured ? { highlight: (text) => text } : {});
  editor.history.set(['hello world', 'other']);
  process.on('SIGUSR2', () => {
    if (++count % 2) editor.screen.redraw();
    else console.log('output');
    report('disturbed');
  });
  echo(editor, () => `${count}> `);
};

const disturbedInterface = ({ loop }) => {
  let count = 0;
  const rl = loop({ history: ['other', 'hello world'] }, []);
  rl.on('line', report);
  process.on('SIGUSR2', () => {
    rl.setPrompt(`${++count}> `);
    rl.prompt(true);
    report('disturbed');
  });
};

/** The first keys leave a command waiting, which the screen shows as `shown`. */
const CASES = {
  'a search': { first: `${ctrl('r')}wo`, shown: 'hello world', rest: 'r', line: 'hello world' },
  'a count': { first: `a${meta('3')}`, shown: /a$/m, rest: 'x', line: 'axxx' },
  'a vi operator': { vi: true, first: `one two${ESC}0d`, shown: 'two', rest: 'w', line: 'two' },
  'a prefix key': { first: `ab${ctrl('x')}`, shown: 'ab', rest: `${ctrl('x')}c`, line: 'cab' },
};

onBothLibraries('redrawing', (backend) => {
  for (const [title, { vi, first, shown, rest, line }] of Object.entries(CASES)) {
    for (const [where, start] of Object.entries({
      'a plain line': () => launch(disturbed, { backend, vi, data: {} }),
      'a coloured line': () => launch(disturbed, { backend, vi, data: { coloured: true } }),
      'a drop-in': () => run(disturbedInterface, { backend, vi }),
    })) {
      test(`leaves ${title} alone in ${where}`, async () => {
        const term = await start();
        term.type(first);
        await term.shows(shown);
        for (const columns of [60, 70, 50]) {
          term.resize(columns);
          term.poke();
          await term.gives('disturbed');
        }
        term.type(rest, ENTER);
        assert.equal(await term.next(), line);
      });
    }
  }
});
