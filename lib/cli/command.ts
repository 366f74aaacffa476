import { readFileSync } from 'node:fs';
import { codeOf, messageOf } from '../support/errors';
import { installation } from '../support/installation';
import { runRepl } from './repl';
import { diagnose } from './doctor';
import { shieldFromNpm } from './npm-shield';

const HELP = `Usage: readline-native [option]

A Node.js REPL edited by GNU readline or libedit, with your inputrc, vi mode and Ctrl-R.

Options:
  --doctor       show the library, init file and history file in use
  --register     print the line for your shell's startup file that gives every
                 Node program your inputrc
  -v, --version  show the version
  -h, --help     show this text

Environment:
  READLINE_NATIVE_BACKEND  readline, editline or node
  NODE_REPL_HISTORY        the history file, in Node's format; empty for none
                           (default: ~/.readline_native_history)
  NODE_REPL_HISTORY_SIZE   how many entries to keep (default: 10000)
  NO_COLOR                 turn off colours and hints`;

/** The test keeps Node starting if the package is ever moved or removed. */
function registerLine(): string {
  const file = `${installation.directory}/dist/register.js`;
  const forShell = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;
  const option = `--require "${file.replace(/["\\]/g, '\\$&')}"`;
  return `[ ! -f ${forShell(file)} ] || export NODE_OPTIONS=${forShell(option)}" $NODE_OPTIONS"`;
}

function main([option, ...extra]: string[]): void {
  const { directory, firstCopy } = installation;
  // The REPL needs the library, and the doctor tells of it.
  if (firstCopy && (option === undefined || option === '--doctor'))
    return void firstCopy.entry('command');
  const { version } = JSON.parse(readFileSync(`${directory}/package.json`, 'utf8')) as {
    version: string;
  };
  if (option === undefined) return shieldFromNpm() ? undefined : runRepl(version);
  if (extra.length === 0) {
    if (option === '--help' || option === '-h') return console.log(HELP);
    if (option === '--version' || option === '-v') return console.log(version);
    if (option === '--register') return console.log(registerLine());
    if (option === '--doctor') return console.log(diagnose(version));
  }
  console.error(`readline-native: unknown argument ${extra[0] ?? option}; try --help`);
  process.exitCode = 2;
}

try {
  main(process.argv.slice(2));
} catch (error) {
  if (!codeOf(error)) throw error;
  console.error(`readline-native: ${messageOf(error)}`);
  process.exit(1);
}
