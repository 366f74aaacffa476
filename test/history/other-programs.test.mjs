import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { HistoryFile } from 'readline-native/history';
import { fileWith, run, unless } from './helpers.mjs';

const ORDINARY = ['ls -l', ' a\\nb\\040 ', 'end\\', 'café 漢😀', '# remark', '"quoted"\ttab'];
const MULTILINE = 'for x in a b\ndo echo $x\ndone';
const env = { PATH: process.env.PATH, LC_ALL: 'C.UTF-8', HISTFILE: '/dev/null' };

/** Reads `path` if it is there, adds `entries`, writes it back, and returns what was read. */
function throughBash(path, entries, setup = '') {
  const script = `${setup}
    HISTSIZE=100; history -r "$0"; HISTTIMEFORMAT=$'\\1' history
    for entry; do history -s -- "$entry"; done; history -w "$0"`;
  const listing = run(['bash', '--norc', '-c', script, path, ...entries], { env });
  return listing
    .split(/^ +\d+ +(?:\x01|\?\?)/m)
    .slice(1)
    .map((entry) => entry.slice(0, -1));
}

const PYTHON = `
import json, readline, sys
readline.read_history_file(sys.argv[1])
count = readline.get_current_history_length()
print(json.dumps([readline.get_history_item(i + 1) for i in range(count)]))
for entry in sys.argv[2:]: readline.add_history(entry)
readline.write_history_file(sys.argv[1])`;

const LIBEDIT = `
import ctypes, json, sys
edit = ctypes.CDLL('libedit.so.2')
edit.history_get.restype = ctypes.POINTER(ctypes.c_char_p)
edit.using_history()
assert edit.read_history(sys.argv[1].encode()) == 0
count = ctypes.c_int.in_dll(edit, 'history_length').value
print(json.dumps([edit.history_get(i + 1)[0].decode() for i in range(count)]))
for entry in sys.argv[2:]: edit.add_history(entry.encode())
assert edit.write_history(sys.argv[1].encode()) == 0`;

function throughPython(script, path, entries) {
  return JSON.parse(run(['python3', '-c', script, path, ...entries], { env }));
}

const noBash = unless(['bash', '-c', '((BASH_VERSINFO >= 5))'], 'bash 5');
const noPython = unless(
  ['python3', '-c', 'import readline; assert "GNU" in readline.__doc__'],
  'python3 on GNU readline',
);
const noLibedit = unless(
  ['python3', '-c', 'import ctypes; ctypes.CDLL("libedit.so.2")'],
  'python3 and libedit',
);

for (const [name, skip, through] of [
  ['bash', noBash, throughBash],
  ['Python', noPython, (path, entries) => throughPython(PYTHON, path, entries)],
]) {
  test(`${name} reads ordinary entries unchanged, and hands all of them back`, { skip }, () => {
    const file = new HistoryFile(fileWith());
    const entries = [...ORDINARY, MULTILINE, '', '#1700000000', '\0\r'];
    file.save(entries);
    const seen = through(file.path, ORDINARY);
    assert.deepEqual(seen.slice(0, ORDINARY.length), ORDINARY);
    assert.equal(seen.length, entries.length);
    assert.deepEqual(file.load(), [...entries, ...ORDINARY]);
  });
}

test('bash shares a timestamped file with multi-line entries', { skip: noBash }, () => {
  const file = new HistoryFile(fileWith(), { format: 'bash' });
  const entries = [MULTILINE, ...ORDINARY];
  for (const entry of entries) file.append(entry);
  assert.deepEqual(throughBash(file.path, entries, 'HISTTIMEFORMAT=%s'), entries);
  assert.deepEqual(new HistoryFile(file.path).load(), [...entries, ...entries]);
});

test('bash reads the same entries and times after a save and a trim', { skip: noBash }, () => {
  const script = `HISTSIZE=100; HISTTIMEFORMAT='%s '; history -r "$0"; history`;
  // An entry with no timestamp gets the time of reading.
  const read = (path) =>
    run(['bash', '--norc', '-c', script, path], { env, encoding: 'latin1' }).replace(
      /^ +\d+ +(?:(16\d+ )|\d+ )/gm,
      '$1|',
    );
  const content = 'old\n#1600000000\nls\nuntimed \xd6\xd0\n#1600000005\nls\n';
  const file = new HistoryFile(fileWith(Buffer.from(content, 'latin1')));
  const before = read(file.path);
  assert.equal(before, '|old\n1600000000 |ls\n|untimed \xd6\xd0\n1600000005 |ls\n');
  file.save(file.load());
  assert.equal(read(file.path), before);
  new HistoryFile(file.path, { maxEntries: 4 }).append('new');
  assert.equal(read(file.path), `${before.replace('|old\n', '')}|new\n`);
});

const PYTHON_REPL = `
import json, os, pty, sys
from _pyrepl.readline import _ReadlineWrapper
_, terminal = pty.openpty()
wrapper = _ReadlineWrapper(terminal, terminal)
if os.path.exists(sys.argv[1]): wrapper.read_history_file(sys.argv[1])
print(json.dumps(wrapper.get_reader().history))
for entry in sys.argv[2:]: wrapper.add_history(entry)
wrapper.write_history_file(sys.argv[1])`;

const pyenv = join(homedir(), '.pyenv/versions');
const newPython = ['python3', 'python3.13', 'python3.14']
  .concat(
    existsSync(pyenv) ? readdirSync(pyenv).map((name) => join(pyenv, name, 'bin/python')) : [],
  )
  .find((python) => !unless([python, '-c', 'import _pyrepl.readline'], ''));

test(
  "Python's REPL reads the same after an append, a save and a trim",
  { skip: !newPython && 'needs Python 3.13' },
  () => {
    const file = new HistoryFile(fileWith(undefined, '.python_history'));
    const through = (...added) =>
      JSON.parse(
        run([newPython, '-c', PYTHON_REPL, file.path, ...added], {
          env: { ...env, TERM: 'xterm' },
        }),
      );
    const entries = ['if x:\n    y\n\n    z', ...ORDINARY, MULTILINE];
    through(...entries);
    assert.deepEqual(file.load(), entries);
    file.append('a\nb');
    file.save(file.load());
    assert.deepEqual(through(), [...entries, 'a\nb']);
    new HistoryFile(file.path, { maxEntries: 3 }).append('c');
    assert.deepEqual(through(), [MULTILINE, 'a\nb', 'c']);
  },
);

test('libedit shares a file, and still loads it once it is trimmed', { skip: noLibedit }, () => {
  const file = new HistoryFile(fileWith(), { format: 'libedit' });
  const entries = [...ORDINARY, '\x01\x7f\r', MULTILINE];
  file.save(entries);
  assert.deepEqual(throughPython(LIBEDIT, file.path, entries), entries);
  assert.deepEqual(file.load(), [...entries, ...entries]);
  new HistoryFile(file.path, { maxEntries: 2 }).append('a b');
  assert.deepEqual(throughPython(LIBEDIT, file.path, []), [MULTILINE, 'a b']);
});

test("Node's REPL recalls our entries, and we load its own", () => {
  const file = new HistoryFile(fileWith(undefined, '.node_repl_history'));
  file.save(['"é\\n"', '6 * 7']);
  const script = `
    const input = new stream.PassThrough();
    const server = repl.start({ input, output: new stream.PassThrough().resume(), terminal: true });
    server.setupHistory(process.argv[1], () => input.write('\\x10\\x10 + 1\\r'));`;
  run([process.execPath, '-e', script, file.path]);
  assert.deepEqual(file.load(), ['"é\\n"', '6 * 7', '"é\\n" + 1']);
  assert.equal(readFileSync(file.path, 'utf8').split('\n')[0], '"é\\n" + 1');
});
