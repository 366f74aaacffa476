import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf, messageOf } from '../support/errors';
import { runRepl } from './command-repl';
import { diagnose } from './doctor';
import { shieldFromNpm } from './npm-shield';

const HELP = `Usage: readline-native [option]

A Node.js REPL edited by GNU readline or libedit, with your inputrc, vi mode and Ctrl-R.

Options:
  --doctor       show the library, init file and history file in use
  -v, --version  show the version
  -h, --help     show this text

Environment:
  READLINE_NATIVE_BACKEND  readline, editline or node
  NODE_REPL_HISTORY        the history file, in Node's format; empty for none
                           (default: ~/.readline_native_history)
  NODE_REPL_HISTORY_SIZE   how many entries to keep (default: 10000)
  NO_COLOR                 turn off colours and hints`;

function main([option, ...extra]: string[]): void {
  const { version } = JSON.parse(readFileSync(join(__dirname, '../package.json'), 'utf8')) as {
    version: string;
  };
  if (option === undefined) return shieldFromNpm() ? undefined : runRepl(version);
  if (extra.length === 0) {
    if (option === '--help' || option === '-h') return console.log(HELP);
    if (option === '--version' || option === '-v') return console.log(version);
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
