// READLINE_NATIVE_LIBRARY puts a library of your own in place of the system's of the same kind.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const file = process.env.READLINE_NATIVE_LIBRARY || undefined;

function backendOfFile() {
  const command = fileURLToPath(new URL('../../dist/command.js', import.meta.url));
  const env = { ...process.env, READLINE_NATIVE_BACKEND: '' };
  const { stdout } = spawnSync(process.execPath, [command, '--doctor'], { env, encoding: 'utf8' });
  const [, backend] = /^backend: +(\w+)/m.exec(stdout) ?? [];
  assert.match(backend, /readline|editline/, stdout);
  return backend;
}

const kind = file && backendOfFile();

/** The file for tests on this backend to open, if not the system's. */
export const libraryFor = (backend = 'readline') => (backend === kind ? file : undefined);
