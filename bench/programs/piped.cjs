const readline = require(
  process.env.READLINE_NATIVE_BACKEND ? '../../dist/readline.js' : 'node:readline',
);

let lines = 0;
const rl = readline.createInterface({ input: process.stdin });
const start = performance.now();
rl.on('line', () => lines++).on('close', () => console.log(lines, performance.now() - start));
