// The same program and keys against Node's module and the package's.
import { describe, test } from 'node:test';
import fc from 'fast-check';
import {
  BACKSPACE,
  ctrl,
  DOWN,
  END,
  ENTER,
  HOME,
  LEFT,
  meta,
  paste,
  RIGHT,
  TAB,
  UP,
} from '../support/terminal.mjs';
import { compare } from './helpers.mjs';

const CASES = {
  'editing, line and cursor': {
    program: ({ loop }) => loop(),
    steps: ['a漢😀b', LEFT, BACKSPACE, ctrl('a'), 'x', ENTER, ENTER, ' ', ENTER, ctrl('d')],
    includes: [['line', 'xa漢b'], ['line', ''], ['close']],
    exits: true,
  },
  'several lines in one write, however they end': {
    program: ({ loop }) => loop({ crlfDelay: Infinity }),
    steps: ['one\rtwo\r\nthree\nfour\r', '\n', 'five'],
    includes: [['history', ['four', 'three', 'two', 'one']]],
  },
  'a bracketed paste of three lines': {
    program: ({ loop }) => loop(),
    steps: [paste('one\rtwo\rthree') + ENTER],
    includes: [['history', ['three', 'two', 'one']]],
    drawsAlike: false,
  },
  'no prompt until one is asked for': {
    program: ({ open, watch }) => (watch(open()), console.log('ready')),
    steps: ['one', ENTER, 'two'],
    includes: [['line', 'one']],
  },
  'questions, and the prompt after them': {
    program: async ({ open, watch, ask, log }) => {
      const rl = watch(open({ prompt: '$ ' }));
      log('answer', await ask(rl, 'Two\nrows: '), rl.getPrompt());
      log('answer', await ask(rl, '\x1b[32mGreen?\x1b[0m '));
      rl.setPrompt('% ');
      rl.prompt();
    },
    steps: ['a', ENTER, 'b', ENTER, 'c', ENTER],
    includes: [
      ['answer', 'a', '$ '],
      ['answer', 'b'],
      ['line', 'c'],
    ],
  },
  'an aborted question': {
    program: async ({ open, watch, ask, log }) => {
      const rl = watch(open());
      const controller = new AbortController();
      onPoke(() => controller.abort('why'));
      for (const query of ['first? ', 'never? ']) {
        await ask(rl, query, controller).catch((error) => log(error.code, error.cause));
      }
      log('answer', await ask(rl, 'next? '));
    },
    steps: ['half', (term) => (term.poke(), term.shows('next?')), 'whole', ENTER],
    includes: [
      ['ABORT_ERR', 'why'],
      ['answer', 'whole'],
    ],
  },
  'Ctrl-C during a question, and calls after close': {
    program: ({ open, watch, ask, log }) => {
      const rl = watch(open());
      ask(rl, 'well? ').catch((error) => log('rejected', error.code));
      rl.on('close', () => {
        ask(rl, 'again? ').catch((error) => log('question', error.code));
        for (const method of ['pause', 'write', 'close']) {
          try {
            rl[method]('');
          } catch (error) {
            log(method, error.code);
          }
        }
        process.stdin.pause();
      });
    },
    steps: ['abc', ctrl('c')],
    includes: [['question', 'ERR_USE_AFTER_CLOSE']],
    exits: true,
  },
  'the signal option': {
    program: ({ loop }) => {
      const controller = new AbortController();
      loop({ signal: controller.signal }).on('line', () => controller.abort());
    },
    steps: ['a', ENTER],
    includes: [['close']],
    exits: true,
  },
  'SIGINT and SIGTSTP listeners keep the line': {
    program: ({ loop }) => loop({}, ['SIGINT', 'SIGTSTP', 'line']),
    steps: ['ab', LEFT, ctrl('c'), ctrl('z'), 'c', ENTER],
    includes: [['SIGINT'], ['SIGTSTP'], ['line', 'acb']],
  },
  'write with text and with keys': {
    program: ({ loop, log }) => {
      const rl = loop();
      const keys = [{ name: 'left' }, { ctrl: true, name: 'w' }, { name: 'up' }];
      rl.write('one\ntwo\nthree four');
      for (const key of [...keys, { ctrl: true, name: 'u' }, { name: 'return' }]) {
        rl.write(null, key);
        log(rl.line, rl.cursor);
      }
      rl.write('start');
    },
    steps: [BACKSPACE, '!', ENTER],
    includes: [
      ['three r', 6],
      ['line', 'star!'],
    ],
  },
  'prompt with and without preserveCursor, and an assigned line': {
    program: ({ loop }) => {
      const rl = loop();
      const actions = [
        () => rl.prompt(true),
        () => rl.prompt(),
        () => Object.assign(rl, { line: 'other', cursor: 2 }).prompt(true),
        () => (rl.clearLine(0), rl.prompt()),
      ];
      rl.on('SIGINT', () => actions.shift()());
    },
    steps: ['abc', ctrl('c'), ctrl('c'), 'x', ctrl('c'), 'y', ctrl('c'), 'z', ENTER],
    includes: [
      ['at', 'xabc', 1],
      ['at', 'otyher', 3],
      ['line', 'z'],
    ],
  },
  'undo given to write, of written and of typed keys': {
    program: ({ loop }) => {
      const rl = loop().on('SIGINT', () => rl.write(null, { sequence: '\x1f' }));
      rl.write('a');
      rl.write('b');
    },
    steps: [ctrl('c'), 'cd', BACKSPACE, ctrl('c'), ctrl('c'), ENTER],
    includes: [['line', 'ac']],
  },
  'keys that the program makes up': {
    program: ({ loop }) => {
      const keys = [{ name: 'left' }, { name: 'w', ctrl: true }, { name: 'return' }];
      const press = (key) => process.stdin.emit('keypress', '', { sequence: '', ...key });
      loop().on('SIGINT', () => keys.forEach(press));
    },
    steps: ['a b.cd', ctrl('c')],
    includes: [['line', 'a b.d']],
  },
  'the keys of completion, with no completer': {
    program: ({ loop }) => loop(),
    steps: ['a', '\x1b[Z', meta('?'), 'b', ENTER],
    includes: [['line', 'ab']],
  },
  'a stray ESC just before Enter, an arrow or a function key': {
    program: ({ loop }) => loop(),
    steps: ['a', meta(ENTER), 'b', meta(UP), 'c', meta('\x1bOP'), 'd', ENTER],
    includes: [['line', 'abcd']],
  },
  'pause and resume': {
    program: ({ open, watch }) => {
      const rl = watch(open());
      rl.on('line', () => (rl.pause(), rl.pause(), process.nextTick(() => rl.prompt())));
      rl.prompt();
    },
    steps: ['a\r', 'b\r'],
    includes: [['pause'], ['resume'], ['line', 'b']],
  },
  'getCursorPos in a line that wraps': {
    program: ({ loop, log }) => {
      const rl = loop({ tabSize: 4 }).on('SIGINT', () => log(rl.getCursorPos()));
    },
    steps: ['x'.repeat(100), ctrl('c'), ctrl('a'), ctrl('c'), ENTER, 'y'.repeat(78), ENTER],
    includes: [[{ cols: 22, rows: 1 }], [{ cols: 2, rows: 0 }]],
    drawsAlike: false,
  },
  'the history options': {
    program: ({ loop }) =>
      loop({ history: ['b', 'a'], historySize: 3, removeHistoryDuplicates: true }),
    steps: [UP, UP, ENTER, 'c\r', 'd\r', UP, UP, UP, DOWN, ENTER],
    includes: [
      ['history', ['a', 'b']],
      ['history', ['c', 'd', 'a']],
    ],
  },
  'a historySize of 0': {
    program: ({ loop }) => loop({ historySize: 0 }),
    steps: ['a\r', UP, 'b', ENTER],
    includes: [['line', 'b']],
  },
  'a listener that changes the history, and one that replaces it': {
    program: ({ loop }) => {
      const rl = loop();
      rl.on('history', (history) => history[0] === 'secret' && history.shift());
      rl.on('SIGINT', () => (rl.history = ['new']));
    },
    steps: ['a\r', 'secret\r', UP, ENTER, ctrl('c'), UP],
    includes: [
      ['at', 'a', 1],
      ['at', 'new', 3],
    ],
  },
  'a completer of whole lines': {
    program: ({ loop, log }) => {
      const all = ['git commit', 'git config', 'go'];
      const completer = (line) => {
        const hits = all.filter((each) => each.startsWith(line));
        log('asked', line);
        return [hits.length > 0 ? hits : all, line];
      };
      loop({ completer });
    },
    steps: ['git c', TAB, 'n', TAB, ENTER, 'gi!', LEFT, TAB, ENTER, 'x', TAB, ENTER],
    includes: [
      ['line', 'git config'],
      ['line', 'git co!'],
      ['line', 'g'],
    ],
  },
  'a completer that answers later': {
    program: ({ loop, promised }) => {
      const answer = (line) => [['World'], line.split(' ').at(-1)];
      const later = (line, done) => process.nextTick(done, null, answer(line));
      loop({ completer: promised ? async (line) => answer(line) : later });
    },
    steps: ['hello wo', TAB, ENTER],
    includes: [['pause'], ['line', 'hello World']],
  },
  'a completer that fails': {
    program: ({ loop, promised }) =>
      loop({ completer: promised ? () => Promise.reject('no') : (_, done) => done('no') }),
    steps: ['a', TAB, (term) => term.shows("Tab completion error: 'no'"), 'b', ENTER],
    includes: [['line', 'ab']],
    drawsAlike: false,
  },
  'Tab with no completer, and as pasted indentation': {
    program: ({ loop }) => {
      const rl = loop().on('line', () => (rl.completer = () => [['no'], '']));
    },
    steps: ['a', TAB, 'b', ENTER, '\t\tc\r'],
    includes: [
      ['line', 'a\tb'],
      ['line', '\t\tc'],
    ],
  },
  'async iteration': {
    program: async ({ open, log }) => {
      const rl = open();
      rl.prompt();
      for await (const line of rl) log('got', line);
      log('done');
    },
    steps: ['a\rb\r', 'c', ENTER, ctrl('d')],
    includes: [['got', 'b'], ['done']],
    exits: true,
  },
  'a subclass, and disposal': {
    program: ({ module, adopt, watch, log }) => {
      class Numbered extends module.Interface {
        prompt() {
          this.setPrompt(`${this.history.length}: `);
          super.prompt();
        }
      }
      const rl = watch(adopt(new Numbered(process.stdin, process.stdout)));
      log(rl instanceof module.Interface, typeof rl[Symbol.dispose]);
      rl.on('line', (line) => (line ? rl.prompt() : (rl[Symbol.dispose] ?? rl.close).call(rl)));
      rl.prompt();
    },
    steps: ['a\r', ENTER],
    includes: [['close']],
    exits: true,
  },
  'keypress on the input': {
    program: ({ loop, log }) => {
      const rl = loop();
      process.stdin.on('keypress', (text, key) => log(key.name, text, key, rl.line, rl.cursor));
    },
    steps: [
      'ab',
      LEFT,
      '😀',
      BACKSPACE,
      ctrl('e'),
      'x'.repeat(90),
      ctrl('a'),
      'c',
      '\rd',
      ctrl('c'),
    ],
    includes: [['line', `cab${'x'.repeat(90)}`]],
    // Node loses its place in a paste that wraps.
    drawsAlike: false,
    exits: true,
  },
  'one Interface after another': {
    program: async ({ open, ask, log }) => {
      for (const query of ['a? ', 'b? ']) {
        const rl = open();
        log(await ask(rl, query));
        rl.close();
      }
      log(['data', 'keypress'].map((event) => process.stdin.listenerCount(event)));
    },
    steps: ['1\r', '2\r'],
    includes: [['2'], [[1, 0]]],
    exits: true,
  },
  'a listener that throws': {
    program: ({ loop, log }) => {
      process.on('uncaughtException', (error) => log('uncaught', error.message));
      loop().on('line', (line) => {
        if (line === 'bad') throw new Error(line);
      });
    },
    steps: ['bad\r', 'good\r'],
    includes: [
      ['uncaught', 'bad'],
      ['line', 'good'],
    ],
  },
  'a completer that throws': {
    program: ({ loop, log }) => {
      const completer = () => {
        throw new Error('thrown');
      };
      const rl = loop({ completer }, ['line']);
      process.on('uncaughtException', (error) => (log(error.message), rl.prompt(true)));
      process.on('unhandledRejection', (error) => log('rejected', error.message));
    },
    steps: ['a', TAB, 'b', ENTER],
    includes: [['line', 'ab']],
    drawsAlike: false,
  },
};

for (const entry of ['', '/promises']) {
  describe(`readline${entry} behaves as Node's`, () => {
    for (const [name, { program, steps, ...options }] of Object.entries(CASES)) {
      test(name, () => compare(program, steps, { entry, ...options }));
    }
  });
}

test('a subclass made the old way, with _ttyWrite overridden', () => {
  const program = ({ module, adopt, watch }) => {
    function Shouting(options) {
      module.Interface.call(this, options);
    }
    require('node:util').inherits(Shouting, module.Interface);
    Shouting.prototype._ttyWrite = function (text, key) {
      if (text !== 'x') module.Interface.prototype._ttyWrite.call(this, text?.toUpperCase(), key);
    };
    watch(adopt(new Shouting({ input: process.stdin, output: process.stdout }))).prompt();
  };
  return compare(program, ['axb', LEFT, 'c', ENTER], { includes: [['line', 'ACB']] });
});

test('random programs and keys, where the library draws', async () => {
  const typed = fc.constantFrom(
    ...['a', 'b', ' ', '漢', BACKSPACE, LEFT, LEFT, RIGHT, HOME, END, ENTER, TAB],
    ...[...'kul'].map(ctrl),
  );
  const call = fc.constantFrom(
    ...[['write', 'xy'], ['write', 'one\ntwo'], ['prompt', true], ['prompt'], ['question', 'Q? ']],
    ...['left', 'backspace', 'return', 'home'].map((name) => ['write', null, { name }]),
    ...[
      ['write', null, { name: 'w', ctrl: true }],
      ['write', null, { sequence: '\x1f' }],
    ],
  );
  // Ctrl-C stands for the program's next call.
  const program = ({ loop, log, data }) => {
    const completer = (line) => [line.endsWith('a') ? ['apple'] : [], 'a'];
    const rl = loop({ completer }).on('SIGINT', () => {
      const [method, ...args] = data.shift();
      if (method !== 'question') return rl[method](...args);
      rl.question(...args, (answer) => (log('answer', answer), rl.prompt()));
    });
  };
  const same = (steps) =>
    compare(program, [...steps.map((step) => (Array.isArray(step) ? ctrl('c') : step)), ENTER], {
      data: steps.filter(Array.isArray),
      includes: [],
      // Node leaves no prompt before a line that follows a written newline, until it draws afresh.
      drawsAlike: !steps.some((step) => step[1] === 'one\ntwo'),
    });
  const steps = fc.array(fc.oneof(typed, typed, call), { minLength: 30, maxLength: 40 });
  const numRuns = Number(process.env.TEST_RUNS ?? 8);
  await fc.assert(fc.asyncProperty(steps, same), { seed: 20_261_220, numRuns, endOnFailure: true });
});
