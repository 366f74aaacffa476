// The line that `--register` prints, which turns the package on for every Node program.
import assert from 'node:assert/strict';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { fetchNode } from '../support/project.mjs';
import { ASK, assertAsks } from './asking.mjs';
import { newFolder, projectWith, run } from './consumer.mjs';

function setUp() {
  const { installed } = projectWith({}, join(newFolder(), `it's a "global" $folder`));
  const cwd = newFolder();
  const line = run(cwd, [process.execPath, join(installed, 'dist/command.js'), '--register']);
  writeFileSync(join(cwd, 'ask.js'), `const readline = require('readline');${ASK}`);
  writeFileSync(join(cwd, 'parent.js'), "require('child_process').fork('ask.js');");
  const asks = (backend, ...command) =>
    assertAsks(['-c', `${line}exec "$@"`, 'sh', ...command], backend, { cwd, command: 'sh' });
  return { installed, cwd, line, asks };
}

describe('the line from --register', () => {
  it('works in another folder, and in a child', async () => {
    const { asks } = setUp();
    await asks('readline', process.execPath, 'ask.js');
    await asks('readline', process.execPath, 'parent.js');
  });

  it('keeps the options that were set', () => {
    const { cwd, line } = setUp();
    const script = `${line}"${process.execPath}" -p 'process.title'`;
    assert.equal(run(cwd, ['sh', '-c', script], { NODE_OPTIONS: '--title=kept' }), 'kept\n');
  });

  for (const version of [14, 18]) {
    it(`leaves Node ${version} alone`, async () => {
      const term = await setUp().asks('node', fetchNode(version), 'ask.js');
      assert.deepEqual(term.rows, ['ask> ba', 'node gave ba.']);
    });
  }

  it('leaves alone a Node that may not read the package', async () => {
    const { asks, cwd } = setUp();
    await asks('node', fetchNode(24), '--permission', `--allow-fs-read=${cwd}`, 'ask.js');
  });

  it('does no harm once the package is removed', async () => {
    const { asks, installed } = setUp();
    rmSync(installed, { recursive: true });
    await asks('node', process.execPath, 'ask.js');
  });
});
