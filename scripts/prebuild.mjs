// Builds the addon into prebuilds/, for this machine or, given `arm64`, for linux-arm64.
import { join } from 'node:path';
import { installPackages, ROOT, stage, step, stopFor } from './support/project.mjs';
import { gypEnvironment, lacks, missingBuildTools } from './support/toolchain.mjs';

const [arch = process.arch] = process.argv.slice(2);
const env = { ...gypEnvironment(), JOBS: 'max' };
const flags = ['--napi', '--strip', '--arch', arch, '--target', process.versions.node];

if (arch !== process.arch) {
  if (`${process.platform}-${arch}` !== 'linux-arm64') {
    console.error('The only cross-build is for arm64, on Linux.');
    process.exit(2);
  }
  const tool = (name) => `aarch64-linux-gnu-${name}`;
  if (lacks(tool('g++')))
    stopFor([{ what: 'the cross compiler', debian: 'g++-aarch64-linux-gnu' }]);
  Object.assign(env, { CC: tool('gcc'), CXX: tool('g++'), PREBUILD_STRIP_BIN: tool('strip') });
} else {
  stopFor(missingBuildTools());
}

if (process.platform === 'linux') {
  const libc = process.report.getReport().header.glibcVersionRuntime ? 'glibc' : 'musl';
  flags.push('--tag-libc', libc);
  // GCC 11 added the first function to libstdc++. Calling the second, which throws the base class
  // of the same exception, lets the binary load on every libstdc++ that Node itself runs on.
  env.CXXFLAGS = `${env.CXXFLAGS ?? ''} -D__throw_bad_array_new_length=__throw_bad_alloc`;
  env.CXXFLAGS += ' -DREADLINE_NATIVE_PREBUILD';
}

installPackages();
const prebuildify = [process.execPath, join(ROOT, 'node_modules/prebuildify/bin.js')];
step(`Prebuilding for ${process.platform}-${arch}`, [...prebuildify, ...flags, '--out', ROOT], {
  cwd: stage(`prebuild-${arch}`),
  env,
});
