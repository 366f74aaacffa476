// Plays one conversation with an Interface or a REPL of which one member has been changed, first on
// Node's own module and then on the package's, and returns the answers that each program got.
const { EventEmitter } = require('node:events');
const { PassThrough } = require('node:stream');
const { setImmediate: turn } = require('node:timers/promises');

const MODULES = {
  callbacks: { node: 'node:readline', ours: 'readline-native' },
  promises: { node: 'node:readline/promises', ours: 'readline-native/promises' },
  repl: { node: 'node:repl', ours: 'readline-native/repl' },
};

/** A bar separates the chunks. */
const LINE_KEYS = 'one\r|twx|\x7f|o|\x1b[D|w|\r|ap|\t|\r|a\tb\r|\x1b[A|\r|x\ry\r|gone|\x15|z\r';
const REPL_KEYS =
  'if (false)\r|ran(1)\r|ran([2,\r|3])\r|ran(4x|\x7f|)\r|\x1b[A|\r|ran(5)\rran(6)\r';

const CHANGES = {
  wrapped: (method) =>
    function (...args) {
      return method.apply(this, args);
    },
  // The program's own version, which bypasses every class between it and Node's code.
  replaced: (_, nodesMethod) =>
    function (...args) {
      return nodesMethod.apply(this, args);
    },
  emptied: () => () => {},
  // The arguments and the result are changed on the way.
  altered: (method) =>
    function (...args) {
      const alter = (value) => (typeof value === 'string' ? value.replace('o', '0') : value);
      return alter(method.apply(this, args.map(alter)));
    },
};

const chainOf = (object) =>
  object === EventEmitter.prototype ? [] : [object, ...chainOf(Object.getPrototypeOf(object))];

function open(kind, side, answers) {
  const module = require(MODULES[kind][side]);
  const [input, output] = [new PassThrough(), new PassThrough().resume()];
  const options = { input, output, terminal: true };
  const completer = (line) => [['apple'].filter((word) => word.startsWith(line)), line];
  if (kind !== 'repl') return [module.createInterface({ ...options, completer }), input];
  const server = module.start({ ...options, preview: false });
  server.context.ran = (value) => void answers.push(`ran ${value}`);
  return [server, input];
}

function nodesPrototype(kind) {
  const { Interface, REPLServer } = require(MODULES[kind].node);
  return (REPLServer ?? Interface).prototype;
}

/** Every method of Node's own object, with the places where a program could change it. */
function membersOf(kind) {
  const [rl] = open(kind, 'node', []);
  const keys = new Set(chainOf(rl).flatMap((holder) => Reflect.ownKeys(holder)));
  const prototype = nodesPrototype(kind);
  const isOpenOnPrototype = (key) =>
    key in prototype && Object.getOwnPropertyDescriptor(prototype, key)?.configurable !== false;
  rl.close();
  return [...keys]
    .filter((key) => key !== 'constructor' && typeof rl[key] === 'function')
    .flatMap((key) => [[key, 'instance'], ...(isOpenOnPrototype(key) ? [[key, 'prototype']] : [])]);
}

async function play({ kind, key, change, place }, side) {
  const answers = [];
  const [rl, input] = open(kind, side, answers);
  const startedOn = rl.backend;
  const holder = place === 'instance' ? rl : Object.getPrototypeOf(rl);
  const before = Object.getOwnPropertyDescriptor(holder, key);
  const isOwn = holder === rl && before !== undefined;
  const value = CHANGES[change](holder[key], isOwn ? rl[key] : nodesPrototype(kind)[key]);
  Object.defineProperty(holder, key, { value, configurable: true, writable: true });
  try {
    if (kind !== 'repl')
      rl.on('line', (line) => (answers.push(`line ${line}`), rl.prompt())).prompt();
    for (const keys of (kind === 'repl' ? REPL_KEYS : LINE_KEYS).split('|')) {
      if (!input.isPaused()) input.emit('data', Buffer.from(keys));
      await turn();
    }
  } catch {
    answers.push('threw');
  }
  if (before) Object.defineProperty(holder, key, before);
  else delete holder[key];
  const result = { answers: [...answers], startedOn };
  rl.removeAllListeners('line').close();
  await turn();
  return result;
}

module.exports = async (kind) => {
  // An emptied completer breaks its contract, for which Node leaves a rejection behind.
  process.on('unhandledRejection', () => {});
  const results = [];
  for (const [key, place] of membersOf(kind)) {
    for (const change of Object.keys(CHANGES)) {
      const played = { kind, key, change, place };
      const [node, ours] = [await play(played, 'node'), await play(played, 'ours')];
      results.push({ title: `${String(key)} ${change} on the ${place}`, node, ours });
    }
  }
  return results;
};
