// Bun, Deno and Node's permission model.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { before, describe, it } from 'node:test';
import { launch, LIBRARIES } from '../../test/support/terminal.mjs';
import { fetchNode, fetchPackage } from '../support/project.mjs';
import { answer, ASK, assertAsks } from './asking.mjs';
import { MANIFEST, projectWith } from './consumer.mjs';

const FILES = {
  'package.json': JSON.stringify({ dependencies: { [MANIFEST.name]: '*' } }),
  'ask.mjs': `import * as readline from 'readline-native';${ASK}`,
  'register.mjs': `import 'readline-native/register';
    import readline from 'node:readline';${ASK}`,
  'editor.mjs': `import { LineEditor } from 'readline-native/editor';
    const editor = new LineEditor({ history: globalThis.Deno ? {} : { file: '~/history' } });
    for await (const line of editor.lines('ask> ')) console.log(editor.backend, 'gave', line + '.');`,
};
const DOCTOR = ['node_modules/readline-native/dist/command.js', '--doctor'];

const ARCH = { x64: 'x64', arm64: 'aarch64' }[process.arch];
const bun = () => join(fetchPackage(`@oven/bun-linux-${ARCH}`, '1.5.0'), 'bin/bun');
const deno = () => join(fetchPackage(`@deno/linux-${process.arch}-glibc`, '2.9.6'), 'deno');
const DENO_ALLOWS = ['--allow-ffi', '--allow-read', '--allow-env', '--allow-sys'];

/** The command, its flags given the project's folder, and the cause if it must fall back. */
const RUNTIMES = {
  Bun: [bun, () => []],
  'Deno, with the permissions that the doctor names': [deno, () => ['run', ...DENO_ALLOWS]],
  'Deno, reading only its project': [
    deno,
    (project) => ['run', `--allow-read=${project}`],
    /Deno's permissions.*\n.*--allow-ffi/,
  ],
  'Node 24, allowed addons and not its home': [
    () => fetchNode(24),
    (project) => ['--permission', '--allow-addons', `--allow-fs-read=${project}`],
  ],
  'Node 24, not allowed addons': [
    () => fetchNode(24),
    (project) => ['--permission', `--allow-fs-read=${project}`],
    /forbid addons.*\n.*--allow-addons/,
  ],
  'Node 20, not allowed addons': [
    () => fetchNode(20),
    (project) => ['--experimental-permission', `--allow-fs-read=${project}`],
    /forbid addons/,
  ],
};

for (const [name, [find, flagsFor, cause]] of Object.entries(RUNTIMES)) {
  describe(name, () => {
    let flags, options;
    before(() => {
      const { project } = projectWith(FILES);
      flags = flagsFor(project);
      const env = { DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1', NODE_NO_WARNINGS: '1' };
      options = { cwd: project, command: find(), columns: 200, env };
    });

    for (const backend of cause ? [undefined] : LIBRARIES) {
      const expected = backend ?? 'node';

      it(`reads through the drop-in and register, on ${expected}`, async () => {
        for (const file of ['ask.mjs', 'register.mjs']) {
          await assertAsks([...flags, file], expected, { ...options, backend });
        }
      });

      it(`reads with a LineEditor, and leaves the terminal sound at SIGTERM, on ${expected}`, async () => {
        const term = await launch([...flags, 'editor.mjs'], { ...options, backend });
        await answer(term, expected, true);
        await term.prompts('ask>');
        term.pty.kill('SIGTERM');
        await term.exited();
        assert.equal(term.bracketedPaste, false);
      });
    }

    it('has a true word from the doctor', async () => {
      const term = await launch([...flags, ...DOCTOR], options);
      assert.equal((await term.exited()).code, 0);
      assert.match(term.text, cause ?? /^backend: +readline$/m);
    });
  });
}
