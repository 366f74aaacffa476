// What a test's program gets, on the far side of the terminal: the module under test, and ways to
// report on it.
const assert = require('node:assert');

const EVENTS = ['line', 'history', 'pause', 'resume', 'close'];

/** Reports the line once each chunk has been used. A listener would change how input is read. */
function reportProgress(subject) {
  const { stdin } = process;
  const { emit } = stdin;
  let used = 0;
  stdin.emit = function (event, chunk, ...rest) {
    if (event === 'data') {
      const total = (used += Buffer.byteLength(chunk));
      setImmediate(() => report({ used: total, at: [subject.rl.line, subject.rl.cursor] }));
    }
    return emit.call(this, event, chunk, ...rest);
  };
}

/** `entry` is '', '/promises' or '/repl'; `own` chooses Node's module. */
module.exports = ({ entry = '', own = false, progress = false, data }) => {
  const builtIn = entry === '/repl' ? 'node:repl' : `node:readline${entry}`;
  const module = require(own ? builtIn : `readline-native${entry}`);
  const log = (...event) => report(event);
  const subject = {
    module,
    data,
    log,
    promised: entry === '/promises',
    /** Checks that the backend under test is the one at work. */
    adopt(rl) {
      assert.equal(rl.backend, own ? undefined : process.env.EXPECTED_BACKEND);
      return (subject.rl = rl);
    },
    open(options) {
      const streams = { input: process.stdin, output: process.stdout };
      return subject.adopt(module.createInterface({ ...streams, ...options }));
    },
    start: (options) => subject.adopt(module.start(options)),
    watch(rl, events = EVENTS) {
      for (const event of events)
        rl.on(
          event,
          (...args) => (log(event, ...args), progress && log('during', rl.line, rl.cursor)),
        );
      return rl;
    },
    /** An Interface that reports its events and prompts for ever. */
    loop(options, events) {
      const rl = subject.watch(subject.open(options), events);
      rl.on('line', () => rl.closed || rl.prompt()).prompt();
      return rl;
    },
    ask: (rl, query, options = {}) =>
      subject.promised
        ? rl.question(query, options)
        : require('node:util').promisify(rl.question).call(rl, query, options),
  };
  if (progress) reportProgress(subject);
  return subject;
};
