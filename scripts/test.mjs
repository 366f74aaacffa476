// Runs the test files whose path holds one of the arguments, or all of them. An argument that is
// the path of a file runs it, whatever its name.
// Node 20's runner takes no glob, and would run the helpers in test/ as tests.
import { spawnSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const filters = process.argv.slice(2);
const isFile = (path) => statSync(resolve(root, path), { throwIfNoEntry: false })?.isFile();
const matches = readdirSync(`${root}test`, { recursive: true })
  .map((file) => `test/${file}`)
  .filter((file) => file.endsWith('.test.mjs'))
  .filter((file) => filters.length === 0 || filters.some((filter) => file.includes(filter)));
const named = filters.filter((path) => path.endsWith('.mjs') && isFile(path));
const files = [...new Set([...matches, ...named])].sort();
if (files.length === 0) {
  console.error(`No test file matches ${filters.join(', ')}`);
  process.exit(1);
}
const flags = [
  ...['--test', '--test-concurrency=3'],
  ...['--test-reporter=spec', '--test-reporter-destination=stdout'],
  ...['--test-reporter=./scripts/support/skip-reporter.mjs', '--test-reporter-destination=stderr'],
];
const { status } = spawnSync(process.execPath, [...flags, ...files], {
  cwd: root,
  stdio: 'inherit',
});
process.exit(status ?? 1);
