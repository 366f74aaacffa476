// The command's statement cutter, with V8 as the oracle.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { compileFunction, Script } from 'node:vm';
import { buildSync } from 'esbuild';

// The package does not export the cutter, and a terminal for each case would be too slow.
const [{ text: source }] = buildSync({
  entryPoints: [fileURLToPath(new URL('../../lib/cli/statements.ts', import.meta.url))],
  bundle: true,
  platform: 'node',
  define: { INSTALLATION: '{}' },
  write: false,
}).outputFiles;
const cutter = {};
compileFunction(source, ['module', 'require'])(cutter, createRequire(import.meta.url));
const { isCompleteJavaScript, looksUnfinished, statementsOf } = cutter.exports;

/** A tilde marks a place where a line may break. */
const STATEMENTS = [
  'a = 1~+ 2~- 3~/ 4~/ 5',
  'f~(1)~[2]~`t`~.save(a)~?.b',
  'a~in b~instanceof c',
  'do~a()\nwhile~(b);',
  'outer:~for (;;)~{~break outer~}',
  'if (a)~b\nelse~c',
  'try {~}~catch {~}~finally {~}',
  'var { a }~= await~b',
  'a = `\n.exit\n${~b~}\n`',
  'a = "b\\\n.exit"',
  'if (a) /[`(]/.test(b)',
  'a = class {~#b = 1;~static { }~}',
  'f()~= 1,~2',
  'a = 1 /*\n.break\n*/',
];
const BREAKS = [' ', ' ', '\n', '\n  ', ' // `(\n', '\n\n', '\n/* } */\n'];
const NOISE = [...'()[]{}`\'"/\\\n.;#@ ', '${', '/*', '*/', '//', '\n.exit\n', '<!--', '\u2028'];
const isCommand = (line) => /^\s*\.(?:exit|break|save)(?:\s|$)/.test(line);

export function fuzzOnce(random) {
  const below = (limit) => Math.floor(random() * limit);
  const pick = (choices) => choices[below(choices.length)];
  const statements = Array.from({ length: 1 + below(5) }, () =>
    pick(STATEMENTS).replace(/~/g, () => pick(BREAKS)),
  );
  const text = statements.join('\n');
  new Script(`async () => {${text}\n}`);
  assert.deepEqual(statementsOf(text, isCommand), statements);
  assert.ok(isCompleteJavaScript(text, isCommand), text);
  const opened = `${text}\n${pick(['f(', '[', 'a = `', '/*', 'a +', '{', 'try {}'])}`;
  assert.ok(!isCompleteJavaScript(opened, isCommand), opened);

  let damaged = text;
  for (let left = below(6); left > 0; left--) {
    const at = below(damaged.length);
    damaged = damaged.slice(0, at) + pick(NOISE) + damaged.slice(at + below(3));
  }
  damaged += '\n0';
  assert.equal(statementsOf(damaged, isCommand).join('\n'), damaged);

  // Reading line by line must end in the same state as reading all at once.
  const lines = damaged.split('\n');
  const stepwise = lines.map((_, index) => looksUnfinished(lines.slice(0, index + 1).join('\n')));
  looksUnfinished('');
  assert.equal(stepwise.at(-1), looksUnfinished(damaged), damaged);
}
