// On macOS, sigprocmask sets the mask of every thread. A library that saves and restores the mask
// on a thread of its own so gives that thread's mask to the whole process. Only the portable build
// has such a thread.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { constants } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { ctrl, launch, onBothLibraries, ROOT, scratch } from '../support/terminal.mjs';

const skip = process.platform !== 'linux' && 'LD_PRELOAD is for Linux';

/** Compiles the model, and returns the variable that loads it. */
function modelOfMacOS(spareMain = false) {
  const model = join(scratch(), 'model.so');
  const source = join(ROOT, 'test/platforms/darwin-sigprocmask.c');
  const flags = ['-shared', '-fPIC', '-pthread', `-DSPARE_MAIN_THREADS_CALLS=${Number(spareMain)}`];
  execFileSync('gcc', [...flags, source, '-o', model, '-ldl']);
  // A sanitizer's library has to stay first.
  return { LD_PRELOAD: `${process.env.LD_PRELOAD ?? ''} ${model}`.trim() };
}

const RESTORE_ON_A_THREAD = `
import ctypes, signal, threading
def restore():
    signal.pthread_sigmask(signal.SIG_SETMASK, [signal.SIGTERM])
    libc, mask = ctypes.CDLL(None), ctypes.create_string_buffer(128)
    libc.sigprocmask(signal.SIG_BLOCK, None, mask)
    libc.sigprocmask(signal.SIG_SETMASK, mask, None)
thread = threading.Thread(target=restore)
thread.start()
thread.join()
print(signal.SIGTERM in signal.pthread_sigmask(signal.SIG_BLOCK, []))`;

test("the model gives one thread's mask to the others", { skip }, () => {
  const spreads = (env) =>
    String(execFileSync('python3', ['-c', RESTORE_ON_A_THREAD], { env })).trim();
  assert.equal(spreads(process.env), 'False');
  assert.equal(spreads({ ...process.env, ...modelOfMacOS() }), 'True');
});

async function readThenWork() {
  const read = (name) => require('node:fs').readFileSync(`/proc/self/${name}`, 'utf8');
  const blocked = () => /^SigBlk:\s*(\w+)/m.exec(read('status'))[1];
  const before = blocked();
  const line = await makeEditor().read('> ');
  setInterval(() => {}, 1000);
  report({ line, modelled: read('maps').includes('/model.so'), sameMask: blocked() === before });
}

// libedit also calls sigprocmask on the main thread as it starts, which happens to clear the mask of
// a thread that exists by then. The second model takes that luck away.
for (const [title, spareMain] of [
  ["with macOS's sigprocmask", false],
  ["with macOS's sigprocmask off the main thread only", true],
]) {
  onBothLibraries(title, (backend) => {
    for (const [name, signal, send] of [
      ['Ctrl-C', 'SIGINT', (term) => term.type(ctrl('c'))],
      ['SIGTERM', 'SIGTERM', (term) => term.pty.kill('SIGTERM')],
    ]) {
      test(`${name} ends a program after a read`, { skip }, async () => {
        const term = await launch(readThenWork, { backend, env: modelOfMacOS(spareMain) });
        const state = await term.enter('ac', ctrl('b'), 'b');
        send(term);
        assert.equal((await term.exited()).signal, constants.signals[signal]);
        assert.deepEqual(state, { line: 'abc', modelled: true, sameMask: true });
      });
    }
  });
}
