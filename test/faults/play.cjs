// Plays a script of random-keys.mjs to an editor on streams in memory, where no chunks can merge.
const { PassThrough, Writable } = require('node:stream');
const { setImmediate: turn } = require('node:timers/promises');
const { historyHint, LineEditor, words } = require('readline-native/editor');

const HISTORY = ['first entry', 'if (x) {\n\ty\n}', '漢字 😀 wide', 'x'.repeat(1500), 'last one'];
const WORDS = [
  'alpha',
  'alphabet',
  'beta',
  '漢字',
  ...Array.from({ length: 20 }, (_, i) => `w${i}`),
];
const PASTE_MODE = '\x1b[?2004';
const EXPECTED_ERRORS = ['ERR_INTERRUPTED', 'ABORT_ERR'];

const DRESSED = {
  highlight: (text) => text.replace(/\d+/g, '\x1b[31m$&\x1b[39m'),
  hint: historyHint,
  isComplete: (text) => !text.endsWith('{'),
  indent: (before, line) => (line.startsWith('}') ? 0 : before.split('{').length),
  rightPrompt: 'right',
  continueOnBackslash: true,
  completion: { style: 'menu' },
  status: ({ line }) => `${line.text.length} characters`,
  placeholder: 'type here',
  onPaste: (text) => text.toUpperCase(),
};

module.exports = async function play({ mode, dressed, steps }) {
  const input = Object.assign(new PassThrough(), { setRawMode: (raw) => (input.isRaw = raw) });
  let pasteMode = false;
  const write = (chunk, _, done) => {
    const last = chunk.lastIndexOf(PASTE_MODE);
    if (last >= 0) pasteMode = String.fromCharCode(chunk[last + PASTE_MODE.length]) === 'h';
    done();
  };
  const output = Object.assign(new Writable({ write }), { columns: 30, rows: 8 });
  const lines = [];
  let editor, controller, mask, reading;

  async function readAll(own) {
    while (!own.closed) {
      controller = new AbortController();
      try {
        lines.push(await own.read('> ', { signal: controller.signal, mask }));
      } catch (error) {
        if (!EXPECTED_ERRORS.includes(error.code)) throw error;
        lines.push(error.code);
      }
    }
  }

  async function reopen(streams = { input, output }) {
    editor?.close();
    await reading;
    editor = new LineEditor({
      ...streams,
      terminal: true,
      completer: words(WORDS),
      completion: { askAbove: 10 },
      history: { expand: dressed },
      // No wait may end by itself, or the outcome would depend on the clock.
      keys: { mode, initFile: false, escapeTimeout: 1e6 },
      ...(dressed && DRESSED),
    });
    editor.history.set(HISTORY);
    reading = readAll(editor);
  }

  const actions = {
    bytes: (bytes) => input.write(Buffer.from(bytes)),
    resize: ([columns, rows]) => Object.assign(output, { columns, rows }).emit('resize'),
    print: (text) => editor.print(text),
    insert: (text) => editor.insert(text),
    setText: (text) => (editor.line.text = text),
    setCursor: (index) => (editor.line.cursor = index),
    addHistory: (entry) => editor.history.add(entry),
    setHistory: (entries) => editor.history.set(entries),
    setMode: (name) => editor.keys.set('editing-mode', name),
    abort: () => controller.abort(),
    close: () => reopen(),
    mask: () => (mask = !mask),
  };

  await reopen();
  for (const step of steps) {
    const [[name, argument]] = Object.entries(step);
    await actions[name](argument);
    await turn();
  }
  lines.push(editor.line.text);
  editor.close();
  await reading;
  const restored = !input.isRaw && !pasteMode;

  // Whatever came before, the library must still read a line.
  const fresh = new PassThrough();
  const last = new LineEditor({ input: fresh, output, terminal: true, keys: { initFile: false } });
  fresh.write('alive\r');
  lines.push(await last.read('> '));
  last.close();
  return { backend: editor.backend, restored, lines };
};
