// Types each script of a JSON file into an editor of its own, and prints what came of each.
const assert = require('node:assert/strict');
const { readFileSync } = require('node:fs');
const { PassThrough } = require('node:stream');
const { setImmediate: turn, setTimeout: sleep } = require('node:timers/promises');
const { LineEditor } = require('readline-native/editor');

/** A script's `keys` are chunks of input, and pauses in milliseconds. */
async function type({ keys, mode, initial, history, escapeTimeout }) {
  const streams = { input: new PassThrough(), output: new PassThrough().resume(), terminal: true };
  const editor = new LineEditor({ ...streams, keys: { mode, escapeTimeout } });
  assert.equal(editor.backend, process.env.EXPECTED_BACKEND);
  editor.history.set(history);
  let result;
  const reading = editor.read('> ', { initial }).then((line) => (result ??= { line }));
  for (const chunk of keys) {
    if (typeof chunk === 'number') await sleep(chunk);
    else if (!result) streams.input.write(chunk);
    await turn();
    // The editor's timer for a lone ESC was set before this one.
    if (escapeTimeout === 0 && chunk === '\x1b') await sleep(2);
  }
  result ??= { text: editor.line.text, cursor: editor.line.cursor };
  editor.close();
  await reading;
  return result;
}

(async () => {
  const results = [];
  for (const script of JSON.parse(readFileSync(process.argv[2], 'utf8')))
    results.push(await type(script));
  console.log(JSON.stringify(results));
})();
