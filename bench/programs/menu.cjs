// A prompt whose Tab opens a menu. Its argument is how many candidates there are.
const { LineEditor, words } = require('../../dist/editor.js');

const count = Number(process.argv[2]);
const MARKS = 'NOPQRSTUVW';
const wordAt = (index, page = Math.floor(index / 20)) =>
  `${page < MARKS.length ? 'a'.repeat(page + 1) + MARKS[page] : 'a'.repeat(20)}${index}`;
const completer = words(Array.from({ length: count }, (_, index) => wordAt(index)));
new LineEditor({ completer, completion: { style: 'menu', whileTyping: true } }).read('> ');
