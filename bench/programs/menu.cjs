// A prompt whose Tab opens a menu. Its argument is how many candidates there are.
const { LineEditor, words } = require('../../dist/editor.js');

const count = Number(process.argv[2]);
const completer = words(Array.from({ length: count }, (_, i) => `aaaaaaaaaaaaaaaaaaaa${i}`));
new LineEditor({ completer, completion: { style: 'menu', whileTyping: true } }).read('> ');
