// One program for node:readline and for the drop-in. Its argument is how many candidates Tab has.
const backend = process.env.READLINE_NATIVE_BACKEND;
const readline = require(backend ? '../../dist/readline.js' : 'node:readline');

const candidates = Array.from({ length: Number(process.argv[2] ?? 0) }, (_, i) => `candidate${i}`);
const completer = (line) => [candidates.filter((candidate) => candidate.startsWith(line)), line];
const rl = readline.createInterface({ input: process.stdin, output: process.stdout, completer });
if (rl.backend !== backend) throw new Error(`on ${rl.backend}`);
rl.on('line', (line) => {
  process.stdout.write(`[${line.length}]\n`);
  rl.prompt();
});
rl.prompt();
