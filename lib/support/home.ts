import { resolve } from 'node:path';
import { loadOs } from './lazy';

export function homeDirectory(): string {
  return process.env.HOME || loadOs().homedir();
}

/** Replaces a leading `~` that stands for the person's own home. */
export function expandHome(path: string): string {
  return /^~(?:$|[\\/])/.test(path) ? homeDirectory() + path.slice(1) : path;
}

export function absolutePath(path: string): string {
  return resolve(expandHome(path));
}
