// Loaded before a test's program, on the far side of the terminal.
const { writeSync } = require('node:fs');

/** Sends a value to the test, in order with the screen's output and without showing. */
globalThis.report = (value) => {
  const json = Buffer.from(JSON.stringify({ value })).toString('base64');
  let rest = Buffer.from(`\x1b]777;${json}\x07`);
  while (rest.length > 0) {
    try {
      rest = rest.subarray(writeSync(process.stdout.isTTY ? 1 : 2, rest));
    } catch (error) {
      if (error.code !== 'EAGAIN') throw error;
    }
  }
};

/** Reports what a call gives, or `{ error: code }`. */
globalThis.attempt = async (call) => {
  try {
    globalThis.report(await call());
  } catch (error) {
    globalThis.report({ error: error.code ?? error.message });
  }
};

/** Runs the actions one by one, each time that the test calls `poke`. */
globalThis.onPoke = (...actions) => process.on('SIGUSR2', () => actions.shift()());

/** An editor that is sure to be on the backend under test. */
globalThis.makeEditor = (options) => {
  const editor = new (require('readline-native/editor').LineEditor)(options);
  require('node:assert').equal(editor.backend, process.env.EXPECTED_BACKEND);
  return editor;
};

/** Reports each line, error and end of input. */
globalThis.echo = async (editor, prompt = '> ', options = undefined) => {
  for (let line; line !== null;) {
    await globalThis.attempt(async () => (line = await editor.read(prompt, options)));
  }
};
