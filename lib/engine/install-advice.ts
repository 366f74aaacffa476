// These functions word the advice on installing a library or a compiler on the current system.
import { readFileSync } from 'node:fs';
import { fileExists } from '../support/permissions';

/**
 * For each distribution: the install command, then the packages of GNU readline, libedit and the
 * build tools.
 */
const PACKAGES = {
  debian: ['apt install', 'libreadline8', 'libedit2', 'g++ make python3'],
  fedora: ['dnf install', 'readline', 'libedit', 'gcc-c++ make python3'],
  suse: ['zypper install', 'libreadline8', 'libedit0', 'gcc-c++ make python3'],
  arch: ['pacman -S', 'readline', 'libedit', 'base-devel python'],
  alpine: ['apk add', 'readline', 'libedit', 'g++ make python3'],
} as const;

function howToInstall(what: 'readline' | 'editline' | 'tools'): string {
  if (process.platform === 'darwin')
    return {
      readline: ' (brew install readline)',
      editline: '',
      tools: ' (xcode-select --install)',
    }[what];
  const release = fileExists('/etc/os-release') ? readFileSync('/etc/os-release', 'utf8') : '';
  const names: string[] = release.match(/(?<=^ID(?:_LIKE)?=.*)[a-z]+/gm) ?? [];
  const packages = Object.entries(PACKAGES).find(([name]) => names.includes(name))?.[1];
  return packages
    ? ` (${packages[0]} ${packages[({ readline: 1, editline: 2, tools: 3 } as const)[what]]})`
    : '';
}

export const installGnu = (): string => `install GNU readline${howToInstall('readline')}`;
export const installEither = (): string => `${installGnu()} or libedit${howToInstall('editline')}`;

export const installTools = (): string =>
  `install a C++ compiler, make and python3${howToInstall('tools')}`;
