// Saves V8's compiled form of dist/bundle.js, after a short edit has shown which functions a prompt
// needs. lib/loader/code-cache.ts loads it.
import { readdirSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Duplex } from 'node:stream';
import { setImmediate as turn } from 'node:timers/promises';

const dist = new URL('../dist/', import.meta.url);
for (const name of readdirSync(dist).filter((each) => each.endsWith('.cache'))) {
  rmSync(new URL(name, dist), { force: true });
}

for (const name of Object.keys(process.env)) {
  if (/^READLINE_NATIVE_(?!PREBUILD)/.test(name)) delete process.env[name];
}
process.env.READLINE_NATIVE_RC = '/dev/null';
process.env.READLINE_NATIVE_OPTIONS = '';
process.env.INPUTRC = process.env.EDITRC = '/dev/null';
process.env.TERM = 'xterm';

const { entry, saveCache } = createRequire(dist)('./load.js');
const stream = new Duplex({ read() {}, write: (_chunk, _encoding, done) => done() });
const streams = { input: stream, output: stream, terminal: true };

const rl = entry('readline').createInterface({ ...streams, completer: () => [['ab', 'ac'], 'a'] });
rl.prompt();
for (const keys of ['a', '\t', '\r']) {
  stream.push(keys);
  await turn();
}
rl.close();

const editor = new (entry('editor').LineEditor)({ ...streams, history: { file: '/dev/null' } });
editor.read('> ');
editor.close();
saveCache();
