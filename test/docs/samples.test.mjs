import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { ROOT, scratch } from '../support/terminal.mjs';
import { brokenLinksIn, codeBlocksOf, PAGES, relativeLinksIn } from './markdown.mjs';

const EXTENSIONS = { js: 'mjs', ts: 'mts' };

const compilerOptions = {
  module: 'nodenext',
  target: 'es2022',
  lib: ['es2023', 'esnext.disposable'],
  types: ['node'],
  typeRoots: [join(ROOT, 'node_modules/@types')],
  checkJs: true,
  noEmit: true,
  skipLibCheck: true,
  strict: true,
  // A JavaScript sample would need annotations to pass these two.
  noImplicitAny: false,
  useUnknownInCatchVariables: false,
};

/** Compiles each block as a module of its own, and returns the errors as `page:line: text`. */
function errorsIn(blocks) {
  const samples = blocks.map(({ language, code }, index) => [
    `sample-${index}.${EXTENSIONS[language]}`,
    code,
  ]);
  const cwd = scratch({
    ...Object.fromEntries(samples),
    'tsconfig.json': JSON.stringify({ compilerOptions, files: samples.map(([name]) => name) }),
  });
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(ROOT, join(cwd, 'node_modules/readline-native'));
  const tsc = [join(ROOT, 'node_modules/typescript/bin/tsc'), '--pretty', 'false'];
  const { stdout, stderr } = spawnSync(process.execPath, tsc, { cwd, encoding: 'utf8' });
  return (stdout + stderr)
    .replace(/^sample-(\d+)\.\w+\((\d+),\d+\)/gm, (_, index, row) => {
      const { page, line } = blocks[index];
      return `${page}:${line + Number(row)}`;
    })
    .split(/\n(?! )/)
    .filter(Boolean);
}

test('every js and ts sample compiles against the built types', () => {
  const blocks = PAGES.flatMap(codeBlocksOf).filter(({ language }) => language in EXTENSIONS);
  assert.ok(blocks.length > 0);
  // One wrong sample shows that the compiler ran, and saw the package's types.
  const code = "import { HistoryFile } from 'readline-native/history';\nnew HistoryFile(1);";
  const errors = errorsIn([...blocks, { page: 'wrong.md', line: 10, language: 'js', code }]);
  const isPlanted = (error) => error.startsWith('wrong.md:12: error TS2345');
  assert.equal(errors.filter((error) => !isPlanted(error)).join('\n'), '');
  assert.ok(errors.some(isPlanted));
});

test('every relative link leads to a file, and to a heading if it names one', () => {
  assert.ok(relativeLinksIn(ROOT).length > 0);
  assert.deepEqual(brokenLinksIn(ROOT), []);
});

test('a link to a missing file or heading, or out of the folder, is found', () => {
  const folder = scratch({
    'outside.md': '',
    'package/README.md': '# Top\n[a](#top) [b](gone.md) [c](docs/a.md#gone) [d](../outside.md)',
    'package/docs/a.md': '[e](../README.md#top)',
  });
  assert.deepEqual(brokenLinksIn(join(folder, 'package')), [
    'README.md:2: gone.md',
    'README.md:2: docs/a.md#gone',
    'README.md:2: ../outside.md',
  ]);
});
