// What building the addon takes. Ships in the package, for the install script.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';

// The name that node-gyp's makefile calls.
const COMPILER = process.platform === 'linux' ? 'g++' : 'c++';
const BUILD_TOOLS = [
  { what: 'a C++ compiler', debian: 'g++', program: process.env.CXX || COMPILER },
  { what: 'make', debian: 'make', program: process.env.MAKE || 'make' },
  { what: 'Python 3', debian: 'python3', program: process.env.PYTHON || 'python3' },
];

export function succeeds(command, args, options) {
  return spawnSync(command, args, { stdio: 'ignore', ...options }).status === 0;
}

/** `program` may come with arguments, as in CXX="ccache g++". */
export function lacks(program) {
  return !succeeds(`${program} --version`, [], { shell: true });
}

export function missingBuildTools() {
  return BUILD_TOOLS.filter(({ program }) => lacks(program));
}

export function describeMissing({ what, debian, mac = 'xcode-select --install' }) {
  const command = process.platform === 'darwin' ? mac : `sudo apt install ${debian}`;
  return `Missing ${what}. Install it with: ${command}`;
}

/** Points node-gyp at the headers that came with Node, which saves it a download. */
export function gypEnvironment() {
  const prefix = join(process.execPath, '../..');
  if (!existsSync(join(prefix, 'include/node/common.gypi'))) return process.env;
  return { npm_config_nodedir: prefix, ...process.env };
}
