// Under Node's permission model and in Deno, a file or a variable that is denied counts as absent.
import { existsSync } from 'node:fs';

interface Sandboxes {
  process: { permission?: { has(scope: string, reference?: string): boolean } };
  Deno?: { permissions: { querySync(permission: object): { state: string } } };
}

const { Deno } = globalThis as Sandboxes;

/** Returns whether Deno denies a permission. It only queries, so Deno does not prompt the user. */
export function denoDenies(permission: object): boolean {
  return Deno !== undefined && Deno.permissions.querySync(permission).state !== 'granted';
}

/** Whether the program may read this file, or with no argument every file. */
export function mayRead(path?: string): boolean {
  const { permission } = process as Sandboxes['process'];
  return Deno ? !denoDenies({ name: 'read', path }) : permission?.has('fs.read', path) !== false;
}

export function mayRunPrograms(): boolean {
  const { permission } = process as Sandboxes['process'];
  return Deno ? !denoDenies({ name: 'run' }) : permission?.has('child') !== false;
}

export function fileExists(path: string): boolean {
  return mayRead(path) && existsSync(path);
}

/** Returns an environment variable, or undefined if Deno denies reading it. */
export function env(variable: string): string | undefined {
  return denoDenies({ name: 'env', variable }) ? undefined : process.env[variable];
}
