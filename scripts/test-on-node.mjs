// Runs the tests on another Node: the first argument is its version, the rest go to test.mjs.
import { spawnSync } from 'node:child_process';
import { delimiter, dirname } from 'node:path';
import { fetchNode, ROOT } from './support/project.mjs';

const [version = 'latest', ...filters] = process.argv.slice(2);
const node = fetchNode(version);
const env = { ...process.env, PATH: dirname(node) + delimiter + process.env.PATH };
const options = { cwd: ROOT, env, stdio: 'inherit' };
spawnSync(node, ['--version'], options);
process.exit(spawnSync(node, ['scripts/test.mjs', ...filters], options).status ?? 1);
