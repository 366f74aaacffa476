// The declarations, as a consumer's compiler reads them.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { ROOT } from '../support/project.mjs';
import { ENTRY_POINTS, install, run, TARBALL, tool } from './consumer.mjs';

const RESOLUTIONS = [
  ['--module', 'nodenext', 'use.cts', 'use.mts'],
  ['--module', 'commonjs', '--moduleResolution', 'node10', '--ignoreDeprecations', '6.0', 'use.ts'],
];

const SOURCE = `
${ENTRY_POINTS.map((name, index) => `export * as entry${index} from '${name}';`).join('\n')}
import { LineEditor } from 'readline-native/editor';
// @ts-expect-error The end of input is null.
export const line: Promise<string> = new LineEditor().read('> ');
`;

describe('the types', () => {
  it('pass attw', () => run(ROOT, [tool('attw'), TARBALL]));

  for (const version of [20, 26]) {
    it(`compile strictly, library check included, beside @types/node ${version}`, () => {
      const { project } = install(TARBALL, {
        args: ['--ignore-scripts', `@types/node@${version}`],
      });
      for (const file of ['use.cts', 'use.mts', 'use.ts']) {
        writeFileSync(join(project, file), SOURCE);
      }
      const strict = ['--noEmit', '--strict', '--target', 'es2022', '--lib', 'es2022'];
      for (const flags of RESOLUTIONS) {
        run(project, [tool('tsc'), ...strict, '--types', 'node', ...flags]);
      }
    });
  }
});
