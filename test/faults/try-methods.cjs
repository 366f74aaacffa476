// Calls every public method at each stage named in the arguments, each on an editor of its own.
require('../support/prelude.cjs');
const { PassThrough } = require('node:stream');
const { setImmediate: turn } = require('node:timers/promises');
const reach = require('./stages.cjs');

const METHODS = {
  read: (editor) => editor.read(),
  readSync: (editor) => editor.readSync(),
  reopen: (editor) => editor.reopen(),
  iterate: (editor) => editor[Symbol.asyncIterator]().next(),
  print: (editor) => editor.print('text'),
  insert: (editor) => editor.insert('text'),
  bind: (editor) => editor.bind('\\C-t', () => {}),
  close: (editor) => editor.close(),
  dispose: (editor) => editor[Symbol.dispose](),
  look: ({ line, history, screen, library }) => [
    line.text,
    line.cursor,
    line.mark,
    line.save(),
    history.get(),
    history.at(0),
    screen.rows,
    library,
  ],
  setText: ({ line }) => (line.text = ''),
  setCursor: ({ line }) => (line.cursor = 99),
  setMark: ({ line }) => (line.mark = 99),
  delete: ({ line }) => line.delete(0),
  restore: ({ line }) => line.restore({ text: 'other', cursor: 1, mark: 2 }),
  addHistory: ({ history }) => history.add('new'),
  setHistory: ({ history }) => history.set([]),
  removeHistory: ({ history }) => history.remove(0),
  getVariable: ({ keys }) => keys.get('editing-mode'),
  setVariable: ({ keys }) => keys.set('editing-mode', 'vi'),
  parse: ({ keys }) => keys.parse('set history-size 0'),
  load: ({ keys }) => keys.load('/dev/null'),
  define: ({ keys }) => keys.define('named', () => {}),
  press: ({ keys }) => keys.press('x\\C-r\\C-p\\t\\r'),
  bell: ({ screen }) => screen.bell(),
  redraw: ({ screen }) => screen.redraw(),
  reset: ({ screen }) => screen.reset(),
};

async function tryAt(stage) {
  const summary = { stage, restored: true, results: {} };
  for (const [name, method] of Object.entries(METHODS)) {
    const input = Object.assign(new PassThrough(), { setRawMode: (raw) => (input.isRaw = raw) });
    const streams = { input, output: new PassThrough().resume(), terminal: true };
    let result;
    const editor = await reach(stage, streams, (reached) => {
      result = (async () => method(reached))().then(
        () => 'ok',
        (error) => error.code ?? error.stack,
      );
    });
    await turn();
    editor.close();
    summary.results[name] = await result;
    summary.backend = editor.backend;
    summary.restored &&= !input.isRaw;
  }
  report(summary);
}

(async () => {
  for (const stage of process.argv.slice(2)) await tryAt(stage);
})();
