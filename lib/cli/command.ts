import { readFileSync } from 'node:fs';
import { codeOf, messageOf } from '../support/errors';
import { installation } from '../support/installation';
import { type Arguments, parseArguments } from './arguments';
import { diagnose } from './doctor';
import { relaunch } from './relaunch';
import { runRepl } from './repl';

const HELP = `Usage: readline-native [options] [-e code | script] [arguments]

A Node.js REPL edited by GNU readline or libedit, with your inputrc, vi mode and Ctrl-R.

It runs the code or the script, and then prompts. Node's own options, such as
-r, --import and --experimental-*, are passed on.

Options:
  -e, --eval     run this code first; -p, --print also prints its value
  --no-preview   do not preview completions and results
  --doctor       show the engine, init file and history file in use
  --register     print the line for your shell's startup file that gives every
                 Node program your inputrc
  -v, --version  show the version
  -h, --help     show this text

Environment:
  READLINE_NATIVE_BACKEND  readline, editline or node
  NODE_REPL_HISTORY        the history file, in Node's format; empty for none
                           (default: ~/.readline_native_history)
  NODE_REPL_HISTORY_SIZE   how many entries to keep (default: 10000)
  HISTCONTROL              ignorespace, ignoreboth and erasedups, as in bash
  NO_COLOR                 turn off colours and hints`;

/**
 * Returns the shell line for `--register`. Its file test lets Node start if the package is gone.
 */
function registerLine(): string {
  const file = `${installation.directory}/dist/register.js`;
  const forShell = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;
  const option = `--require "${file.replace(/["\\]/g, '\\$&')}"`;
  return `[ ! -f ${forShell(file)} ] || export NODE_OPTIONS=${forShell(option)}" $NODE_OPTIONS"`;
}

function argumentsOrExit(given: string[]): Arguments | undefined {
  try {
    return parseArguments(given);
  } catch (error) {
    console.error(`readline-native: ${messageOf(error)}`);
    process.exitCode = 2;
    return undefined;
  }
}

function main(given: string[]): void {
  const { directory, firstCopy } = installation;
  const only = given.length === 1 ? given[0] : undefined;
  const { version } = JSON.parse(readFileSync(`${directory}/package.json`, 'utf8')) as {
    version: string;
  };
  if (only === '--help' || only === '-h') return console.log(HELP);
  if (only === '--version' || only === '-v') return console.log(version);
  if (only === '--register') return console.log(registerLine());
  // If another copy of the package loaded first, it owns the library, so it runs the command.
  if (firstCopy) return void firstCopy.entry('command');
  if (only === '--doctor') return console.log(diagnose(version));
  const parsed = argumentsOrExit(given);
  if (parsed && !relaunch(parsed.forNode, parsed.own)) runRepl(version, parsed);
}

try {
  main(process.argv.slice(2));
} catch (error) {
  if (!codeOf(error)) throw error;
  console.error(`readline-native: ${messageOf(error)}`);
  process.exit(1);
}
