// Drives HistoryFile with random entries and damaged files, against a plain array as the model.
import assert from 'node:assert/strict';
import { isUtf8 } from 'node:buffer';
import { linkSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { HistoryFile } from 'readline-native/history';

const FORMATS = [undefined, 'plain', 'bash', 'libedit', 'node', 'python'];
const TEXT = [
  ...'\n\n\n\r\t \\"#1aé漢😀\ufeff\x1e\x7f',
  ...[
    '\r\n',
    '\r\n',
    '\0\0\0',
    'ls -l',
    '#7\n',
    '#1700000000',
    '#1700000000\n',
    '_HiStOrY_V2_',
    '_HiStOrY_V2_\n',
  ],
  ...['#\x1e', '#\x1e"a"', '\\040', '\\M-', '\\^', '\\$', '\\377'],
];
const ENTRY_PIECES = [...TEXT, '\0', '\ud800', '\udc80'];
const ENCODINGS = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(text),
  (text) => Buffer.from(`\ufeff${text}`),
  (text) => Buffer.from(text.replace(/[^\0-\xff]/g, 'ÿþ'), 'latin1'),
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
];

// Guessed encodings are the rule here.
process.removeAllListeners('warning');

function generators(random) {
  const below = (limit) => Math.floor(random() * limit);
  const pick = (choices) => choices[below(choices.length)];
  const some = (limit, make) => Array.from({ length: below(limit) }, make);
  // Now and then long enough to cross a page, and the size up to which a file is read whole.
  const piece = (pieces) => (below(40) === 0 ? 'x'.repeat(below(9000)) : pick(pieces));
  const entry = () => some(5, () => piece(ENTRY_PIECES)).join('');
  const content = () => {
    const header = pick(['', '', '#1700000000\n', '_HiStOrY_V2_\n']);
    const bytes = pick(ENCODINGS)(header + some(30, () => piece(TEXT)).join(''));
    while (below(4) === 0) bytes[below(bytes.length)] = below(256);
    return below(8) === 0 ? bytes.subarray(0, below(bytes.length)) : bytes;
  };
  return { below, pick, some, entry, content };
}

/** Undefined if the file is refused, which must then hold for `save` too and change nothing. */
function loadUnlessBinary(file, content) {
  try {
    return file.load();
  } catch (error) {
    if (error.code !== 'ERR_HISTORY_BINARY') throw error;
    assert.ok(!isUtf8(content) || content.includes(0), 'UTF-8 text was taken for binary');
    assert.throws(() => file.save(['a']), { code: error.code });
    assert.deepEqual(readFileSync(file.path), content);
    return undefined;
  }
}

function drive(random, folder) {
  const { below, pick, some, entry, content } = generators(random);
  const path = join(folder, pick(['history', 'history', 'python_history']));
  const format = pick(FORMATS);
  const maxEntries = pick([Infinity, Infinity, 0, 1, 2, 5, 20]);
  const newest = (entries) => entries.slice(Math.max(entries.length - maxEntries, 0));
  const file = new HistoryFile(path, { format, maxEntries });

  const original = below(4) === 0 ? Buffer.alloc(0) : content();
  writeFileSync(path, original);
  if (below(4) === 0) linkSync(path, join(folder, 'link'));
  const names = readdirSync(folder);
  let model = loadUnlessBinary(new HistoryFile(path, { format }), original);
  if (!model) return;

  for (let steps = below(8); steps >= 0; steps--) {
    assert.deepEqual(new HistoryFile(path, { format, maxEntries }).load(), newest(model));
    if (below(5) === 0) {
      model = [...some(4, () => pick(model) ?? ''), ...some(8, entry)];
      file.save(model);
    } else {
      model.push(entry());
      file.append(model.at(-1));
    }
  }
  assert.deepEqual(file.load(), newest(model));
  assert.deepEqual(readdirSync(folder), names);
}

/** One random case; throws if an invariant breaks. `random` returns numbers in [0, 1). */
export function fuzzOnce(random) {
  const folder = mkdtempSync(join(tmpdir(), 'history-fuzz-'));
  try {
    drive(random, folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
