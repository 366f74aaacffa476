// A chat prompt: messages arrive above the line while it is being edited.
import { LineEditor, words } from 'readline-native/editor';

const editor = new LineEditor({
  name: 'chat',
  completer: words(['@clock', '@echo']),
  completion: { wordBreaks: ' ', fallback: false },
});

const clock = setInterval(() => console.log(`<clock> ${new Date().toLocaleTimeString()}`), 2000);

for await (const message of editor.lines('you> ')) {
  if (message !== '') setTimeout(() => console.log(`<echo> ${JSON.stringify(message)}`), 300);
}
clearInterval(clock);
editor.close();
