// The reader of a program's output: what stands above the prompt is what would with no prompt.
import assert from 'node:assert/strict';
import { PassThrough, Writable } from 'node:stream';
import fc from 'fast-check';
import { LineEditor } from '../../dist/editor.js';
import {
  COLUMNS,
  PIECES,
  ROWS,
  rowsAbove,
  withoutPrompt,
} from '../../test/faults/random-output.mjs';
import { makeEmulator, show } from '../../test/support/emulator.mjs';

export async function fuzzOnce(random) {
  const [pieces] = fc.sample(PIECES, { seed: Math.floor(random() * 2 ** 31), numRuns: 1 });
  const emulator = makeEmulator(COLUMNS, ROWS, { convertEol: true });
  const write = (chunk, _, done) => (emulator.write(chunk), done());
  const output = Object.assign(new Writable({ write }), { columns: COLUMNS, rows: ROWS });
  const editor = new LineEditor({ input: new PassThrough(), output, terminal: true });
  const reading = editor.read('> ', { initial: 'typed' });
  const plain = withoutPrompt();
  for (const piece of pieces) {
    output.write(Buffer.from(piece));
    editor.screen.redraw();
  }
  await Promise.all([plain.write(pieces.flat()), show(emulator, '')]);
  assert.deepEqual(
    rowsAbove(emulator, '> typed'),
    plain.rows(),
    JSON.stringify(pieces.map((piece) => String(Buffer.from(piece)))),
  );
  editor.close();
  await reading;
}
