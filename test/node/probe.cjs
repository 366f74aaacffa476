// Reports on a program that knows nothing of the tests, without adding a listener that would
// change how its input is read.
const { Interface } = require('node:readline');

let shared = Interface.prototype;
while (!Object.hasOwn(shared, 'setPrompt')) shared = Object.getPrototypeOf(shared);
const { setPrompt } = shared;
// Every constructor calls this.
shared.setPrompt = function (prompt) {
  queueMicrotask(() => this.terminal && report({ backend: this.backend ?? 'node' }));
  return setPrompt.call(this, prompt);
};

const { emit } = process.stdin;
process.stdin.emit = function (event, ...args) {
  if (event === 'data') setImmediate(() => report({ probe: 'used' }));
  if (event === 'keypress' && args[1]?.name === 'escape') report({ probe: 'escape' });
  return emit.call(this, event, ...args);
};
