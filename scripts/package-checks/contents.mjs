// What the tarball holds, and what its binaries ask of a system.
import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { brokenLinksIn, relativeLinksIn } from '../../test/docs/markdown.mjs';
import { ROOT } from '../support/project.mjs';
import { lacks } from '../support/toolchain.mjs';
import { run, TARBALL, tool, unpack } from './consumer.mjs';

/** The newest symbol versions that a glibc prebuild may need. docs/installing.md states them. */
const FLOORS = { GLIBC: '2.28', GLIBCXX: '3.4.21', CXXABI: '1.3.9' };
const SYSTEM_LIBRARY = /^(libc|libm|libgcc_s|libstdc\+\+|ld-linux[-\w]*)\.so\.\d$/;

const folder = unpack();
const files = readdirSync(folder, { recursive: true });
const readelf = (flag, file) => run(folder, ['readelf', '--wide', flag, file]);
const captures = (text, pattern) => [...text.matchAll(pattern)].map((match) => match[1]);

describe('the tarball', () => {
  it('has a prebuild for this machine, tagged with its C library', () => {
    assert.ok(files.includes(`prebuilds/linux-${process.arch}/readline-native.glibc.node`));
  });

  it('has a prebuild for arm64 if the cross compiler is here, and each fits its folder', () => {
    const machines = { x64: /Machine:.*X86-64/, arm64: /Machine:.*AArch64/ };
    for (const arch of lacks('aarch64-linux-gnu-g++') ? [process.arch] : [process.arch, 'arm64']) {
      const file = `prebuilds/linux-${arch}/readline-native.glibc.node`;
      assert.match(readelf('--file-header', file), machines[arch]);
    }
  });

  it('has the sources for a local build', () => {
    const sources = readdirSync(join(ROOT, 'src-native'), { recursive: true }).map(
      (name) => `src-native/${name}`,
    );
    for (const file of ['binding.gyp', ...sources]) assert.ok(files.includes(file), file);
  });

  it('has the examples', () => {
    assert.deepEqual(readdirSync(join(folder, 'examples')), readdirSync(join(ROOT, 'examples')));
  });

  it('has every file and heading that its pages link to', () => {
    assert.ok(relativeLinksIn(folder).length > 0);
    assert.deepEqual(brokenLinksIn(folder), []);
  });

  it('has no library, test or local build', () => {
    const unwanted = /\.(so[.\d]*|dylib|a|o)$|^(test|build|node_modules|\.cache)\//;
    assert.deepEqual(
      files.filter((file) => unwanted.test(file)),
      [],
    );
  });

  it('has no binary that is also in git', () => {
    assert.equal(run(ROOT, ['git', 'ls-files', '*.node', '*.so', '*.dylib', '*.tgz']), '');
  });

  it('passes publint', () => run(ROOT, [tool('publint'), '--strict', TARBALL]));
});

for (const file of files.filter((name) => name.endsWith('.glibc.node'))) {
  describe(file, () => {
    it('neither links nor contains a line editing library', () => {
      const needed = captures(readelf('--dynamic', file), /Shared library: \[(.*)\]/g);
      assert.ok(needed.includes('libc.so.6'));
      for (const library of needed) assert.match(library, SYSTEM_LIBRARY);
      assert.doesNotMatch(readelf('--dyn-syms', file), / (rl_|el_|history_|readline\b)/);
      // Every GNU readline holds this message, even when stripped.
      assert.doesNotMatch(readelf('--string-dump=.rodata', file), /unknown parser directive/);
    });

    it('needs nothing from V8, so that it serves every version of Node', () => {
      const symbols = readelf('--dyn-syms', file);
      assert.match(symbols, / napi_/);
      assert.doesNotMatch(symbols, / _ZNK?(2v8|4node)/);
    });

    for (const [name, floor] of Object.entries(FLOORS)) {
      it(`needs no more than ${name}_${floor}`, () => {
        const pattern = new RegExp(`Name: ${name}_([\\d.]+)`, 'g');
        const versions = captures(readelf('--version-info', file), pattern);
        assert.ok(versions.length > 0);
        const isNewer = (version) => version.localeCompare(floor, 'en', { numeric: true }) > 0;
        assert.deepEqual(versions.filter(isNewer), []);
      });
    }
  });
}
