// Plays a script to Node's Interface and to the package's, on streams in memory, and records all
// that a program could observe: each write and event, with `line` and `cursor` at that moment.
const { PassThrough } = require('node:stream');
const { setImmediate: turn } = require('node:timers/promises');

const WORDS = ['apple', 'apply', 'banana', '漢字'];
const EVENTS = ['line', 'history', 'pause', 'resume', 'close', 'SIGINT'];

async function observe(name, { entry, columns, listens, prompts, steps }) {
  const seen = [];
  const note = (...what) => seen.push(JSON.stringify([...what, rl?.line, rl?.cursor]));
  const input = new PassThrough();
  const output = Object.assign(new PassThrough(), { columns });
  output.write = (text) => (note('wrote', text), true);
  const complete = (line) => {
    const word = line.split(' ').at(-1);
    note('completer', line);
    return [WORDS.filter((each) => each.startsWith(word)), word];
  };
  const completer = entry ? async (line) => complete(line) : complete;
  let rl = undefined;
  rl = require(name + entry).createInterface({ input, output, completer, terminal: true });
  for (const event of EVENTS) rl.on(event, (...args) => note(event, ...args));
  if (listens) input.on('keypress', (text, key) => note('keypress', text, key));
  if (prompts) rl.on('line', () => rl.closed || rl.prompt());

  const answered = (answer) => note('answer', answer);
  const actions = {
    type: (keys) => input.write(keys),
    write: (text) => rl.write(text),
    key: (key) => rl.write(null, key),
    emit: (key) => input.emit('keypress', '', key),
    prompt: (keep) => rl.prompt(keep),
    setPrompt: (prompt) => rl.setPrompt(prompt),
    question: (query) =>
      entry ? rl.question(query).then(answered, () => {}) : rl.question(query, answered),
    assign: (line) => Object.assign(rl, { line, cursor: line.length }),
    clearLine: () => rl.clearLine(0),
    resize: (width) => Object.assign(output, { columns: width }).emit('resize'),
    pause: () => rl.pause(),
    resume: () => rl.resume(),
    end: (keys) => input.end(keys),
  };
  for (const step of steps) {
    const [[action, argument]] = Object.entries(step);
    if (rl.closed || input.writableEnded) break;
    note(action, argument);
    actions[action](argument);
    await turn();
  }
  note('at last', rl.getCursorPos(), rl.history);
  const { backend } = rl;
  if (!rl.closed) rl.close();
  return { backend, seen };
}

process.on('message', async (script) =>
  process.send([await observe('node:readline', script), await observe('readline-native', script)]),
);
