// Prompts with a history file. After a line, it tells the memory that added and the longest stall.
const { LineEditor } = require('../../dist/editor.js');

const memory = process.memoryUsage.rss();
let [last, stall] = [performance.now(), 0];
function beat() {
  stall = Math.max(stall, performance.now() - last);
  last = performance.now();
}
setInterval(beat, 1);

const editor = new LineEditor({
  history: { file: process.argv[2], shared: process.argv[3] === 'shared' },
});
editor.read('> ', { record: false }).then((line) => {
  beat();
  console.log(`[${line} ${process.memoryUsage.rss() - memory} ${stall}]`);
});
