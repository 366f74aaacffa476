import { resolve } from 'node:path';
import { loadOs } from './lazy';
import { denoDenies, env } from './permissions';

export function homeDirectory(): string {
  return env('HOME') || (denoDenies({ name: 'sys', kind: 'homedir' }) ? '/' : loadOs().homedir());
}

/** Replaces a leading `~` that stands for the user's own home. */
export function expandHome(path: string): string {
  return /^~(?:$|[\\/])/.test(path) ? homeDirectory() + path.slice(1) : path;
}

export function absolutePath(path: string): string {
  return resolve(expandHome(path));
}
