import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { describe, test } from 'node:test';
import {
  ctrl,
  ENTER,
  launch,
  LEFT,
  meta,
  onBothLibraries,
  scratch,
  TAB,
} from '../support/terminal.mjs';

const offering = ({ candidates, ...options }) =>
  echo(makeEditor({ completer: () => candidates, ...options }));

onBothLibraries('completion', (backend) => {
  const isGnu = backend === 'readline';
  /** GNU readline lists only after a Tab that has changed nothing. */
  const TO_LIST = isGnu ? TAB + TAB : TAB;

  test('a completer gets the word, the line and JavaScript indexes', async () => {
    const program = () => {
      const completer = ({ word, line, start, end }) => (
        report({ word, line, start, end }),
        ['漢字', '漢字', 'other']
      );
      echo(makeEditor({ completer }));
    };
    const term = await launch(program, { backend });
    assert.deepEqual(await term.enter('😀 漢!', LEFT, TAB), {
      word: '漢',
      line: '😀 漢!',
      start: 3,
      end: 4,
    });
    await term.gives('😀 漢字!');
  });

  test('the common prefix goes in, and a further Tab lists without duplicates', async () => {
    const term = await launch(offering, {
      backend,
      data: { candidates: ['settle', 'set', 'setup', 'set', 'x'] },
    });
    term.type('s', TAB);
    await term.is(['> set']);
    term.type(TO_LIST);
    await term.is(['> set', 'set     settle  setup', '> set'], [5, 2]);
  });

  test('a completer can name the text to replace and what replaces it', async () => {
    const candidates = { candidates: ['$black', '$blue'], start: 0, substitute: '$bl?' };
    const term = await launch(offering, { backend, data: { candidates } });
    assert.equal(await term.enter('puts b', TAB), '$bl?');
  });

  test('a completer that fails ends the read, and the text can be reopened', async () => {
    const program = async () => {
      const editor = makeEditor();
      for (const completer of [
        () => null.x,
        async () => Promise.reject(new Error('late')),
        () => 7,
        () => ['a\0'],
      ]) {
        await editor.read('> ', { completer }).catch((error) => report(error.code ?? error.name));
        report(await editor.reopen());
      }
    };
    const term = await launch(program, { backend });
    for (const failure of [
      'TypeError',
      'Error',
      'ERR_INVALID_RETURN_VALUE',
      'ERR_INVALID_RETURN_VALUE',
    ]) {
      await term.prompts();
      term.type('kept', TAB);
      await term.gives(failure);
      await term.prompts('> kept');
      term.type('!', ENTER);
      await term.gives('kept!');
    }
  });

  test('completers chain, with file names as a fallback that can be switched off', async () => {
    const program = async (folder) => {
      const { chain, commands, phrases, words } = require('readline-native/editor');
      process.chdir(folder);
      const list = ['git commit'];
      const completer = chain(commands(['help']), async () => [], phrases(list), words(['word']));
      list.push('git push', 'git pull --rebase');
      await echo(makeEditor({ completer }));
      await echo(makeEditor({ completion: { fallback: false } }));
    };
    const term = await launch(program, { backend, data: scratch({ 'notes.txt': '' }) });
    assert.equal(await term.enter('h', TAB, 'h', TAB), 'help h');
    assert.equal(await term.enter('g', TAB, 'c', TAB), 'git commit ');
    assert.equal(await term.enter('git pul', TAB, TAB), 'git pull --rebase ');
    assert.equal(await term.enter('w', TAB, 'n', TAB), 'word notes.txt ');
    assert.equal(await term.enter(ctrl('d'), 'n', TAB), null);
    await term.gives('n');
  });

  test('file names with spaces, quotes, ~ and directories', async () => {
    const home = scratch({ 'my docs/a file.txt': '', 'my docs/a fine day': '', "it's": '' });
    const program = () => {
      process.chdir(process.env.HOME);
      echo(makeEditor({ completer: require('readline-native/editor').fileNames() }));
    };
    const term = await launch(program, { backend, home });
    assert.equal(await term.enter('cat m', TAB, TAB, 'l', TAB), 'cat my\\ docs/a\\ file.txt ');
    assert.equal(await term.enter('cat "my d', TAB, 'a fin', TAB), 'cat "my docs/a fine day" ');
    assert.equal(await term.enter('cat ~', TAB, 'i', TAB), "cat ~/it\\'s ");
    assert.equal(
      await term.enter('"my docs/a', meta('*')),
      'my\\ docs/a\\ file.txt my\\ docs/a\\ fine\\ day ',
    );
    term.type('my', TAB, TAB, TO_LIST);
    await term.shows('\na file.txt  a fine day\n');
  });

  test('a quote in a file name is quoted once, however many Tabs it takes', async () => {
    const program = (folder) => {
      process.chdir(folder);
      echo(makeEditor({ completer: require('readline-native/editor').fileNames() }));
    };
    const data = scratch({ "Bob's notes": '', "Bob's photo": '' });
    const term = await launch(program, { backend, data });
    const line = await term.enter("'Bo", TAB, 'n', TAB);
    assert.equal(String(execFileSync('bash', ['-c', `printf '[%s]' ${line}`])), "[Bob's notes]");
  });

  test('word breaks, special prefixes and what is appended', async () => {
    const candidates = ['$path', 'a-b', { value: 'call', append: '(' }];
    const completion = { wordBreaks: ' ,', specialPrefixes: '$', append: ',' };
    const term = await launch(offering, { backend, data: { candidates, completion } });
    assert.equal(await term.enter('x$p', TAB, 'a-', TAB, 'c', TAB), 'x$path,a-b,call(');
  });

  test('cycling starts with the common prefix, and goes both ways', async () => {
    const data = { candidates: ['seta', 'setb'], completion: { style: 'cycle', append: '' } };
    const term = await launch(offering, { backend, data });
    const lines = [];
    for (let tabs = 1; tabs <= 5; tabs++) lines.push(await term.enter('s', TAB.repeat(tabs)));
    assert.deepEqual(lines, ['set', 'seta', 'setb', 'set', 'seta']);
    assert.equal(await term.enter('s', '\x1b[Z'), 'setb');
  });

  test('the settings of inputrc apply', async () => {
    const settings =
      'set show-all-if-ambiguous on\nset completion-ignore-case on\nset print-completions-horizontally on';
    const data = { candidates: ['Alpha1', 'alpha2', 'alpha3'] };
    const term = await launch(offering, {
      backend,
      data,
      inputrc: settings,
      editrc: settings,
      columns: 20,
    });
    term.type('a', TAB);
    // GNU readline lists before it draws the prefix.
    await term.is([isGnu ? '> a' : '> alpha', 'Alpha1  alpha2', 'alpha3', '> alpha']);
    term.type(meta('*'), ENTER);
    await term.gives('Alpha1 alpha2 alpha3 ');
  });

  test('the ready-made completers follow completion-ignore-case', async () => {
    const program = () => {
      const { chain, phrases, words } = require('readline-native/editor');
      echo(makeEditor({ completer: chain(phrases(['DROP TABLE']), words(['SELECT'])) }));
    };
    const setting = 'set completion-ignore-case on';
    const term = await launch(program, { backend, inputrc: setting, editrc: setting });
    assert.equal(await term.enter('sel', TAB), 'SELECT ');
    assert.equal(await term.enter('d', TAB, 't', TAB), 'DROP TABLE ');
  });

  test("the style 'complete' lists at the second Tab, whatever inputrc says", async () => {
    const data = { candidates: ['seta', 'setb'], completion: { style: 'complete' } };
    const setting = 'set show-all-if-ambiguous on';
    const term = await launch(offering, { backend, data, inputrc: setting, editrc: setting });
    term.type('s', TAB, TAB);
    await term.is(['> set', 'seta  setb', '> set']);
  });

  test('the end of input waits for the keys behind an async completer', async () => {
    const program = async () => {
      const input = new (require('node:stream').PassThrough)();
      input.end('a\t!\nb\n');
      await echo(makeEditor({ input, terminal: true, completer: async () => ['ant'] }));
    };
    await (await launch(program, { backend })).gives('ant !', 'b', null);
  });

  test('a long list is asked about and paged, while output goes on', async () => {
    const program = () => {
      const candidates = Array.from(
        { length: 12 },
        (_, i) => `item-number-${String(i).padStart(2, '0')}`,
      );
      onPoke(() => console.log('news'));
      echo(
        makeEditor({ completer: () => candidates, completion: { style: 'list', askAbove: 10 } }),
      );
    };
    const term = await launch(program, { backend, columns: 41, rows: 4 });
    const question = 'Display all 12 possibilities? (y or n)';
    term.type(TAB);
    const first = isGnu ? '>' : '> item-number-';
    await term.is([first, question]);
    term.poke();
    await term.is([first, 'news', question]);
    term.type('n');
    await term.is([first, 'news', ...(isGnu ? [question] : []), '> item-number-']);
    term.type(TAB, 'y');
    await term.shows(/item-number-02 +item-number-08\n--More--$/);
    term.type(ENTER);
    await term.shows(/item-number-03 +item-number-09\n--More--$/);
    term.type(' ');
    await term.shows(/item-number-11\n> item-number-$/);
    term.type(TAB, ctrl('c'));
    await term.gives({ error: 'ERR_INTERRUPTED' });
  });

  test('a question that wraps is erased whole for output', async () => {
    const program = () => {
      onPoke(() => console.log('news'));
      echo(makeEditor({ completer: () => ['a', 'b'], completion: { askAbove: 1 } }));
    };
    const term = await launch(program, { backend, columns: 30 });
    const question = ['Display all 2 possibilities? (', 'y or n)'];
    term.type(meta('?'));
    await term.is(['>', ...question]);
    term.poke();
    await term.is(['>', 'news', ...question]);
  });

  test('descriptions are listed, and control codes in them are text', async () => {
    const candidates = [
      { value: 'get', description: 'read \x1b[31ma key' },
      { value: 'go\x1b[2J' },
    ];
    const term = await launch(offering, {
      backend,
      data: { candidates, completion: { style: 'list' } },
    });
    term.type(TAB);
    await term.is(['> g', 'get      read ^[[31ma key', 'go^[[2J', '> g']);
  });

  test('an async completer is awaited, dropped when stale, and escaped by Ctrl-C', async () => {
    const program = () => {
      let answer;
      onPoke(
        () => answer(['slow']),
        () => (answer(['stale']), report('answered')),
      );
      const completer = ({ signal }) => {
        report('asked');
        signal.addEventListener('abort', () => report('aborted'));
        return new Promise((resolve) => (answer = resolve));
      };
      echo(makeEditor({ completer }));
    };
    const term = await launch(program, { backend });
    term.type('s', TAB);
    await term.gives('asked');
    term.poke();
    await term.is(['> slow'], [7, 0]);
    term.type('s', TAB, 'x');
    await term.gives('asked', 'aborted');
    term.poke();
    await term.gives('answered');
    term.type(ENTER, TAB, ctrl('c'));
    await term.gives('slow sx', 'asked', 'aborted', { error: 'ERR_INTERRUPTED' });
  });
});

test('commonPrefix keeps characters whole', async () => {
  const { commonPrefix } = await import('readline-native/editor');
  assert.deepEqual(
    [['abc', 'abd'], ['x😀', 'x😁'], ['one'], []].map((words) => commonPrefix(words)),
    ['ab', 'x', 'one', ''],
  );
});

describe("GNU readline's own completion", () => {
  const backend = 'readline';
  const FILES = { 'sub/in': '', 'my-file': '', 'a b': '' };

  test('lists and matches file names as inputrc says, as the fallback and from fileNames', async () => {
    const program = ([way, directory]) => {
      const { fileNames } = require('readline-native/editor');
      process.chdir(directory);
      echo(makeEditor({ completer: way === 'fallback' ? undefined : fileNames() }));
    };
    const inputrc = ['colored-stats', 'completion-ignore-case', 'completion-map-case']
      .map((name) => `set ${name} on\n`)
      .join('');
    for (const way of ['fallback', 'fileNames']) {
      const data = [way, scratch(FILES)];
      const term = await launch(program, { backend, data, inputrc, env: { LS_COLORS: 'di=35' } });
      term.type(meta('?'));
      await term.is(['>', 'a b      my-file  sub/', '>']);
      assert.equal(term.cell(18, 1).colour, 5);
      assert.equal(await term.enter('MY_', TAB, 'A', TAB, 's', TAB, TAB), 'my-file a\\ b sub/in ');
    }
  });

  test('colours the prefix in a list below a line that the package draws', async () => {
    const program = () =>
      echo(makeEditor({ completer: () => ['seta', 'setb\u202e'], rightPrompt: 'r' }));
    const inputrc = 'set colored-completion-prefix on';
    const term = await launch(program, { backend, inputrc, columns: 20 });
    term.type('se', meta('?'));
    await term.is(['> se              r', 'seta  setb\\u202e', '> se              r'], [4, 2]);
    assert.deepEqual([term.cell(2, 1).colour, term.cell(3, 1).colour], [5, -1]);
  });

  test('gives up its question when the program changes the line', async () => {
    const program = () => {
      const editor = makeEditor({ completer: () => ['a', 'b'], completion: { askAbove: 1 } });
      onPoke(() => editor.insert('x'));
      echo(editor);
    };
    const term = await launch(program, { backend });
    term.type(meta('?'));
    await term.shows('Display all 2');
    term.poke();
    await term.is(['>', '> x'], [3, 1]);
    term.type('y', ENTER);
    await term.gives('xy');
  });
});
