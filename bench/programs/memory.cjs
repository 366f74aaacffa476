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

function settled() {
  globalThis.gc();
  return process.memoryUsage.rss();
}

main();
