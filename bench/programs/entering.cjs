// Reads lines with a history file and the options in its second argument, and numbers each.
const { LineEditor } = require('../../dist/editor.js');

const editor = new LineEditor({
  history: { file: process.argv[2], ...JSON.parse(process.argv[3]) },
});
(async () => {
  for (let count = 0; ; count++) await editor.read(`[${count}]> `);
})();
