// Runs the editing tests on an addon that takes the code paths of macOS and musl: a thread for the
// second stack, and select for poll. Arguments go to test.mjs.
import { spawnSync } from 'node:child_process';
import { compile, stageCheckout } from './support/project.mjs';

const USUAL = ['test/editor/', 'random-keys', 'signal-mask'];
const filters = process.argv.length > 2 ? process.argv.slice(2) : USUAL;
const copy = stageCheckout('portable');
compile('Building the addon with the portable code paths', copy, 'portable=1');
const options = { cwd: copy, stdio: 'inherit' };
process.exit(spawnSync(process.execPath, ['scripts/test.mjs', ...filters], options).status ?? 1);
