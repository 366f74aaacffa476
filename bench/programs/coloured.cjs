// A coloured buffer of 200 lines, with the cursor in the middle.
const { LineEditor } = require('../../dist/editor.js');

const lines = Array.from({ length: 200 }, (_, i) => `const value${i} = compute(${i}, 'text');`);
const initial = lines.join('\n');
const highlight = (text) => text.replace(/\bconst\b|\b\d+\b|'[^']*'/g, '\x1b[35m$&\x1b[39m');
new LineEditor({ highlight }).read('> ', { initial, cursor: initial.indexOf('\nconst value100') });
