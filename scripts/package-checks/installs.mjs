// Each way to install, followed by real use on a pty.
import assert from 'node:assert/strict';
import { copyFileSync, existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { before, describe, it } from 'node:test';
import { BACKSPACE, ctrl, ENTER, launch } from '../../test/support/terminal.mjs';
import { fetchNode, ROOT } from '../support/project.mjs';
import { install, newFolder, NO_COMPILER, run, TARBALL, unpack } from './consumer.mjs';

const PREBUILD = `prebuilds/linux-${process.arch}/readline-native.glibc.node`;
const COMMAND = 'node_modules/.bin/readline-native';

async function useEntryPoints(cwd, backend, options) {
  copyFileSync(new URL('program.mjs', import.meta.url), join(cwd, 'program.mjs'));
  for (const loader of ['require', 'import']) {
    const term = await launch(['program.mjs', loader], { cwd, env: NO_COMPILER, ...options });
    for (const name of ['readline', 'promises', 'editor', 'python', 'register']) {
      await term.prompts(`${name}>`);
      term.type(name, '?', BACKSPACE, '!', ENTER);
      await term.shows(`${backend} gave ${name}!`);
    }
    await term.shows('history gave kept');
    await term.prompts('repl>');
    term.type('show(6 * 7)', ENTER);
    await term.shows(`${backend} gave 42`);
    await term.prompts('repl>');
    term.type(ctrl('d'));
    assert.equal((await term.exited()).code, 0);
  }
}

async function useCommand(cwd, backend) {
  const options = { cwd, command: COMMAND, env: NO_COMPILER };
  await (await launch(['--doctor'], options)).shows(new RegExp(`^backend: +${backend}$`, 'm'));
  const term = await launch([], options);
  await term.prompts();
  term.type('6 * 7', ENTER);
  await term.shows(/^42$/m);
}

/** With no variable set, the package has to arrive at `backend` by itself. */
async function assertWorks({ project }, backend) {
  await useEntryPoints(project, backend);
  await useCommand(project, backend);
}

/** A tarball whose prebuilds `change` has been at. */
function repack(change) {
  const folder = unpack();
  change(folder);
  const tarball = join(newFolder(), 'changed.tgz');
  run(folder, ['tar', '-czf', tarball, '--transform', 's,^\\.,package,', '.']);
  return tarball;
}

/** A repository of the working tree as it is, committed or not. */
function gitUrl() {
  const repository = newFolder();
  const git = ['git', '--git-dir', repository, '--work-tree', ROOT];
  run(repository, ['git', 'init', '--bare']);
  run(ROOT, [...git, 'add', '--all']);
  run(ROOT, [...git, '-c', 'user.name=check', '-c', 'user.email=', 'commit', '-m', 'Snapshot']);
  return `git+file://${repository}`;
}

const wasCompiled = ({ installed }) =>
  existsSync(join(installed, 'build/Release/readline_native.node'));

describe('the tarball, with --ignore-scripts and no compiler', () => {
  let consumer;
  before(() => (consumer = install(TARBALL, { args: ['--ignore-scripts'], env: NO_COMPILER })));

  it('runs on GNU readline', () => assertWorks(consumer, 'readline'));

  it('runs on libedit', () =>
    useEntryPoints(consumer.project, 'editline', { backend: 'editline' }));

  for (const version of [20, 22, 24, 26]) {
    it(`runs on Node ${version}`, () =>
      useEntryPoints(consumer.project, 'readline', { command: fetchNode(version) }));
  }

  it('leaves the glibc prebuild alone on musl', () => {
    const output = run(consumer.project, [COMMAND, '--doctor'], { LIBC: 'musl' });
    assert.match(output, /No native build was found .* libc=musl/);
  });
});

describe('the install script', () => {
  it('compiles nothing when the prebuild loads', () => {
    const consumer = install(TARBALL);
    assert.match(consumer.output, /node scripts\/install\.mjs/);
    assert.equal(wasCompiled(consumer), false);
  });

  const withoutPrebuild = () => repack((folder) => rmSync(join(folder, PREBUILD)));

  it('succeeds with no prebuild and no compiler, and programs run on Node', async () => {
    const consumer = install(withoutPrebuild(), { env: NO_COMPILER });
    assert.match(consumer.output, /Missing a C\+\+ compiler\. Install it with: /);
    await assertWorks(consumer, 'node');
  });

  it('succeeds when the prebuild does not load and the build fails', async () => {
    const broken = repack((folder) => writeFileSync(join(folder, PREBUILD), 'not a binary'));
    const consumer = install(broken, { env: { CXXFLAGS: '--no-such-flag' } });
    assert.match(consumer.output, /node-gyp failed/);
    await assertWorks(consumer, 'node');
  });

  it('compiles the addon after an install from a git URL', async () => {
    const consumer = install(gitUrl());
    assert.ok(wasCompiled(consumer), consumer.output);
    await assertWorks(consumer, 'readline');
  });
});
