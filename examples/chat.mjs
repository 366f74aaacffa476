// A chat prompt: the answer streams in, word by word, while the next message is being typed.
import { setTimeout as pause } from 'node:timers/promises';
import { LineEditor, words } from 'readline-native/editor';

const editor = new LineEditor({
  name: 'chat',
  completer: words(['@clock', '@echo']),
  completion: { wordBreaks: ' ', fallback: false },
});

async function answer(message) {
  const text = message.startsWith('@clock')
    ? new Date().toLocaleTimeString()
    : JSON.stringify(message);
  for (const piece of ['<echo>', ...text.split(' ').map((word) => ` ${word}`), '\n']) {
    await pause(120);
    if (!editor.closed) editor.write(piece);
  }
}

let answering = Promise.resolve();
for await (const message of editor.lines('you> ')) {
  if (message !== '') answering = answering.then(() => answer(message));
}
await answering;
editor.close();
