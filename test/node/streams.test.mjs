// Which streams the library serves, and that Node's Interface takes the rest.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { connect } from 'node:net';
import { join } from 'node:path';
import { test } from 'node:test';
import { ctrl, ENTER, ESC, onBothLibraries, scratch } from '../support/terminal.mjs';
import { piped, run, withSubject } from './helpers.mjs';

async function client(t, path) {
  const socket = connect(path).setEncoding('utf8');
  t.after(() => socket.destroy());
  let received = '';
  socket.on('data', (text) => (received += text));
  socket.receives = async (text) => {
    while (!received.includes(text)) await once(socket, 'data');
  };
  await socket.receives('> ');
  return socket;
}

onBothLibraries('streams', (backend) => {
  test('a socket is served, a second one goes to Node, and a third takes over', async (t) => {
    const program = ({ module, data }) => {
      const serve = (socket) => {
        const rl = module.createInterface({ input: socket, output: socket, terminal: true });
        rl.on('line', (line) => (report([rl.backend, line]), rl.closed || rl.prompt()));
        rl.on('close', () => report('closed')).prompt();
        socket.on('error', () => {});
      };
      require('node:net')
        .createServer(serve)
        .listen(data, () => console.log('listening'));
    };
    const path = join(scratch(), 'socket');
    const term = await run(program, { backend, vi: true, data: path });
    const first = await client(t, path);
    const second = await client(t, path);
    first.write('abc');
    await first.receives('abc');
    second.write(`x${ctrl('u')}abc\r`);
    await term.gives(['node', 'abc']);
    first.end(`${ESC}0x\rrest`);
    await term.gives([backend, 'bc'], [backend, 'rest'], 'closed');
    (await client(t, path)).write(`xy${ESC}x\r`);
    await term.gives([backend, 'x']);
    assert.deepEqual(term.rows, ['listening']);
  });

  test('the next client gets the library after one has reset its connection', async (t) => {
    const program = ({ module }) => {
      const server = require('node:net').createServer((socket) => {
        const rl = module.createInterface({ input: socket, output: socket, terminal: true });
        rl.on('error', () => {}).on('line', (line) => report([rl.backend, line]));
        socket.on('close', () => report('gone'));
        rl.prompt();
      });
      server.listen(0, '127.0.0.1', () => report(server.address().port));
    };
    const term = await run(program, { backend, ready: false });
    const address = { host: '127.0.0.1', port: await term.next() };
    (await client(t, address)).resetAndDestroy();
    await term.gives('gone');
    (await client(t, address)).write(`ba${ctrl('t')}\r`);
    await term.gives([backend, 'ab']);
  });

  test('the end of input waits for the lines of a paste', () => {
    const program = ({ open }) => {
      const input = new (require('node:stream').PassThrough)();
      open({ input, output: undefined, terminal: true }).on('line', console.log);
      input.end('\x1b[200~a\rb\x1b[201~c\x1b');
    };
    assert.equal(piped(withSubject(program), '', { backend }).stdout, 'a\nbc\n');
  });

  test('a second Interface on the terminal, and one in a Worker, go to Node', async () => {
    const program = ({ open, module }) => {
      const first = open();
      const second = module.createInterface(process.stdin, process.stdout);
      first.close();
      const source = `
        const input = new (require('node:stream').PassThrough)();
        const rl = require('readline-native').createInterface({ input, terminal: true });
        rl.on('line', (line) => require('node:worker_threads').parentPort.postMessage([rl.backend, line]));
        input.end('ab\\x7fc\\r');`;
      new (require('node:worker_threads').Worker)(source, { eval: true }).on(
        'message',
        (message) => {
          report(message);
          process.stdin.setRawMode(true).resume();
          second.question('> ', (line) => report([second.backend, line]));
        },
      );
    };
    const term = await run(program, { backend });
    await term.gives(['node', 'ac']);
    assert.deepEqual(await term.enter('x'), ['node', 'x']);
  });

  test("a pipe gets Node's own output, even if it is called a terminal", () => {
    const program = async ({ module, data }) => {
      const rl = module.createInterface({
        input: process.stdin,
        output: process.stdout,
        terminal: data,
      });
      rl.prompt();
      console.error(rl.backend ?? 'node', rl.editor?.backend ?? 'node');
      for await (const line of rl) console.log(JSON.stringify(line));
    };
    for (const data of [undefined, true]) {
      const [expected, actual] = [true, false].map((own) =>
        piped(withSubject(program, { own, data }), 'x\ty\n\nlast', { backend }),
      );
      assert.match(expected.stdout, /"x\\ty"\n""\n"last"/);
      assert.deepEqual([actual.stdout, actual.stderr], [expected.stdout, 'node node\n']);
    }
  });
});

test('with no library Node edits, and a call that needs one says what to install', async () => {
  const program = ({ loop }) => {
    const { editor } = loop({}, ['line']);
    try {
      editor.bind('\\C-x', 'undo');
    } catch ({ code, message }) {
      report([code, message.includes('apt install')]);
    }
  };
  const env = { READLINE_NATIVE_LIBRARY: '/nonexistent', EXPECTED_BACKEND: 'node' };
  const term = await run(program, { env });
  await term.gives(['ERR_NO_LIBRARY', true]);
  term.type('x', ctrl('u'), 'abc', ENTER);
  await term.gives(['line', 'abc']);
});

test('a backend that cannot be had is an error, before the terminal is touched', async () => {
  const program = async ({ open }) => {
    await attempt(() => open());
    report(Boolean(process.stdin.isRaw));
  };
  const env = { READLINE_NATIVE_LIBRARY: '/nonexistent' };
  for (const [backend, error] of [
    ['readline', 'ERR_NO_LIBRARY'],
    ['emacs', 'ERR_INVALID_ARG_VALUE'],
  ]) {
    const term = await run(program, { backend, env, ready: false });
    await term.gives({ error }, false);
  }
});
