// A terminal whose echo is off shows nothing that is typed, and a masked line reaches no callback.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { launchModule, runPiped } from '../python/helpers.mjs';
import { argumentsFor, ctrl, ENTER, launch, LIBRARIES, TAB, UP } from '../support/terminal.mjs';

const withoutReports = (term) => term.output.replace(/\x1b\]777;.*?\x07/g, '');

const masked = async () => {
  const seen = [];
  const spy = (result) => (text) => (seen.push(text), result);
  const editor = new (require('readline-native/editor').LineEditor)({
    isComplete: spy(false),
    indent: spy(2),
    highlight: spy(''),
    hint: spy(''),
    status: spy(''),
    completer: spy([]),
    continueOnBackslash: true,
    history: { filter: spy(true) },
  });
  const line = await editor.read('> ', { mask: true });
  if (process.stdin.isTTY) report([line, seen, editor.backend]);
  else console.log(JSON.stringify([line, seen]));
  editor.close();
};

for (const backend of [...LIBRARIES, 'node']) {
  describe(`secrets on ${backend}`, () => {
    test('LineEditor shows and records nothing while echo is off', async () => {
      const term = await launch(
        async () => {
          const stty = (mode) =>
            require('node:child_process').execSync(`stty ${mode}`, { stdio: [0] });
          const editor = makeEditor({ highlight: (text) => text, hint: (text) => text && 'hint' });
          stty('-echo');
          report(await editor.read('secret: '));
          report(editor.readSync('again: '));
          stty('echo');
          console.log();
          await echo(editor);
        },
        { backend },
      );
      term.type('hunter3', '\x7f2', ENTER);
      await term.gives('hunter2');
      await term.shows('again:');
      term.type('unter', ctrl('a'), 'h', ENTER);
      await term.gives('hunter');
      assert.equal(await term.enter(UP, 'shown'), 'shown');
      assert.match(term.text, /> shown/);
      assert.doesNotMatch(withoutReports(term), /unter|\*/);
    });

    test('the Python module shows nothing while echo is off', async () => {
      const term = await launchModule(
        async (readline) => {
          require('node:child_process').execSync('stty -echo', { stdio: [0] });
          report(await readline.input('secret: '));
        },
        { backend },
      );
      term.type('hunter2', ENTER);
      await term.gives('hunter2');
      assert.doesNotMatch(withoutReports(term), /unter/);
    });

    test('a terminal that is merely raw still shows the text', async () => {
      const term = await launch(() => (process.stdin.setRawMode(true), echo(makeEditor())), {
        backend,
      });
      term.type('shown');
      await term.shows('> shown');
    });

    test('a masked line reaches no callback on a terminal', async () => {
      const term = await launch(masked, { backend });
      assert.deepEqual(await term.enter('pa(s', TAB, 's\\'), ['pa(s\ts\\', [], backend]);
    });
  });
}

test('a masked line reaches no callback on a pipe', async () => {
  const { stdout } = await runPiped(process.execPath, argumentsFor(masked), {
    stdin: 'pa(ss\\\nnext\n',
  });
  assert.deepEqual(JSON.parse(stdout.slice(2)), ['pa(ss\\', []]);
});
