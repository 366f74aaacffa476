// A program bundled by esbuild and by webpack.
import assert from 'node:assert/strict';
import { cpSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import { fetchPackage } from '../support/project.mjs';
import { ASK, assertAsks } from './asking.mjs';
import { ENTRY_POINTS, newFolder, projectWith } from './consumer.mjs';

const PROGRAM = `
import * as readline from 'readline-native';
${ENTRY_POINTS.map((name) => `import '${name}';`).join('\n')}${ASK}`;

/** Each takes the options that docs/shipping.md gives for keeping the package external. */
const BUNDLERS = {
  async esbuild(project, file, external) {
    const { warnings } = await build({
      absWorkingDir: project,
      entryPoints: ['program.mjs'],
      bundle: true,
      platform: 'node',
      format: file.endsWith('.mjs') ? 'esm' : 'cjs',
      external: external ? ['readline-native'] : [],
      outfile: join('out', file),
    });
    assert.deepEqual(warnings, []);
  },

  async webpack(project, file, external) {
    const webpack = createRequire(import.meta.url)(fetchPackage('webpack', '5.114.1'));
    const module = file.endsWith('.mjs');
    const stats = await promisify(webpack)({
      context: project,
      entry: './program.mjs',
      mode: 'production',
      target: 'node20',
      experiments: { outputModule: module },
      output: { path: join(project, 'out'), filename: file, module },
      ...(external && { externals: [/^readline-native/], externalsType: 'node-commonjs' }),
    });
    assert.deepEqual([...stats.compilation.errors, ...stats.compilation.warnings], []);
  },
};

for (const [name, bundle] of Object.entries(BUNDLERS)) {
  for (const file of ['bundle.mjs', 'bundle.cjs']) {
    describe(`${file} from ${name}`, () => {
      it('has the library with the package external', async () => {
        const { project } = projectWith({ 'program.mjs': PROGRAM });
        await bundle(project, file, true);
        await assertAsks([join(project, 'out', file)], 'readline');
      });

      it('finds an installed package, and alone falls back and names the cure', async () => {
        const { project } = projectWith({ 'program.mjs': PROGRAM });
        await bundle(project, file, false);
        await assertAsks([join(project, 'out', file)], 'readline');
        const cwd = newFolder();
        cpSync(join(project, 'out'), cwd, { recursive: true });
        const term = await assertAsks([file], 'node', { cwd, columns: 500 });
        assert.match(term.rows[0], /put into a bundle.*--external:readline-native/);
      });
    });
  }
}
