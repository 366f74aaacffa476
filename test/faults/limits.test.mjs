import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  ctrl,
  ENTER,
  launch,
  onBothLibraries,
  PASTE_END,
  PASTE_START,
} from '../support/terminal.mjs';

const LIMITS = { readline: 16_777_216, editline: 2_097_152 };

/** At a poke, more than a line can hold arrives on the input, without the cost of a pty. */
const flooded = (opening) => {
  const editor = makeEditor();
  const { lineLimit } = editor.library;
  report(lineLimit);
  onPoke(() => {
    process.stdin.emit('data', opening);
    for (let sent = 0; sent <= lineLimit; sent += 1 << 20)
      process.stdin.emit('data', 'x'.repeat(1 << 20));
    process.stdin.emit('data', 'rm -rf\r');
  });
  (async () => {
    for (;;) await attempt(async () => (await editor.read('> ')).slice(0, 20));
  })();
};

onBothLibraries('limits', (backend) => {
  for (const [what, data] of [
    ['a paste', PASTE_START],
    ['a flood of keys', ''],
  ]) {
    test(`${what} past the limit is refused, runs nothing, and yields to Ctrl-C`, async () => {
      const term = await launch(flooded, { backend, data });
      await term.gives(LIMITS[backend]);
      term.poke();
      await term.shows(
        `(ERR_LINE_TOO_LONG): a line can hold ${LIMITS[backend].toLocaleString('en')} bytes`,
      );
      assert.deepEqual(term.reports, []);
      term.type(ctrl('c'));
      await term.gives({ error: 'ERR_INTERRUPTED' });
      assert.equal(await term.enter('next'), 'next');
    });
  }

  test('the line survives a paste that is refused', async () => {
    const term = await launch(flooded, { backend, data: `kept${PASTE_START}` });
    await term.next();
    term.poke();
    await term.shows(/ERR_LINE_TOO_LONG.*\n> kept$/s);
    term.type('the rest\r', PASTE_END, '!', ENTER);
    await term.gives('kept!');
  });

  test('text from the program past the limit is a coded error', async () => {
    const program = async () => {
      const editor = makeEditor();
      const tooMuch = '漢'.repeat(editor.library.lineLimit / 2);
      await attempt(() => editor.read('> ', { initial: tooMuch }));
      const reading = editor.read('> ', { initial: 'kept' });
      await attempt(() => editor.insert(tooMuch));
      report(await reading);
    };
    const term = await launch(program, { backend });
    await term.gives({ error: 'ERR_LINE_TOO_LONG' }, { error: 'ERR_LINE_TOO_LONG' });
    term.type(ENTER);
    await term.gives('kept');
  });

  test('a paste that never ends yields to Ctrl-C, or is put in after a silence', async () => {
    const term = await launch(() => echo(makeEditor()), { backend });
    term.type(PASTE_START, 'one\rtwo', ctrl('c'));
    await term.gives({ error: 'ERR_INTERRUPTED' });
    await term.prompts();
    term.type(PASTE_START, 'three\rfour');
    await term.shows('... four');
    term.type(ENTER);
    await term.gives('three\nfour');
  });
});
