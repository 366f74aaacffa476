// The package's install script: compiles the addon if no build of it loads.
// It never fails, because without the addon programs still run, on the 'node' backend.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import {
  describeMissing,
  gypEnvironment,
  missingBuildTools,
  succeeds,
} from './support/toolchain.mjs';

const cwd = fileURLToPath(new URL('..', import.meta.url));

// In a child, since a binary for another system can crash the process that loads it.
const addonLoads = () =>
  succeeds(process.execPath, ['-e', "require('node-gyp-build')('.')"], { cwd });

/** Returns what stood in the way. */
function provideAddon() {
  if (process.platform === 'win32') return ['Neither library runs on Windows.'];
  if (process.env.npm_config_build_from_source !== 'true' && addonLoads()) return [];
  const missing = missingBuildTools();
  if (missing.length > 0) return missing.map(describeMissing);
  const options = { cwd, env: gypEnvironment(), stdio: 'inherit' };
  const { status, error } = spawnSync('node-gyp', ['rebuild', '--jobs', 'max'], options);
  return status === 0 ? [] : [error?.message ?? 'node-gyp failed.'];
}

const obstacles = provideAddon();
// It only shortens start-up, so a failure does not matter; in a new checkout the build makes it.
succeeds(process.execPath, ['scripts/code-cache.mjs'], { cwd, timeout: 30_000 });
if (obstacles.length > 0) {
  console.warn(
    [
      'readline-native: the addon was not built.',
      ...obstacles,
      "Without it programs run on Node's own readline; see readline-native --doctor.",
    ].join('\n'),
  );
}
