// Loads a history file as far as a prompt, where the library holds every entry.
const { LineEditor } = require('../../dist/editor.js');

new LineEditor().close();
const memory = process.memoryUsage.rss();
const start = performance.now();
const editor = new LineEditor({ history: { file: process.argv[2] } });
editor.read('> ', { record: false }).then((line) => console.log(`[${line.length}]`));
const time = performance.now() - start;
editor.print(`[${editor.history.length} ${time} ${process.memoryUsage.rss() - memory}]`);
