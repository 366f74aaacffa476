// More than one copy, or load, of the package in a process.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { evaluate } from '../../test/node/helpers.mjs';
import { ENTER, launch, LIBRARIES } from '../../test/support/terminal.mjs';
import { fetchPackage, readJson } from '../support/project.mjs';
import { ASK, assertAsks } from './asking.mjs';
import { projectWith, run } from './consumer.mjs';

const FILES = {
  'ask.js': `const readline = require('readline-native');${ASK}`,
  'repl.js': `
    const server = require('readline-native/repl').start();
    Object.assign(server.context, { server, ...require('readline-native/editor') });`,
  'reload.js': `
    require('readline-native/register');
    for (const file of Object.keys(require.cache)) delete require.cache[file];
    require('readline-native/register');
    const readline = require('readline-native');${ASK}`,
};

function registerOf(version) {
  const { installed } = projectWith();
  const manifest = readJson(installed, 'package.json');
  writeFileSync(
    join(installed, 'package.json'),
    JSON.stringify({ ...manifest, version: version ?? manifest.version }),
  );
  return ['-r', join(installed, 'dist/register.js')];
}

for (const version of [undefined, '99.0.0']) {
  describe(`register from another copy, of ${version ?? 'the same version'}`, () => {
    it("leaves GNU readline to the program's own Interface", () =>
      assertAsks([...registerOf(version), 'ask.js'], 'readline', {
        cwd: projectWith(FILES).project,
      }));

    it("serves the program's REPL once, and takes turns with its LineEditor", async () => {
      const cwd = projectWith(FILES).project;
      const term = await launch([...registerOf(version), 'repl.js'], { cwd });
      await evaluate(term, '40+2', '42');
      await evaluate(term, '1+1', '2');
      await evaluate(term, 'server.backend + new LineEditor().backend', "'readlinereadline'");
      term.type("await new LineEditor().read('name: ')", ENTER);
      await term.prompts('name:');
      term.type('x', ENTER);
      await term.shows(/^'x'\n>$/m);
    });

    it("serves the other copy's command once", async () => {
      const { installed } = projectWith();
      const term = await launch([...registerOf(version), join(installed, 'dist/command.js')]);
      await evaluate(term, '40+2', '42');
      await evaluate(term, '1+1', '2');
    });
  });
}

describe('loading the package again', () => {
  it('with the cache of modules cleared', () =>
    assertAsks(['reload.js'], 'readline', { cwd: projectWith(FILES).project }));

  const TEST = `
    const { PassThrough } = require('node:stream');
    test('leaves an Interface open at a prompt', async () => {
      const input = new PassThrough();
      const streams = { input, output: new PassThrough(), terminal: true };
      const rl = require('readline-native/promises').createInterface(streams);
      expect(rl.backend).toBe(process.env.READLINE_NATIVE_BACKEND);
      expect(rl.editor.keys.get('editing-mode')).toBe('emacs');
      const answer = rl.question('? ');
      input.write('ba\\x14\\r');
      expect(await answer).toBe('ab');
      rl.editor.keys.set('editing-mode', 'vi');
      rl.prompt();
    });`;

  for (const backend of LIBRARIES) {
    it(`for each file of jest -i, on ${backend}`, () => {
      const { project } = projectWith({
        'package.json': '{}',
        ...Object.fromEntries(['a', 'b', 'c'].map((name) => [`${name}.test.js`, TEST])),
      });
      const jest = join(fetchPackage('jest', '30.5.2'), 'bin/jest.js');
      const env = { READLINE_NATIVE_BACKEND: backend, HOME: project, INPUTRC: '/dev/null' };
      assert.match(run(project, [process.execPath, jest, '-i'], env), /Tests: +3 passed/);
    });
  }
});
