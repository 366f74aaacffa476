// Seeded call sequences, whose answers and files must be those of the real python3.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { LIBRARIES, scratch } from '../support/terminal.mjs';
import { noPython as skip, PYTHON_PRELUDE, runPiped } from './helpers.mjs';

const SEED = Number(process.env.SEED ?? 1);
const SEQUENCES = Number(process.env.SEQUENCES ?? 60);
const FILES = ['one', 'two', '.history'];

const PIECES = [
  'a',
  'ls -l',
  ' ',
  '\t',
  '\\',
  '\\040',
  '"',
  '# c',
  '!',
  '~',
  'é',
  '漢',
  '😀',
  '\x1b',
];
const text = fc.string({ unit: fc.constantFrom(...PIECES), minLength: 1, maxLength: 4 });
const position = fc.integer({ min: -2, max: 9 });
const file = fc.constantFrom(...FILES, null, 'missing/file');
const call = (weight, name, ...args) => ({
  weight,
  arbitrary: fc.tuple(fc.constant(name), ...args),
});
const anyCall = fc.oneof(
  call(12, 'add_history', text),
  call(1, 'add_history', fc.constantFrom(1, null)),
  call(1, 'clear_history'),
  call(4, 'get_history_item', position),
  call(1, 'get_history_item', fc.constantFrom('1', 1.5, null)),
  call(3, 'remove_history_item', position),
  call(3, 'replace_history_item', position, text),
  call(2, 'get_current_history_length'),
  call(2, 'set_history_length', position),
  call(1, 'get_history_length'),
  call(3, 'read_history_file', file),
  call(3, 'write_history_file', file),
  call(4, 'append_history_file', fc.nat(9), file),
  call(1, 'set_completer_delims', text),
  call(1, 'get_completer_delims'),
  call(1, 'set_completer', fc.constantFrom(null, 'name')),
  call(1, 'set_startup_hook', fc.constantFrom(null, 1)),
  call(1, 'insert_text', text),
  ...['completer', 'line_buffer', 'begidx', 'endidx', 'completion_type'].map((name) =>
    call(1, `get_${name}`),
  ),
);

// A sequence ends with the whole list, and `reset` then removes the files.
const sequences = fc.sample(fc.array(anyCall, { minLength: 50, maxLength: 50 }), {
  seed: SEED,
  numRuns: SEQUENCES,
});
const calls = [
  ['get_completer_delims'],
  ['get_history_length'],
  ...sequences.flatMap((sequence) => [...sequence, ['reset'], ['clear_history']]),
];

const IN_PYTHON = `${PYTHON_PRELUDE}
os.chdir(os.environ['HOME'])
calls, files = json.load(sys.stdin)
def reset():
    for name in filter(os.path.exists, files): os.remove(name)
    return [readline.get_history_item(i + 1) for i in range(readline.get_current_history_length())]
CODES = {TypeError: 'ERR_INVALID_ARG_TYPE', ValueError: 'ERR_INVALID_ARG_VALUE', FileNotFoundError: 'ENOENT'}
for name, *args in calls:
    try: answer = (reset if name == 'reset' else getattr(readline, name))(*args)
    except Exception as error: answer = {'error': CODES[type(error)]}
    found = [open(f, 'rb').read().hex() if os.path.exists(f) else None for f in files]
    print(json.dumps([answer, found]))
`;

function inNode() {
  const fs = require('node:fs');
  const readline = require('readline-native/python');
  require('node:assert').equal(readline.backend, process.env.EXPECTED_BACKEND);
  process.chdir(process.env.HOME);
  const [calls, files] = JSON.parse(fs.readFileSync(process.env.CALLS, 'utf8'));
  const reset = () => {
    for (const name of files) fs.rmSync(name, { force: true });
    const length = readline.get_current_history_length();
    return Array.from({ length }, (_, index) => readline.get_history_item(index + 1));
  };
  const lines = calls.map(([name, ...args]) => {
    let answer;
    try {
      answer = (name === 'reset' ? reset : readline[name])(...args) ?? null;
    } catch (error) {
      answer = { error: error.code };
    }
    const found = files.map((f) => (fs.existsSync(f) ? fs.readFileSync(f, 'hex') : null));
    return JSON.stringify([answer, found]);
  });
  console.log(lines.join('\n'));
}

const job = JSON.stringify([calls, FILES]);
const answersIn = ({ stdout }) => stdout.trimEnd().split('\n').map(JSON.parse);
let reference;

for (const backend of [...LIBRARIES, 'node']) {
  test(
    `${calls.length} calls from seed ${SEED} agree with python3 on ${backend}`,
    { skip },
    async () => {
      reference ??= answersIn(await runPiped('python3', ['-c', IN_PYTHON], { stdin: job }));
      const env = { CALLS: join(scratch({ job }), 'job') };
      const ours = answersIn(
        await runPiped(process.execPath, ['-e', `(${inNode})()`], { backend, env }),
      );
      assert.equal(reference.length, calls.length);
      calls.forEach((call, index) =>
        assert.deepEqual({ index, call, got: ours[index] }, { index, call, got: reference[index] }),
      );
    },
  );
}
