// A user's program: reads a line through each entry point. It is copied beside an install.
import { createRequire } from 'node:module';

const [loader] = process.argv.slice(2);
const require = createRequire(import.meta.url);
const load = async (name) => (loader === 'import' ? import(name) : require(name));
const streams = { input: process.stdin, output: process.stdout };
const show = (backend, line) => console.log(`${backend} gave ${line}`);

async function ask(name, prompt) {
  const reader = (await load(name)).createInterface(streams);
  reader.setPrompt(prompt);
  reader.prompt();
  show(reader.backend, await new Promise((resolve) => reader.once('line', resolve)));
  reader.close();
}

await ask('readline-native', 'readline> ');
await ask('readline-native/promises', 'promises> ');

const editor = new (await load('readline-native/editor')).LineEditor();
show(editor.backend, await editor.read('editor> '));
editor.close();

const file = new (await load('readline-native/history')).HistoryFile(`${process.env.HOME}/saved`);
file.append('kept');
show('history', file.load());

const python = await load('readline-native/python');
show(python.backend, await python.input('python> '));

await load('readline-native/register');
await ask('node:readline', 'register> ');

const server = (await load('readline-native/repl')).start({ prompt: 'repl> ' });
server.context.show = (line) => show(server.backend, line);
