import assert from 'node:assert/strict';
import { test } from 'node:test';
import { BACKSPACE, ctrl, ENTER, ESC, LEFT, onBothLibraries, TAB } from '../support/terminal.mjs';
import { run } from './helpers.mjs';

/** Asks for a password in the way that `data` names, then for a plain line on a new Interface. */
const program = async ({ open, module, adopt, ask, data }) => {
  const { Writable } = require('node:stream');
  const { stdin, stdout } = process;
  let muted = false;
  const wrapper = (filter) =>
    new Writable({
      write(chunk, _, done) {
        stdout.write(muted ? filter(String(chunk)) : chunk);
        done();
      },
    });
  const stars = (text) =>
    text
      .replace('Password: ', '\0')
      .replace(/[^\0\r\n]/g, '*')
      .replace('\0', 'Password: ');
  const ways = {
    _writeToOutput: () =>
      Object.assign(open(), { _writeToOutput: (text) => muted || stdout.write(text) }),
    '_writeToOutput with stars': () =>
      Object.assign(open(), { _writeToOutput: (text) => stdout.write(stars(text)) }),
    'a subclass': () => {
      class Quiet extends module.Interface {
        _writeToOutput(text) {
          if (!muted) super._writeToOutput(text);
        }
      }
      return adopt(new Quiet(stdin, stdout));
    },
    'a muted stream': () => open({ output: wrapper(() => ''), terminal: true }),
    'a stream that lets escape codes through': () =>
      open({
        output: wrapper((text) => (text[0] === '\x1b' ? text : stars(text))),
        terminal: true,
      }),
    'no output': () => {
      const rl = open({ output: undefined, terminal: true });
      stdout.write('Password: ');
      return rl;
    },
  };
  const later = {
    '_writeToOutput, set after the question': (rl) => (rl._writeToOutput = () => {}),
    'output replaced': (rl) => (rl.output = wrapper(() => '')),
    'stdout.write replaced': () => (stdout.write = () => true),
  };
  const rl = (ways[data] ?? open)();
  const answer = ask(rl, 'Password: ');
  muted = true;
  later[data]?.(rl);
  // A program that gives up unmutes first, and Node then writes only a newline.
  rl.on('SIGINT', () => ((muted = false), rl.clearLine(0), (muted = true), report('cleared')));
  report(await answer);
  delete stdout.write;
  rl.close();
  stdout.write('\r\n');
  report(await ask(open(), '> '));
};

const WAYS = [
  '_writeToOutput',
  '_writeToOutput with stars',
  '_writeToOutput, set after the question',
  'a subclass',
  'a muted stream',
  'a stream that lets escape codes through',
  'no output',
  'output replaced',
  'stdout.write replaced',
];

const SECRET = /[QZJ]/;

/** All that was ever written, but for reports and the erasing sequences that end in J. */
const shown = (term) => term.output.replace(/\x1b\]777;.*?\x07|\x1b\[\d*J/g, '');

onBothLibraries('a password', (backend) => {
  for (const way of WAYS) {
    test(`is neither shown nor yanked back, hidden by ${way}`, async () => {
      const term = await run(program, { backend, data: way });
      term.type('QZJ'.repeat(40), ctrl('c'));
      await term.gives('cleared');
      term.resize(60);
      term.type(
        'QQ',
        ctrl('u'),
        'QZx',
        BACKSPACE,
        'J',
        LEFT,
        'Q',
        ctrl('l'),
        ctrl('e'),
        TAB,
        ENTER,
      );
      await term.gives('QZQJ\t');
      assert.equal(await term.enter(ctrl('y'), 'ok'), 'ok');
      assert.doesNotMatch(shown(term), SECRET);
    });
  }

  test('goes to no external editor', async () => {
    const term = await run(program, { backend, data: '_writeToOutput', env: { VISUAL: 'cat' } });
    term.type('QZJ', ctrl('x'), ctrl('e'), ENTER);
    await term.gives('QZJ');
    assert.doesNotMatch(shown(term), SECRET);
  });

  test("does not come back by vi's p or .", async () => {
    const term = await run(program, { backend, vi: true, data: 'a muted stream' });
    term.type('QQ', ESC, '0DiQZJ', ENTER);
    await term.gives('QZJ');
    assert.doesNotMatch(await term.enter('a', ESC, 'p.'), SECRET);
  });

  test('stays hidden by _refreshLine when a LineEditor has had a turn', async () => {
    const masking = ({ loop }) => {
      const rl = loop({}, ['line']);
      rl._refreshLine = () => process.stdout.write(`\r\x1b[K> ${'*'.repeat(rl.line.length)}`);
      Object.assign(rl, { line: 'QZJ', cursor: 3 }).prompt(true);
      onPoke(() => attempt(() => makeEditor().read('inner: ')));
      report('ready');
    };
    const term = await run(masking, { backend });
    await term.gives('ready');
    term.poke();
    await term.prompts('inner:');
    term.type(ENTER);
    await term.is(['inner:', '> ***']);
    term.type(BACKSPACE, ENTER);
    await term.gives('', ['line', 'QZ']);
    assert.doesNotMatch(shown(term), SECRET);
  });

  test('gets a star for each character', async () => {
    const term = await run(program, { backend, data: 'a stream that lets escape codes through' });
    term.type('QZJ');
    await term.is(['Password: ***'], [13, 0]);
    term.type(BACKSPACE);
    await term.is(['Password: **'], [12, 0]);
  });

  for (const event of ['data', 'keypress']) {
    test(`that a ${event} listener paints over is not drawn again`, async () => {
      const painting = async ({ open, ask, data }) => {
        const rl = open();
        const paint = () =>
          rl.line && process.stdout.write(`\r\x1b[KPassword: ${'*'.repeat(rl.line.length)}`);
        process.stdin.on(data, paint);
        report(await ask(rl, 'Log in\nPassword: '));
        process.stdin.off(data, paint);
        rl.close();
        report(await ask(open(), '> '));
      };
      const term = await run(painting, { backend, data: event });
      term.type('QQ', ctrl('u'), 'QZJ');
      await term.shows('Password: ***');
      term.type(ENTER);
      await term.gives('QZJ');
      assert.equal(await term.enter(ctrl('y'), 'ok'), 'ok');
      assert.doesNotMatch(term.text, SECRET);
    });
  }

  test('after a prompt that conceals it stays concealed', async () => {
    const term = await run(({ loop }) => loop({ prompt: 'Log in\nPassword: \x1b[8m' }, ['line']), {
      backend,
    });
    term.type('QZJx', BACKSPACE, ENTER);
    await term.gives(['line', 'QZJ']);
    await term.is(['Log in', 'Password: QZJ', 'Log in', 'Password:']);
    const row = term.emulator.buffer.active.getLine(1);
    assert.deepEqual(
      [10, 11, 12].map((x) => Boolean(row.getCell(x).isInvisible())),
      [true, true, true],
    );
  });
});
