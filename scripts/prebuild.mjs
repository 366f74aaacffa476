// Builds the addon into prebuilds/, for this machine or, given `arm64`, for linux-arm64.
// Given `all`, builds for this machine, and for linux-arm64 too if its cross compiler is here.
import { join } from 'node:path';
import { installPackages, ROOT, stage, step, stopFor } from './support/project.mjs';
import { gypEnvironment, lacks, missingBuildTools } from './support/toolchain.mjs';

const CROSS_COMPILER = { what: 'the cross compiler', debian: 'g++-aarch64-linux-gnu' };
const crossTool = (name) => `aarch64-linux-gnu-${name}`;
const isLinux = process.platform === 'linux';
const libc = isLinux && (process.report.getReport().header.glibcVersionRuntime ? 'glibc' : 'musl');

function prebuild(arch) {
  const env = { ...gypEnvironment(), JOBS: 'max' };
  const flags = ['--napi', '--strip', '--arch', arch, '--target', process.versions.node];

  if (arch !== process.arch) {
    if (!isLinux || arch !== 'arm64') {
      console.error('The only cross-build is for arm64, on Linux.');
      process.exit(2);
    }
    if (lacks(crossTool('g++'))) stopFor([CROSS_COMPILER]);
    const [CC, CXX, PREBUILD_STRIP_BIN] = ['gcc', 'g++', 'strip'].map(crossTool);
    Object.assign(env, { CC, CXX, PREBUILD_STRIP_BIN });
  } else {
    stopFor(missingBuildTools());
  }

  if (isLinux) {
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
}

const [target = process.arch] = process.argv.slice(2);
prebuild(target === 'all' ? process.arch : target);
if (target === 'all' && libc === 'glibc' && process.arch !== 'arm64') {
  if (!lacks(crossTool('g++'))) prebuild('arm64');
  else console.error(`Not prebuilding for linux-arm64, which needs ${CROSS_COMPILER.debian}.`);
}
