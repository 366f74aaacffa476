// A chat prompt: the answer streams in, word by word, while the next message is being typed.
// Try / for the commands, a paste of several lines, ESC during an answer, and F4.
import { setTimeout as pause } from 'node:timers/promises';
import { styleText } from 'node:util';
import { commands, isReadlineError, LineEditor } from 'readline-native/editor';

const pastes = new Map();
let shouts = false;
/** The `AbortController` of the answer that is streaming. */
let streaming;

const editor = new LineEditor({
  name: 'chat',
  placeholder: 'Say something, or / for commands',
  status: () =>
    styleText('gray', streaming ? 'Answering. ESC stops.' : `F4: ${shouts ? 'talk' : 'shout'}`),
  completer: commands([
    { value: '/clock', description: 'tell the time' },
    { value: '/count', description: 'count to 1,000' },
    { value: '/folder', description: 'name this folder, if you allow it' },
  ]),
  completion: { whileTyping: ({ word }) => word.startsWith('/'), fallback: false },
  // The loop below prints each message in its own form.
  eraseWhenDone: true,
  onPaste(text) {
    const lines = text.trimEnd().split('\n').length;
    if (lines < 3) return text;
    const label = `[paste ${pastes.size + 1}: ${lines} lines]`;
    pastes.set(label, text);
    return label;
  },
  onEscape: () => streaming?.abort(),
});
editor.bind({ name: 'f4' }, () => {
  shouts = !shouts;
});

/** Asks at once. A message that is half typed comes back afterwards. */
async function allows(question) {
  try {
    const options = { preempt: true, record: false, completer: null, placeholder: 'y or n' };
    return (await editor.read(question, { ...options, status: null })) === 'y';
  } catch (error) {
    if (isReadlineError(error, 'ERR_INTERRUPTED')) return false;
    throw error;
  }
}

async function replyTo(message) {
  if (message === '/clock') return new Date().toLocaleTimeString();
  if (message === '/count') return Array.from({ length: 1000 }, (_, at) => at + 1).join(' ');
  if (message === '/folder') return (await allows('Allow it? ')) ? process.cwd() : 'Not allowed.';
  const text = message.replace(/\[paste .*?\]/g, (label) => pastes.get(label) ?? label);
  return JSON.stringify(shouts ? text.toUpperCase() : text);
}

async function answer(message) {
  if (editor.closed) return;
  editor.print(`${styleText('bold', 'you:')} ${message}`);
  const reply = await replyTo(message);
  const { signal } = (streaming = new AbortController());
  for (const piece of [styleText('bold', 'bot:'), ...reply.split(' ').map((word) => ` ${word}`)]) {
    if (signal.aborted || editor.closed) break;
    editor.write(piece);
    await pause(120);
  }
  streaming = undefined;
  if (!editor.closed) editor.print(signal.aborted ? ' (stopped)' : '');
}

let answering = Promise.resolve();
for await (const line of editor) {
  const message = line.trim();
  if (message !== '') answering = answering.then(() => answer(message));
}
// At a terminal, Ctrl-D leaves at once. Piped messages all get their answers.
if (!process.stdin.isTTY) await answering;
editor.close();
