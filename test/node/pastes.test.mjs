// A program gets the bytes that were pasted, and each question is drawn before it is answered.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ENTER, onBothLibraries, paste, TAB } from '../support/terminal.mjs';
import { compare, evaluate, run } from './helpers.mjs';

const twoQuestions = ({ open }) => {
  const rl = open();
  rl.question('one? ', (first) => {
    report(first);
    rl.question('two? ', (second) => (report(second), rl.close()));
  });
};

onBothLibraries('pastes in a drop-in', (backend) => {
  test('a final newline does not answer the next question', async () => {
    const term = await run(twoQuestions, { backend });
    term.type(paste('abc\n'), ENTER);
    await term.gives('abc');
    await term.is(['one? abc', 'two?']);
    term.type('def', ENTER);
    await term.gives('def');
  });

  test('each pasted line stands under the question that it answers', async () => {
    const term = await run(twoQuestions, { backend });
    term.type(paste('abc\ndef\n'), ENTER);
    await term.gives('abc', 'def');
    await term.is(['one? abc', 'two? def']);
  });

  test('a marked paste keeps its tabs, even the last', async () => {
    const program = ({ loop }) => loop({ completer: (line) => [[`${line}!`], line] }, ['line']);
    const term = await run(program, { backend });
    assert.deepEqual(await term.enter(paste('\ta\tb\t')), ['line', '\ta\tb\t']);
  });

  test('a REPL keeps the tab of a paste with no markers', async () => {
    const term = await run(({ start }) => start({ useColors: false }), { backend, entry: '/repl' });
    await term.prompts();
    term.type('String("name\tage")', ENTER);
    await term.shows("'name\\tage'");
    await evaluate(term, `Math.SQRT1${TAB}`, String(Math.SQRT1_2));
  });

  for (const [how, startChild] of Object.entries({
    execSync: ({ execSync }, command) => report(String(execSync(command, { stdio: [0] }))),
    spawn: ({ spawn }, command) =>
      spawn('sh', ['-c', command], { stdio: [0] }).stdout.on('data', (text) => report(`${text}`)),
  })) {
    test(`paste markers are off while a child of ${how} reads`, async () => {
      const program = ({ loop, data }) => {
        // A program may have taken the functions long before the prompt.
        const children = { ...require('node:child_process') };
        const command = 'echo child >/dev/tty; head -c 3';
        onPoke(() => (process.stdin.pause(), eval(data)(children, command)));
        setInterval(() => {}, 1000);
        loop({}, ['line']);
      };
      const term = await run(program, { backend, data: String(startChild) });
      await term.until('paste mode', () => term.bracketedPaste);
      term.poke();
      await term.shows('child');
      assert.equal(term.bracketedPaste, false);
      term.type('tok');
      await term.gives('tok');
      await term.until('paste mode again', () => term.bracketedPaste);
    });
  }
});

test('a Tab with more input in its chunk is text, and a last one completes', () => {
  const program = ({ loop }) => loop({ completer: (line) => [[`${line}!`], line] }, ['line']);
  return compare(program, ['name\tage\r', '\t\tx\r', 'a\t', '\r'], {
    drawsAlike: false,
    includes: [
      ['line', 'name\tage'],
      ['line', 'a!'],
    ],
  });
});
