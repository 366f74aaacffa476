// Unpacks Debian's packages for another architecture, without installing anything.
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CACHE, step } from './project.mjs';

/** Returns a folder that holds the files of `packages`, laid out as on a system of `arch`. */
export function fetchSystem(arch, packages) {
  const system = join(CACHE, ['debian', arch, ...packages].join('-'));
  if (existsSync(system)) return system;

  // apt gets lists and a state of its own, so the machine's own stay as they are.
  const cwd = join(CACHE, `apt-${arch}`);
  rmSync(cwd, { recursive: true, force: true });
  mkdirSync(join(cwd, 'lists/partial'), { recursive: true });
  writeFileSync(join(cwd, 'status'), '');
  const settings = [
    `APT::Architecture=${arch}`,
    `APT::Architectures=${arch}`,
    `Dir::State::Lists=${join(cwd, 'lists')}`,
    `Dir::State::status=${join(cwd, 'status')}`,
    `Dir::Cache=${cwd}`,
    'Acquire::Languages=none',
  ];
  const apt = ['apt-get', ...settings.flatMap((setting) => ['-o', setting])];
  step(`Listing the packages for ${arch}`, [...apt, 'update'], { cwd });
  step(`Fetching the libraries for ${arch}`, [...apt, 'download', ...packages], { cwd });
  for (const file of readdirSync(cwd).filter((name) => name.endsWith('.deb'))) {
    step(`Unpacking ${file}`, ['dpkg', '-x', file, 'system'], { cwd });
  }
  renameSync(join(cwd, 'system'), system);
  rmSync(cwd, { recursive: true });
  return system;
}
