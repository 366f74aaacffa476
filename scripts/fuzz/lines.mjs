// vi's and emacs's commands in a text of several lines, with joined characters.
import assert from 'node:assert/strict';
import play from '../../test/faults/play.cjs';
import { assertBackend } from './backend.mjs';

const TEXTS = ['', 'a (b) c', '  if {', '}', 'e\u0301 🇯🇵🇫🇷', '👩\u200d💻', 'ที่นี่', '漢字 x', '\t'];
const KEYS = {
  vi: [
    ...'hjklwWbBeE0^$|%;,dddccyypPuu..xXsSDCYJoOAIaiRG~23{}\r\x7f\x17\x15\x1b\x1b\x1b',
    ...'fa t漢 rx r\r gg 999 \x1b[A'.split(' '),
  ],
  emacs: [
    ...'ab {}\t\r\x7f\x01\x02\x05\x06\x0b\x0e\x10\x12\x14\x15\x17\x19\x1f',
    ...[...'bdfy3-\r\x7f'].map((key) => `\x1b${key}`),
    '\x1b[3~',
    '\x18\x18',
  ],
};

export async function fuzzOnce(random) {
  const pick = (choices) => choices[Math.floor(random() * choices.length)];
  const some = (most, make) => Array.from({ length: Math.floor(random() * most) }, make);
  const mode = pick(['vi', 'vi', 'emacs']);
  const steps = some(6, () => [
    { insert: some(5, () => pick(TEXTS)).join('\n') },
    ...some(40, () => ({ bytes: [...Buffer.from(pick(KEYS[mode]))] })),
  ]).flat();
  const { backend, restored, lines } = await play({ mode, dressed: random() < 0.5, steps });
  assertBackend(backend);
  assert.deepEqual([restored, lines.at(-1)], [true, 'alive']);
}
