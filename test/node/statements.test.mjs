// The command evaluates what was written.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { inspect } from 'node:util';
import { ctrl, ENTER, launch, LEFT, onBothLibraries, paste, ROOT } from '../support/terminal.mjs';
import { evaluate, piped } from './helpers.mjs';

const COMMAND = join(ROOT, 'dist/command.js');
const start = ({ flags = [], ...options }) =>
  launch([...flags, COMMAND], { ...options, ready: /^>$/m });

/** Pastes a text, and returns the rows that it prints, without the details of syntax errors. */
async function resultsOf(term, text) {
  await term.prompts();
  const [, first] = term.cursor;
  term.type(paste(`${text}\n'the' + 'end'`), ENTER);
  await term.until(`the end of ${text}`, () => {
    const rows = term.rows.slice(first);
    return rows.at(-2) === "'theend'" && rows.at(-1) === '>';
  });
  const rows = term.rows.slice(first, -2);
  const printed = rows.slice(rows.findLastIndex((row) => row.endsWith("'the' + 'end'")) + 1);
  return printed
    .join('\n')
    .replace(/Uncaught:?\n[^]*?SyntaxError.*|Uncaught SyntaxError.*/g, 'SyntaxError')
    .split('\n');
}

/** Sends each line in a write of its own, once the one before has been used. */
async function sendLines(term, lines, wrap = (line) => line) {
  await term.prompts();
  for (const line of lines) {
    const [, row] = term.cursor;
    term.type(wrap(line), ENTER);
    await term.until(`the row after ${line}`, () => term.cursor[1] > row);
  }
}

/** Each sets `r`, and must give it the value that it has in a file. */
const AS_IN_A_FILE = [
  'r = "a"\n  + "b";',
  'r = 9\n- 1\n// why\n\n- 2',
  'g = 2; r = 8\n/ 2 /g',
  'r = String\n(1)',
  'r = [[7]]\n[0]\n/* why\n*/\n[0]',
  'r = String.raw\n`a`',
  'r = "length"\nin []',
  'r = []\ninstanceof Array',
  'r = [1]\n/* why */\n.map((n) => n + 1)',
  'r = { save: (n) => n }\n.save(3)',
  'r = { exit: 4 }\n  .exit',
  'r = [{ help: 5 }\n.help\n]',
  'r = 0\ndo r++\nwhile (r < 3)',
  'outer:\nfor (r = 0; ; r++)\n  if (r > 1)\n    break outer',
  'if (false) r = 1\n// why\nelse\nr = 2',
  'try { r = 1 }\ncatch {}\nfinally { r = 2 }',
  'r = 1; g = 1\ng\n++\nr',
  'r = `a\n.exit\n.break\n${1\n+ 1}`',
  'r = 1 /*\n.exit\n*/ + 1',
  'r = "a\\\n.exit"',
  'if (true) /[`(]/.test("")\nr = 6',
  // Only V8 accepts an assignment to a call.
  'r = function () {\n  String() = 1\n}\n  .length\n  + 1',
];

onBothLibraries('the statements of the command', (backend) => {
  test('a text means what it means in a file', async () => {
    const term = await start({ backend });
    for (const text of AS_IN_A_FILE) {
      const code = `${text}\nJSON.stringify(r)`;
      const expected = piped(['-p', code]).stdout.trim();
      const results = await resultsOf(term, code);
      assert.equal(results.at(-1), inspect(expected), text);
      assert.doesNotMatch(results.join('\n'), /Error|Invalid/, text);
    }
  });

  test('objects, await and dot commands are read as in the REPL of node', async () => {
    const term = await start({ backend });
    for (const [text, ...expected] of [
      ['{ a: 1,\nb: 2 }\n[3]', '{ a: 1, b: 2 }', '[ 3 ]'],
      ['{ a: 1, b: 2 }\n  .b', '2'],
      ['{ let a = 1\na + 1 }', '2'],
      ['await 1\n+ await\n2\nawait /`/.source', '3', "'`'"],
      ['1\n.break\n2', '1', '2'],
      [".nothing it's\n2", 'Invalid REPL keyword', '2'],
    ])
      assert.deepEqual(await resultsOf(term, text), expected, text);
    term.type(paste('import {\n  join\n} from "node:path"'), ENTER);
    await term.shows('Cannot use import statement');
    await evaluate(term, '1', '1');
    assert.equal(term.text.split('SyntaxError').length, 2);
  });

  test('an error in a paste takes its own statement, and no other', async () => {
    const term = await start({ backend });
    for (const wrong of [
      'foo(1 2',
      '1 +* 2',
      '"open',
      '/open',
      '@',
      '}',
      'break',
      '1++',
      'function f() {\n1 +* 2\nconsole.log("ran")\n}',
      'function f() {\n  foo(1 2\n  console.log("ran")',
    ]) {
      const results = await resultsOf(term, `10;\n${wrong}\n20`);
      const values = results.filter((row) => /^(?:\d+|ran|.*SyntaxError.*)$/.test(row));
      assert.deepEqual(values, ['10', 'SyntaxError', '20'], wrong);
    }
  });

  test('wrong code shows its error, and unfinished code asks for more', async () => {
    const term = await start({ backend });
    for (const wrong of [
      'foo(1 2',
      '[1, }',
      'if (1) { 1 +* 2',
      '"open',
      'break',
      'throw',
      'try {} 1',
    ])
      await evaluate(term, wrong, /SyntaxError/);
    for (const [first, second] of [
      ['Math.abs(1', ')'],
      ['{ a: 1, b:', '2 }.a'],
      ['try { 1 }', 'catch {}'],
      ['await', '1'],
      ['const one', '= 1; one'],
      ['1 /*', '*/'],
      ['+"\\', '1"'],
      ['(() => { if (0) String() = 1; return Math.abs(1', ') })()'],
    ])
      await evaluate(term, `${first}\r${second}`, '1');
  });

  test('syntax that only V8 knows, and deep nesting, are evaluated', async () => {
    const term = await start({ backend, flags: ['--allow-natives-syntax'] });
    await evaluate(term, '[\r%IsSmi(1),\r2]', '[ true, 2 ]');
    assert.deepEqual(await resultsOf(term, `0${'\n+1'.repeat(20_000)}\n2`), ['20000', '2']);
    term.type(paste(`${'['.repeat(50_000)}${']'.repeat(50_000)}`), ENTER);
    await term.shows(/RangeError[^]*^>$/m);
    term.type('6 * 7', ENTER);
    await term.shows(/^42\n>$/m);
  });

  test('a long paste with no markers is cut where each statement ends', async () => {
    const term = await start({ backend });
    term.type(`${'1 +\r'.repeat(600)}1\r[\r${'  1,\r'.repeat(600)}].length\r`);
    await term.shows(/^601\n> \[$[^]*^600\n>$/m);
  });

  test('.break, .clear and .exit give up a draft, but are text in a template', async () => {
    const term = await start({ backend });
    await evaluate(term, 'function f() {\rf\r.break\r1', '1');
    await evaluate(term, '1 +\r.clear\r2', '2');
    await evaluate(term, '`\r.exit\r`', "'\\n.exit\\n'");
    assert.doesNotMatch(term.text, /Error/);
    term.type('[a\r.exit\r');
    assert.equal((await term.exited()).code, 0);
  });

  test('Enter accepts no completion when it adds a line, or in a string or a comment', async () => {
    const term = await start({ backend });
    // Versions of Node differ in what they complete, so `grey` is given only where all agree.
    const refuses = async (typed, grey = '') => {
      const line = typed.split('\r').at(-1);
      term.type(typed);
      await term.until(typed, () => term.rows[term.cursor[1]]?.includes(line + grey));
      const [, row] = term.cursor;
      term.type(ENTER);
      await term.until('a new row', () => term.cursor[1] > row);
      assert.ok(term.rows[row].endsWith(line), term.rows[row]);
    };
    await refuses('`\rwhi', 'le');
    term.type('`', ENTER);
    await term.shows("'\\nwhi\\n'\n>");
    await refuses('[0, Math.SQRT1', '_2');
    term.type(']', ENTER);
    await term.shows('[ 0, undefined ]');
    for (const typed of ['1 // whi', '1 // Math.SQRT1', '" Math.SQRT1', 'whi']) {
      await term.prompts();
      await refuses(typed);
    }
  });

  test('Enter does not complete the last word of a paste', async () => {
    const term = await start({ backend });
    term.type(paste('const queueM = 7\nqueueM'));
    await term.shows('... queueMicrotask');
    term.type(ENTER);
    await term.shows(/^\.{3} queueM\nundefined\n7\n>$/m);
  });

  test('a line break in a template keeps the blanks around it', async () => {
    const term = await start({ backend });
    await evaluate(term, `[\`a   b\`]${LEFT.repeat(5)}${ctrl('x')}\r`, "[ 'a \\n  b' ]");
  });

  test('code that is sent line by line keeps its own indentation', async () => {
    const term = await start({ backend });
    const lines = ['function f() {', '    if (1) {', '\treturn `', '\t a', '  `', ' }', 'f()', '}'];
    for (const wrap of [undefined, paste]) {
      await sendLines(term, lines, wrap);
      await evaluate(term, `String(f) === ${JSON.stringify(lines.join('\n'))}`, 'true');
    }
  });

  test('NODE_NO_READLINE leaves the line to the terminal', async () => {
    const term = await start({ backend, env: { NODE_NO_READLINE: '1' } });
    await evaluate(term, 'void setInterval(() => {}, 1000)', 'undefined');
    assert.equal(term.raw, false);
    assert.doesNotMatch(term.output, /\x1b/);
    term.type('.exit', ENTER);
    assert.equal((await term.exited()).code, 0);
    assert.equal((await start({ backend, env: { NODE_NO_READLINE: '0' } })).raw, true);
  });

  test('a dumb terminal shows each line on a row of its own', async () => {
    const term = await start({ backend, env: { TERM: 'dumb' } });
    await sendLines(term, ['[1,', '2]']);
    await term.shows(/^> \[1,\n\.{3} {3}2\]\n\[ 1, 2 \]\n>$/m);
  });
});
