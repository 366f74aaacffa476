// A server whose clients each have a LineEditor. It prints the microseconds for one client's key,
// and the kilobytes that each idle client adds.
const { once } = require('node:events');
const { connect, createServer } = require('node:net');
const { LineEditor } = require('../../dist/editor.js');

const used = () => (
  globalThis.gc(),
  process.memoryUsage().heapUsed + process.memoryUsage().external
);

(async () => {
  const server = createServer({ noDelay: true }, (socket) => {
    const editor = new LineEditor({ input: socket, output: socket, terminal: true });
    (async () => {
      for await (const line of editor.lines()) editor.print(line);
    })();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const count = Number(process.argv[2]);
  const before = used();
  let client;
  for (let each = 0; each < count; each++) {
    client = connect({ port: server.address().port, host: '127.0.0.1', noDelay: true });
    await once(client, 'data');
  }
  const memory = (used() - before) / count / 1000;
  const times = [];
  for (let key = 0; key < 3000; key++) {
    const start = performance.now();
    client.write(key % 2 === 0 ? 'z' : '\x7f');
    await once(client, 'data');
    times.push(performance.now() - start);
  }
  console.log(`[${times.sort((a, b) => a - b)[times.length >> 1] * 1000} ${memory}]`);
})();
