// How much memory grows over many reads, or over many editors, once the first fifth is past.
const { LineEditor } = require('../../dist/editor.js');

const [what, count] = [process.argv[2], Number(process.argv[3])];

async function main() {
  let editor = new LineEditor();
  let before;
  for (let index = 0; index < count; index++) {
    if (what === 'editors') {
      editor.close();
      editor = new LineEditor({ name: `editor${index}` });
      editor.bind('\\C-xa', () => {});
      editor.bind('\\C-xb', { macro: 'text' });
    }
    editor.keys.press(`line ${index}\\C-w\\C-y\\r`);
    await editor.read('> ');
    if (index % 100 === 0) await new Promise(setImmediate);
    if (index === count / 5) before = settled();
  }
  editor.print(`[${settled() - before}]`);
  await editor.read('> ');
}

/** Without V8's spare heap, which swings by tens of MiB as it adapts to the load. */
function settled() {
  globalThis.gc();
  const { rss, heapTotal, heapUsed } = process.memoryUsage();
  return rss - heapTotal + heapUsed;
}

main();
