// The reader of a terminal's replies: none enters the line, wherever it is cut.
import assert from 'node:assert/strict';
import { PassThrough } from 'node:stream';
import { LineEditor } from '../../dist/editor.js';
import { REPORTS } from '../../test/support/reports.mjs';

export async function fuzzOnce(random) {
  const below = (limit) => Math.floor(random() * limit);
  const input = new PassThrough();
  const keys = { initFile: false, mode: random() < 0.5 ? 'vi' : 'emacs', escapeTimeout: 1e6 };
  const editor = new LineEditor({
    input,
    output: new PassThrough().resume(),
    terminal: true,
    keys,
  });
  const reading = editor.read('> ');
  const typed = Array.from({ length: 6 }, () => [...'a;1]é漢'][below(6)]);
  const parts = typed.flatMap((key) => [REPORTS[below(REPORTS.length)], key]);
  const bytes = Buffer.concat([...parts, '\r'].map((part) => Buffer.from(part)));
  for (let at = 0; at < bytes.length;) input.emit('data', bytes.subarray(at, (at += 1 + below(9))));
  assert.equal(await reading, typed.join(''));
  editor.close();
}
