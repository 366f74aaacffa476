// What differs between versions of the libraries and between platforms, and must not show.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { libraryFor } from '../support/own-library.mjs';
import {
  BACKSPACE,
  ctrl,
  ENTER,
  ESC,
  launch,
  LEFT,
  meta,
  onBothLibraries,
  paste,
  ROOT,
  scratch,
  TAB,
  UP,
} from '../support/terminal.mjs';

const withOptions = (options) => echo(makeEditor(options));
const notLinux = process.platform !== 'linux' && 'LD_PRELOAD is for Linux';
const preloading = (...files) => ({
  LD_PRELOAD: [process.env.LD_PRELOAD ?? [], files].flat().join(' '),
});

/** Shows each call that would race with another thread's getenv. */
const COUNTER = `
#include <dlfcn.h>
#include <unistd.h>
#define COUNTED(Result, name, parameters, arguments, changes) extern "C" Result name parameters { \\
  if (changes && write(2, "<" #name ">", sizeof #name + 1) < 0) return {}; \\
  return ((Result (*) parameters) dlsym(RTLD_NEXT, #name)) arguments; }
COUNTED(char*, setlocale, (int a, const char* b), (a, b), b)
COUNTED(int, setenv, (const char* a, const char* b, int c), (a, b, c), true)
COUNTED(int, putenv, (char* a), (a), true)
COUNTED(int, unsetenv, (const char* a), (a), true)
`;

onBothLibraries('any version', (backend) => {
  test('the usual keys do the usual thing', async () => {
    const term = await launch(withOptions, { backend });
    assert.equal(await term.enter('one two', ctrl('w')), 'one ');
    assert.equal(await term.enter('one two', ctrl('a'), '\x1b[3;5~'), ' two');
    assert.equal(await term.enter('one two', '\x1b[1;5D', 'X'), 'one Xtwo');
    assert.equal(await term.enter('漢字é ñu', ctrl('a'), meta('u'), meta('c')), '漢字É Ñu');
    assert.equal(await term.enter('łąka', ctrl('a'), meta('u')), 'ŁĄKA');
    await term.prompts();
    assert.ok(term.bracketedPaste);
    assert.equal(await term.enter(paste('a\rb')), 'a\nb');
  });

  test('an inputrc can turn bracketed paste off', async () => {
    const inputrc = 'set enable-bracketed-paste off';
    const term = await launch(withOptions, { backend, inputrc, editrc: null });
    await term.prompts();
    assert.ok(!term.bracketedPaste);
  });

  test('typing on the second row of a text, by key, macro or repeat', async () => {
    const init = '"\\C-t": "\\C-b\\C-ez"';
    const term = await launch(withOptions, { backend, inputrc: init, editrc: init });
    assert.equal(await term.enter('a', ctrl('x'), ENTER, 'b', ctrl('t')), 'a\nbz');
    const long = 'x'.repeat(100);
    assert.equal(await term.enter(long, ctrl('t'), long), `${long}z${long}`);
    const vi = await launch(withOptions, { backend, vi: true, env: { TERM: 'dumb' } });
    assert.equal(await vi.enter(long, ESC, 'Ay', ESC, '.'), `${long}yy`);
  });

  test("Backspace at vi's search prompt takes back a character, and then the prompt", async () => {
    const term = await launch(withOptions, { backend, vi: true });
    for (const line of ['abc', 'abd']) await term.enter(line);
    assert.equal(await term.enter(ESC, '/abd', BACKSPACE, 'c', ENTER), 'abc');
    assert.equal(await term.enter(ESC, '/a', BACKSPACE.repeat(9), 'iok'), 'ok');
  });

  test("a key that means nothing in vi's replace mode does not hang", async () => {
    const term = await launch(withOptions, { backend, vi: true });
    assert.match(await term.enter('abc', ESC, '0R', ctrl('^'), ctrl('a'), 'x'), /x/);
  });

  test('the bell and complaints go to the program, and nothing to its stderr', async () => {
    const program = async () => {
      const editor = makeEditor({ display: { bell: () => report('bell') } });
      await attempt(() => editor.keys.parse('set bell-style loud'));
      await attempt(() => editor.keys.parse('$endif'));
      return echo(editor);
    };
    const term = await launch(program, { backend });
    term.type(ctrl('b'));
    await term.gives(...Array(2).fill({ error: 'ERR_INVALID_ARG_VALUE' }), 'bell');
    await term.is(['>']);
    assert.equal(term.bells, 0);
  });

  test('a read sets no locale and no variable', { skip: notLinux }, async () => {
    const folder = scratch({ 'counter.cc': COUNTER });
    const env = { PATH: process.env.PATH };
    execFileSync('g++', ['-shared', '-fPIC', 'counter.cc', '-o', 'counter.so'], {
      cwd: folder,
      env,
    });
    const program = async () => {
      const editor = makeEditor();
      console.log('\nready');
      await attempt(() => editor.read('> ', { mask: true }));
      return echo(editor);
    };
    const term = await launch(program, {
      backend,
      ready: 'ready',
      env: { ...preloading(join(folder, 'counter.so')), LANG: 'xx_XX.none' },
    });
    for (const line of ['é', '漢', 'ü'])
      assert.equal(await term.enter(line, 'ß', LEFT, ctrl('k')), line);
    const [before, after] = term.output.split('ready');
    assert.match(before, /<setlocale>/);
    assert.doesNotMatch(after, /<\w+>/);
  });

  test('other copies of both libraries in the process do no harm', { skip: notLinux }, async () => {
    const listed = String(
      execFileSync('sh', ['-c', 'ls /lib*/ /usr/lib*/ /usr/lib/*-linux-*/; true']),
    );
    const installed = (name) => new RegExp(`^lib${name}\\.so\\.\\d$`, 'm').exec(listed)[0];
    // Two versions of libedit in one process call each other's functions, which the manual says.
    const files = [libraryFor('editline') ?? installed('edit'), installed('readline')];
    for (const env of [preloading(...files), preloading(...files.toReversed())]) {
      const program = () => echo(makeEditor({ completer: () => ['word'] }));
      const term = await launch(program, { backend, env });
      assert.equal(await term.enter('w', TAB, ctrl('a'), 'a '), 'a word ');
      assert.equal(await term.enter(UP), 'a word ');
      await term.is(['> a word', '> a word', '>']);
    }
  });
});

test("on GNU readline, what is typed at the library's own prompt is not the line", async () => {
  const program = async () => {
    const editor = makeEditor();
    report(editor.library.capabilities.commandPrompt);
    process.on('SIGUSR2', () => report(editor.line.text));
    await attempt(() => editor.read('> '));
    await attempt(() => editor.read('> ', { mask: true }));
  };
  const term = await launch(program, { backend: 'readline' });
  const keys = [meta('p'), ...((await term.next()) ? [meta('x')] : [])];
  term.type('kept');
  for (const key of keys) {
    term.type(key, 'undo');
    await term.shows('undo');
    term.poke();
    await term.gives('kept');
    term.type(ctrl('g'));
    await term.is(['> kept']);
  }
  term.type(ENTER);
  await term.gives('kept');
  assert.equal(await term.enter('a', ...keys, 'b'), 'ab');
});

test('on GNU readline, an operator with a count and no motion leaves the prompt as it was', async () => {
  const term = await launch(withOptions, { backend: 'readline', vi: true });
  term.type('abc', ESC, 'd2');
  await term.shows('(arg: 2)');
  term.type('x', 'A!');
  await term.is(['> abc!']);
});

test('on GNU readline, a count repeats a whole character', async () => {
  const term = await launch(withOptions, { backend: 'readline' });
  assert.equal(await term.enter(meta('3'), '漢'), '漢漢漢');
});

test('capabilities tell what this version of GNU readline has', async () => {
  const term = await launch(() => report(makeEditor().library), {
    backend: 'readline',
    ready: false,
  });
  const { version, capabilities } = await term.next();
  const { activeRegion, searchIgnoreCase, commandPrompt } = capabilities;
  assert.deepEqual(
    [activeRegion, searchIgnoreCase, commandPrompt],
    [8.1, 8.3, 8.3].map((since) => parseFloat(version) >= since),
  );
});

const INPUTRC = String.raw`
set colored-stats on
set completion-ignore-case on
Space: magic-space
this line means nothing
"\e[A": history-search-backward
$if version >= 7.0
"\C-t": "new"
$else
"\C-t": "old"
$endif
$if editing-mode == emacs
Control-g: shell-backward-kill-word
$endif
set keymap emacs-meta
"q": "meta"
set keymap vi-command
"H": vi-insert-beg
`;

test('with no editrc, libedit applies what it can of the inputrc, in silence', async () => {
  const program = () =>
    echo(makeEditor({ completer: require('readline-native/editor').words(['SELECT']) }));
  const term = await launch(program, { backend: 'editline', inputrc: INPUTRC, editrc: null });
  assert.equal(await term.enter('sel', TAB), 'SELECT ');
  assert.equal(await term.enter(ctrl('t'), ' q', meta('q'), ' gone', ctrl('g')), 'new qmeta ');
  assert.equal(await term.enter('S', UP), 'SELECT ');
  await term.is(['> SELECT', '> new qmeta', '> SELECT', '>']);
});

test('--doctor lists what libedit has skipped, and how to get GNU readline', async () => {
  const term = await launch([join(ROOT, 'dist/command.js'), '--doctor'], {
    ...{ backend: 'editline', inputrc: INPUTRC, editrc: null, columns: 300 },
  });
  await term.exited();
  const lines = [...term.text.matchAll(/^skipped: .*\.inputrc: line (\d+)/gm)].map(
    ([, line]) => line,
  );
  assert.deepEqual(lines, ['2', '4', '5']);
  assert.match(term.text, /^cure: .*install GNU readline/m);
  const isDebian = !notLinux && /debian/.test(readFileSync('/etc/os-release', 'utf8'));
  assert.equal(/apt install libreadline8/.test(term.text), isDebian);
  assert.doesNotMatch(term.text, /brew/);
});

test('an editrc may hold an inputrc, and spell Tab as libedit reads it', async () => {
  const editrc = String.raw`set visible-stats on
bind -r ^I
bind \\t rl_complete
bind \\ ed-move-to-beg`;
  const program = () => echo(makeEditor({ completer: () => ['word'] }));
  const term = await launch(program, { backend: 'editline', editrc });
  assert.equal(await term.enter('w', TAB, '\\', 't'), 'tword ');
  await term.is(['> tword', '>']);
});
