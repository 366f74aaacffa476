import assert from 'node:assert/strict';
import { existsSync, readFileSync, truncateSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { HistoryFile } from 'readline-native/history';
import { fileWith, FORMATS, latin1, lines, nodeCommand, numbered, run } from './helpers.mjs';

const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');

const PYTHON = '.python_history';

const SAMPLES = [
  ['plain', 'ls -l\necho café\n', ['ls -l', 'echo café']],
  ['no final newline', 'one\ntwo', ['one', 'two']],
  ['empty', '', []],
  ['blank lines', '\none\n\n\ntwo\n', ['one', 'two']],
  ['backslashes and spaces', ' a\\nb\\040 \n  \nc\\\n', [' a\\nb\\040 ', '  ', 'c\\']],
  ['CRLF and a BOM', '\ufeffone\r\n\r\ntwo\r\n', ['one', 'two']],
  ['UTF-16LE', utf16('one\r\ncafé\r\n'), ['one', 'café']],
  ['UTF-16BE', utf16('one\n😀').swap16(), ['one', '😀']],
  ['a Latin-1 line', latin1('caf\xc3\xa9\nna\xefve \x80\nlast\n'), ['café', 'naïve €', 'last']],
  ['comments', '#1\nls\n# a remark\n#tag\n', ['#1', 'ls', '# a remark', '#tag']],
  ['a damaged quoted entry', '#\x1e"a\\n\n', ['#\x1e"a\\n']],
  ['timestamps', '#1700000000\nls\n#1700000005\nif a\n\nfi\n', ['ls', 'if a\n\nfi']],
  ['small timestamps', '#1\nls\n#2\npwd\n', ['ls', 'pwd']],
  ['a timestamp with no entry', '#1700000000\r\nls\r\n#1700000005', ['ls']],
  ['timestamps turned on later', 'old\n#1700000000\nnew\n', ['old', 'new']],
  ['libedit', '_HiStOrY_V2_\na\\040\\134b\nif:\\012\\011y\n', ['a \\b', 'if:\n\ty']],
  ['libedit in the C locale', '_HiStOrY_V2_\n\\M-C\\M-)\\^A\\M-b\\M^B\\M-,', ['é\x01€']],
  ['LF after CRLF', 'ls\r\nrm -rf build\r\nmake\n', ['ls', 'rm -rf build', 'make']],
  ['CRLF after LF', 'a\r\nb\nc\r\nd\r\n', ['a', 'b', 'c', 'd']],
  [
    "Python's REPL",
    'if x:\r\n    y\r\n\r\n    z\nf(1)\n',
    ['if x:\n    y\n\n    z', 'f(1)'],
    PYTHON,
  ],
  [
    'a Python entry that ends in a newline',
    'a\nif x:\r\n  y\r\n\nb',
    ['a', 'if x:\n  y', 'b'],
    PYTHON,
  ],
  ["CRLF after LF in Python's file", 'a\r\nb\nc\r\nd\r\n', ['a\nb', 'c', 'd'], PYTHON],
  ["Python's file saved with CRLF", 'a\r\nb\r\nc', ['a', 'b', 'c'], PYTHON],
  ['CR alone', 'one\r\rtwo\rthree', ['one', 'two', 'three']],
  ['CR alone, with timestamps', '#1700000000\ra\rb\r#1700000001\rc\r', ['a\nb', 'c']],
  ['NULs', 'ls\n\0\0\0\0git status\ncut\0\0next\n\0\0', ['ls', 'git status', 'cut', 'next']],
  ['NULs in a Windows file', 'a\r\nb\0\0c\r\n', ['a', 'b', 'c']],
  ['NULs over a timestamp', '\0\0#1700000000\nls\n\0\0\0pwd\n', ['ls', 'pwd']],
  ['NULs in libedit', '_HiStOrY_V2_\na\\040b\n\0\0c\n', ['a b', 'c']],
  ['a bad byte amid UTF-8', latin1('caf\xc3\xa9 \xff \xe6\xbc\xa2\n'), ['café \ufffd 漢']],
  ['libedit with no entries', '_HiStOrY_V2_', []],
];

for (const [name, content, entries, fileName] of SAMPLES) {
  test(`${name}: loads, takes an append with its bytes unchanged, and trims`, () => {
    const path = fileWith(content, fileName);
    const file = new HistoryFile(path);
    assert.deepEqual(file.load(), entries);
    file.append('né\nw');
    const old = Buffer.from(content);
    assert.deepEqual(readFileSync(path).subarray(0, old.length), old);
    assert.deepEqual(file.load(), [...entries, 'né\nw']);
    new HistoryFile(path, { maxEntries: 3 }).append('last');
    assert.deepEqual(file.load(), [...entries, 'né\nw', 'last'].slice(-3));
  });
}

test('an append to a large file keeps its encoding and ends its last line', () => {
  const old = `${numbered(2000).join('\r\n')}\r\nnaïve`;
  for (const encode of [latin1, utf16, (text) => utf16(text).swap16()]) {
    const path = fileWith(encode(old));
    new HistoryFile(path).append('new');
    assert.deepEqual(readFileSync(path), encode(`${old}\r\nnew\r\n`));
  }
});

test("Node's file is known by its name or by the option, and is newest first", () => {
  const content = 'g()\n}\rreturn 7\rfunction g() {\n2+2';
  for (const file of [
    new HistoryFile(fileWith(content, '.node_repl_history')),
    new HistoryFile(fileWith(content), { format: 'node' }),
  ]) {
    assert.deepEqual(file.load(), ['2+2', 'function g() {\nreturn 7\n}', 'g()']);
    file.append('[\n]');
    assert.equal(readFileSync(file.path, 'utf8'), `]\r[\n${content}`);
  }
});

test('append keeps the format it finds; save converts only when told a format', () => {
  const path = fileWith('_HiStOrY_V2_\n');
  for (const format of FORMATS) new HistoryFile(path, { format }).append(`as ${format}`);
  const entries = new HistoryFile(path).load();
  assert.deepEqual(entries, ['as plain', 'as bash', 'as libedit', 'as node', 'as python']);
  new HistoryFile(path).save(['a b']);
  assert.equal(readFileSync(path, 'utf8'), '_HiStOrY_V2_\na\\040b\n');
  new HistoryFile(path, { format: 'plain' }).save(['a b']);
  assert.equal(readFileSync(path, 'utf8'), 'a b\n');
});

test('save keeps the times of the entries that a bash file already has', () => {
  const path = fileWith('#1700000001\nls\n#1700000002\nsecret\n#1700000003\nls\n');
  new HistoryFile(path).save(['ls', 'ls', 'new']);
  assert.match(readFileSync(path, 'utf8'), /^#1700000001\nls\n#1700000003\nls\n#\d{10}\nnew\n$/);
});

test('a new file has bare lines, and quotes only what a line cannot hold', () => {
  const path = fileWith();
  new HistoryFile(path).save([' a\\n ', 'a\nb', '', '#12']);
  assert.equal(readFileSync(path, 'utf8'), ' a\\n \n#\x1e"a\\nb"\n#\x1e""\n#\x1e"#12"\n');
});

test('trimming does not let an entry pass for a header or a byte-order mark', () => {
  for (const [bytes, entry] of [
    ['_HiStOrY_V2_', '_HiStOrY_V2_'],
    ['#170000000', '#170000000'],
    ['\xef\xbb\xbfa', '\ufeffa'],
    ['\xff\xfeab', 'ÿþab'],
    ['\xff\xfea', 'ÿþa'],
  ]) {
    const path = fileWith(latin1(`first\n${bytes}\n`));
    new HistoryFile(path, { maxEntries: 2 }).append('a\\b');
    assert.deepEqual(new HistoryFile(path).load(), [entry, 'a\\b']);
  }
});

const PIECES = [...'\n\r\0\t \\"#1aé😀\ufeff\x1e\x7f\u2028\udc80', '\ud800', '\\040', '\\$'];
const MARKUP = ['#1700000000', '_HiStOrY_V2_', '#\x1e"a"'];
const anyEntry = fc.oneof(
  fc.string({ unit: fc.constantFrom(...PIECES, ...MARKUP), maxLength: 4 }),
  fc.string({ unit: 'binary' }),
);

for (const format of FORMATS) {
  test(`${format}: any strings come back, and a cap counts entries`, () => {
    const path = fileWith();
    const reader = new HistoryFile(path, ['node', 'python'].includes(format) ? { format } : {});
    const caps = fc.constantFrom(0, 1, 3, Infinity);
    const property = fc.property(
      fc.array(anyEntry),
      fc.array(anyEntry),
      caps,
      (saved, added, cap) => {
        const file = new HistoryFile(path, { format, maxEntries: cap });
        file.save(saved);
        for (const entry of added) file.append(entry);
        const expected = cap === 0 ? [] : [...saved, ...added].slice(-cap);
        assert.deepEqual(file.load(), expected);
        assert.deepEqual(reader.load(), expected);
      },
    );
    fc.assert(property, { seed: 4, numRuns: 100 });
  });
}

test('a file of many megabytes loads whole, or just its newest entries', () => {
  const entries = numbered(400_000);
  const path = fileWith(Buffer.concat([Buffer.from(lines(entries)), latin1('\xe9\r\n')]));
  assert.equal(new HistoryFile(path).load().join(), [...entries, 'é'].join());
  assert.deepEqual(new HistoryFile(path, { maxEntries: 2 }).load(), ['entry 400000', 'é']);
});

function assertRefused(path, code) {
  const file = new HistoryFile(path);
  const refusal = (error) => error.code === code && error.message.includes(path);
  assert.throws(() => file.load(), refusal);
  assert.throws(() => file.append('new'), refusal);
  assert.throws(() => file.save(['new']), refusal);
}

test('a binary file is refused and left alone', () => {
  for (const content of [
    gzipSync('ls\n'),
    Buffer.alloc(9000),
    latin1('\x89PNG\x01\x02\x03\x04\xff\n'),
    Buffer.from('ls\n', 'utf16le'),
    utf16('ls\n').subarray(0, -1),
    readFileSync(process.execPath).subarray(0, 50_000),
    Buffer.concat([Buffer.from('name'), Buffer.alloc(96), latin1('0000644\x000001750\x00\n')]),
  ]) {
    const path = fileWith(content);
    assertRefused(path, 'ERR_HISTORY_BINARY');
    assert.deepEqual(readFileSync(path), content);
  }
});

test('a file past 1 GiB is refused', () => {
  const path = fileWith('ls\n');
  truncateSync(path, 2 ** 30 + 1);
  assertRefused(path, 'ERR_HISTORY_TOO_LARGE');
});

test('entries that would not fit in the heap give an error, not a crash', () => {
  const load = (HistoryFile, fs, path) => {
    try {
      new HistoryFile(path).load();
    } catch (error) {
      console.log(error.code);
    }
  };
  const command = nodeCommand(load, fileWith(Buffer.alloc(40e6, 'an entry\n')));
  const env = { ...process.env, NODE_OPTIONS: '--max-old-space-size=100' };
  assert.equal(run(command, { env }), 'ERR_HISTORY_TOO_LARGE\n');
});

test('the path is absolute and read-only, and ~ is the home directory', () => {
  assert.equal(new HistoryFile('~/a').path, join(homedir(), 'a'));
  assert.equal(new HistoryFile('~a').path, resolve('~a'));
  assert.throws(() => (new HistoryFile('a').path = 'b'), TypeError);
});

test('bad arguments are named, and nothing is written', () => {
  const path = fileWith();
  for (const [call, code, message] of [
    [() => new HistoryFile(), 'TYPE', /^path/],
    [() => new HistoryFile(''), 'VALUE', /^path/],
    [() => new HistoryFile('a\0'), 'VALUE', /^path/],
    [() => new HistoryFile(path, null), 'TYPE', /^options/],
    [() => new HistoryFile(path, { format: 'zsh' }), 'VALUE', /^options.format/],
    [() => new HistoryFile(path, { maxEntries: -1 }), 'VALUE', /^options.maxEntries/],
    [() => new HistoryFile(path, { size: 1 }), 'VALUE', /^options.size/],
    [() => new HistoryFile(path).append(1), 'TYPE', /^entry/],
    [() => new HistoryFile(path).save('ab'), 'TYPE', /^entries/],
    [() => new HistoryFile(path).save(['a', null]), 'TYPE', /^entries\[1\]/],
  ]) {
    assert.throws(call, { code: `ERR_INVALID_ARG_${code}`, message });
  }
  assert.equal(existsSync(path), false);
});
