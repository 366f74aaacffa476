// Types into the real REPL and saves its screen as docs/repl.svg.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { DOWN, ENTER, launch, ROOT, TAB } from '../test/support/terminal.mjs';
import { drawScreen } from './support/svg-screen.mjs';

const TITLE = 'The REPL, with a function of several lines and a menu of completions';

// The terminal helper cleans up at the end of a test, so this is one.
test('the REPL is drawn', async () => {
  const env = { READLINE_NATIVE_OPTIONS: 'completion.style=menu' };
  const term = await launch(['dist/command.js'], { backend: 'readline', columns: 82, env });
  await term.prompts();
  term.type('function greet(name, times = 2) {', ENTER);
  term.type('  return `Hello, ${name}! `.repeat(times).trim(); // one history entry', ENTER);
  term.type('}', ENTER);
  await term.shows('undefined');
  await term.prompts();
  term.type("({ text: greet('world'), answer: 6 * 7, ok: true })", ENTER);
  await term.shows('answer: 42');
  await term.prompts();
  term.type('Math.c');
  await term.shows('> Math.c');
  term.type(TAB);
  await term.shows('cosh');
  term.type(DOWN);
  await term.shows('› Math.cbrt');
  writeFileSync(join(ROOT, 'docs/repl.svg'), drawScreen(term.emulator, TITLE));
});
