import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import {
  ctrl,
  ENTER,
  ESC,
  launch,
  onBothLibraries,
  paste,
  scratch,
  TAB,
  UP,
} from '../support/terminal.mjs';
import { compare, evaluate, run } from './helpers.mjs';

const entry = '/repl';
const plain = ({ start, data }) => start({ useColors: false, ...data });

describe("repl behaves as Node's", () => {
  test('context, commands, results, reset and exit', () => {
    const program = ({ start, watch, log }) => {
      const writer = (value) => (log('wrote', value), `= ${value}`);
      const server = watch(
        start({ prompt: 'js> ', writer, preview: false, ignoreUndefined: true }),
        ['line', 'exit'],
      );
      server.context.given = 20;
      server.on('reset', (context) => log('reset', context === server.context));
      server.defineCommand('greet', function (name) {
        this.clearBufferedCommand();
        log('hello', name);
        this.displayPrompt();
      });
    };
    const steps = [
      'given + 1\r',
      '_ * 2\r',
      'void 0\r',
      '.greet you\r',
      'drop',
      ctrl('c'),
      '.clear\r',
    ];
    return compare(program, [...steps, 'typeof given\r', ctrl('c'), ctrl('c')], {
      entry,
      exits: true,
      includes: [
        ['wrote', 42],
        ['hello', 'you'],
        ['reset', true],
        ['wrote', 'undefined'],
        ['exit'],
      ],
    });
  });

  test('eval, Recoverable and completer', () => {
    const program = ({ start, module, log }) =>
      start({
        completer: (line) => [['select'], line],
        eval: (code, _context, _file, done) => {
          if (!code.includes(';')) return done(new module.Recoverable(new Error()));
          // Node 24 and later join the lines with a carriage return.
          log('eval', code.replace('\r', '\n'));
          done(null, code.length);
        },
      });
    // From Node 24 `line` holds the earlier lines too, so no step stops within a statement.
    return compare(program, ['se', TAB, ' 1\rfrom t;\r', ctrl('d')], {
      entry,
      exits: true,
      drawsAlike: false,
      includes: [['eval', 'select 1\nfrom t;\n']],
    });
  });

  test('useGlobal, and keys typed during an await', () => {
    const program = ({ start, log }) => {
      globalThis.log = log;
      start({ useGlobal: true, preview: false });
    };
    const steps = ['await Promise.resolve().then(() => log(1))\rlog(2)\r', ctrl('d')];
    return compare(program, steps, { entry, exits: true, includes: [[1], [2]] });
  });

  test('.editor, .save and .load', () => {
    const program = ({ start, log }) => {
      const server = start({ preview: false, useColors: false });
      server.context.log = log;
      server.context.file = 'saved.js';
      process.chdir(process.env.HOME);
      server.defineCommand('with', (name) =>
        server.commands[name].action.call(server, server.context.file),
      );
    };
    const editor = [
      '.editor\r',
      'function f() {\r',
      '  log("ran")',
      ENTER,
      '}',
      ENTER,
      'f()',
      ctrl('d'),
    ];
    const saved = 'log(require("fs").readFileSync(file, "utf8"))\r';
    return compare(program, [...editor, '.with save\r', '.with load\r', saved], {
      entry,
      includes: [['ran'], ['function f() {\n  log("ran")\n  }\n  f()']],
    });
  });
});

onBothLibraries('repl', (backend) => {
  test('makes a statement one entry, typed, pasted or recalled', async () => {
    const file = join(scratch(), 'history');
    const program = ({ start, data }) => {
      const server = start({ useColors: false });
      server.setupHistory(data, () => {});
      onPoke(() => report(server.history));
    };
    const term = await run(program, { backend, entry, data: file });
    await evaluate(term, '[1,\r2].length', '2');
    await evaluate(term, paste('Math.max(3,\r4)\r5'), '5');
    await evaluate(term, ctrl('r') + 'max', '4');
    await evaluate(term, UP, '4');
    term.poke();
    await term.gives(['Math.max(3,\n4)', '5', 'Math.max(3,\n4)', '[1,\n2].length']);
    assert.equal(
      readFileSync(file, 'utf8').trim(),
      '4)\rMath.max(3,\n5\n4)\rMath.max(3,\n2].length\r[1,',
    );
  });

  test('shares its history file with plain node', async () => {
    const file = join(scratch({ history: '"second"\n"first"' }), 'history');
    const program = ({ start, data }) => start().setupHistory(data, (error) => report(error));
    const ours = await run(program, { backend, entry, data: file });
    await ours.gives(null);
    await evaluate(ours, UP + UP, "'first'");
    await evaluate(ours, '"ours"', "'ours'");

    const node = await launch([], { env: { NODE_REPL_HISTORY: file }, ready: /^>$/m });
    await evaluate(node, UP, "'ours'");
    await evaluate(node, '"theirs"', "'theirs'");
    node.type(ctrl('d'));
    await node.exited();

    const again = await run(program, { backend, entry, data: file });
    await again.gives(null);
    await evaluate(again, UP, "'theirs'");
    assert.equal(readFileSync(file, 'utf8').trim(), '"theirs"\n"ours"\n"first"\n"second"\n"first"');
  });

  test('takes the options of setupHistory, and checks them', async () => {
    const filePath = join(scratch({ history: '3\n2\n1' }), 'history');
    const program = async ({ start, data: filePath }) => {
      const server = start();
      for (const bad of [7, { filePath, size: -1 }]) await attempt(() => server.setupHistory(bad));
      const onHistoryFileLoaded = () => report(server.history);
      server.setupHistory({
        filePath,
        size: 2,
        removeHistoryDuplicates: true,
        onHistoryFileLoaded,
      });
      server.on(
        'history',
        (history) => (history[0] === '"secret"' && history.shift(), report(history)),
      );
    };
    const term = await run(program, { backend, entry, data: filePath });
    await term.gives({ error: 'ERR_INVALID_ARG_TYPE' }, { error: 'ERR_INVALID_ARG_VALUE' }, [
      '3',
      '2',
    ]);
    assert.deepEqual(await term.enter('2'), ['2', '3']);
    await term.shows(/^2\n>$/m);
    await evaluate(term, '"secret"', "'secret'");
    assert.equal(readFileSync(filePath, 'utf8').trim(), '2\n3');
  });

  test('emits flushHistory once a line is in the file', async () => {
    const program = ({ start, data }) => {
      const server = start();
      const saved = () => report(require('node:fs').readFileSync(data, 'utf8').trim());
      server.setupHistory(data, () => (server.on('flushHistory', saved), report('ready')));
    };
    const term = await run(program, { backend, entry, data: join(scratch(), 'history') });
    await term.gives('ready');
    assert.equal(await term.enter('1 + 1'), '1 + 1');
  });

  test('goes on whatever global its code declares or overwrites', async () => {
    const term = await run(plain, { backend, entry, vi: true, data: { useGlobal: true } });
    await evaluate(term, "const { setTimeout } = require('timers/promises'); 1", '1');
    await evaluate(term, 'class Map {}; let process; 2', '2');
    const all =
      '((g) => Reflect.ownKeys(g).forEach((k) => { try { g[k] = 0 } catch {} }))(globalThis)';
    await evaluate(term, `${all}, 3`, '3');
    term.type('45', ESC);
    await term.until('command mode', () => term.cursor[0] === 3 && term.rows.at(-1) === '> 45');
    term.type('x', ENTER);
    await term.shows(/^4\n>$/m);
    await evaluate(term, `${ctrl('r')}; 1`, /already been declared/);
  });

  test('has vi mode and JavaScript completion', async () => {
    const term = await run(plain, { backend, entry, vi: true });
    await evaluate(term, `1 + 23${ESC}x`, '3');
    await evaluate(term, `Number.MAX_SAFE${TAB}`, '9007199254740991');
  });

  test('stops a loop and an await at Ctrl-C', async () => {
    const data = { breakEvalOnSigint: true };
    const term = await run(plain, { backend, entry, data });
    const waits = [
      'report(0); while (true) {}',
      'void setImmediate(report, 1); await new Promise(() => {})',
    ];
    for (const [index, wait] of waits.entries()) {
      await term.prompts();
      term.type(wait, ENTER);
      await term.gives(index);
      term.type(ctrl('c'));
      await term.until('the error', () => term.text.split('was interrupted').length === index + 2);
    }
    await evaluate(term, '1 + 1', '2');
  });

  test('lends the terminal to a LineEditor in the code that it evaluates', async () => {
    const term = await run(plain, { backend, entry, data: { useGlobal: true } });
    for (const call of ['await makeEditor().read', 'makeEditor().readSync']) {
      await term.prompts();
      term.type(`${call}('name: ')`, ENTER);
      await term.prompts('name:');
      term.type(call.length, ENTER);
      await term.shows(`'${call.length}'`);
    }
    await evaluate(term, '1 + 1', '2');
  });

  test('works on a dumb terminal', async () => {
    const term = await run(plain, { backend, entry, env: { TERM: 'dumb' } });
    await evaluate(term, 'await 1', '1');
    await evaluate(term, `2${ctrl('a')}1`, '12');
  });
});
