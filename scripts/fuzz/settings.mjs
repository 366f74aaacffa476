// The rc file, its environment variable, inputrc's notation for keys, and init lines.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { LineEditor } from 'readline-native/editor';
import { assertBackend } from './backend.mjs';

const PIECES = [
  ...'\\C- \\M- \\e \\ \\x \\777 \\0 ^ ^? " \' : = [ ] # - $ a 9 é 漢 😀 \x1b \0 \ufeff \ud800'.split(
    ' ',
  ),
  ...' |\t|\n|\r\n|\n|$if |$else|$endif|mode=vi|set |bind |-s |-a |-k |-r |-v|Control-|Meta-|Tab'.split(
    '|',
  ),
  ...'keymap editing-mode vi emacs history-size bell-style on yank complete ed-insert up true false'.split(
    ' ',
  ),
  ...'keys.mode keys.initFile keys.escapeTimeout history.maxEntries history.comment display.bell'.split(
    ' ',
  ),
  ...'completion.style __proto__ constructor.name 99999999999999999999'.split(' '),
  'x'.repeat(1100),
];

const folder = mkdtempSync(join(tmpdir(), 'readline-native-fuzz-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
// Nearly every case earns a warning.
process.removeAllListeners('warning');

function refusedOrDone(call) {
  try {
    call();
  } catch (error) {
    assert.match(String(error.code), /^ERR_(INVALID_ARG_\w+|UNSUPPORTED)$/, error);
  }
}

export async function fuzzOnce(random) {
  const pick = () => PIECES[Math.floor(random() * PIECES.length)];
  const text = (most) => Array.from({ length: Math.floor(random() * most) }, pick).join('');
  const [rcFile, initFile] = ['rc', 'init'].map((name) => join(folder, name));
  writeFileSync(rcFile, text(30));
  writeFileSync(initFile, text(40));
  process.env.READLINE_NATIVE_RC = rcFile;
  process.env.READLINE_NATIVE_OPTIONS = text(8);

  const streams = { input: new PassThrough(), output: new PassThrough().resume(), terminal: true };
  const editor = new LineEditor({ ...streams, keys: { initFile } });
  try {
    assertBackend(editor.backend);
    refusedOrDone(() => editor.keys.parse(text(8)));
    refusedOrDone(() => editor.bind(text(4), 'yank'));
    refusedOrDone(() => editor.bind(text(4), { macro: text(4) }));
    const reading = editor.read('> ');
    refusedOrDone(() => editor.keys.press(`${text(8).replaceAll('\\C-', '')}\x03`));
    editor.close();
    await reading.catch((error) =>
      assert.match(error.code, /^ERR_(INTERRUPTED|INVALID_ARG_VALUE)$/),
    );
    assert.deepEqual(Object.keys(Object.prototype), []);
  } finally {
    editor.close();
  }
}
