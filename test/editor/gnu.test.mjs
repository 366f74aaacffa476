// What only GNU readline has, where the package has a hand in it. test/oracle has the rest.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ctrl, ENTER, launch, meta, paste } from '../support/terminal.mjs';

const backend = 'readline';

test('blink-matching-paren shows the bracket at once, and the event loop goes on', async () => {
  const program = () => {
    const editor = makeEditor();
    editor.read('> ').then(report);
    // Before the library would have come back from a wait of its own.
    process.stdin.on('data', () => report(editor.line.save()));
  };
  const term = await launch(program, { backend, inputrc: 'set blink-matching-paren on' });
  term.type('f(a)');
  await term.gives({ text: 'f(a)', cursor: 4, mark: 0 });
  assert.match(term.output, /> f\(a\)[\b\r]/);
  await term.is(['> f(a)'], [6, 0]);
  term.type(')b', ENTER);
  await term.until('the line', () => term.reports.includes('f(a))b'));
});

test('blink-matching-paren does not hold back the next key', async () => {
  const program = () => {
    const editor = makeEditor();
    editor.read('> ');
    // No timer runs between the two keys, so the second cannot have sat out a wait.
    for (const keys of ['f(a)', 'x']) process.stdin.emit('data', Buffer.from(keys));
    report(editor.line.text);
  };
  const term = await launch(program, { backend, inputrc: 'set blink-matching-paren on' });
  await term.gives('f(a)x');
});

test('yank-pop finds no gaps in the kill ring after a secret has been wiped from it', async () => {
  const program = async () => {
    const editor = makeEditor();
    report(await editor.read('> ', { mask: true }));
    echo(editor);
  };
  const term = await launch(program, { backend });
  await term.enter('secret', ctrl('u'));
  const kills = ['ab', ctrl('w'), 'cd', ctrl('w')];
  assert.equal(await term.enter(...kills, ctrl('y'), meta('y'), meta('y')), 'cd');
});

test('a paste is selected until the next key, as enable-active-region says', async () => {
  const probe = await launch(() => report(makeEditor().library), { backend, ready: false });
  const { version, capabilities } = await probe.next();
  // 8.1 highlights, and has no variable for it.
  for (const value of parseFloat(version) >= 8.2 ? ['on', 'off'] : [undefined]) {
    const inputrc = value && `set enable-active-region ${value}`;
    const term = await launch(() => echo(makeEditor()), { backend, inputrc });
    term.type('a', paste('bc'));
    await term.is(['> abc']);
    assert.deepEqual(
      [term.cell(2, 0).inverse, term.cell(3, 0).inverse],
      [false, capabilities.activeRegion && value !== 'off'],
    );
    term.type('d');
    await term.is(['> abcd']);
    assert.equal(term.cell(3, 0).inverse, false);
  }
});

test('a macro that outlives its editor does not hang the next one', async () => {
  const program = async () => {
    const first = makeEditor();
    first.bind('\\C-t', { macro: 'one\\rtwo' });
    first.keys.press('\\C-t');
    report(await first.read('> '));
    first.close();
    const second = makeEditor();
    const reading = second.read('> ');
    second.close();
    report(await reading);
  };
  await (await launch(program, { backend })).gives('one', null);
});

test("vi's completion ends on a last character that the C library does not know", async () => {
  const program = () => echo(makeEditor({ completer: ({ word }) => [`${word}!`] }));
  const term = await launch(program, { backend, vi: true });
  assert.equal(await term.enter('ab\u{10ffff}', meta('0'), '\\'), 'ab\u{10ffff}! ');
});
