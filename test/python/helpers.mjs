import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { unless } from '../history/helpers.mjs';
import { argumentsFor, environmentFor, launch, ROOT } from '../support/terminal.mjs';

/** `program` gets the module, sure to be on the backend under test, and `data`. */
function withModule(program) {
  return `(data) => {
    const readline = require('readline-native/python');
    require('node:assert').equal(readline.backend, process.env.EXPECTED_BACKEND);
    return (${program})(readline, data);
  }`;
}

export const launchModule = (program, options) => launch(withModule(program), options);

/** Runs a command to its end, with `stdin` piped in. */
export function runPiped(command, args, { stdin = '', ...options }) {
  const run = promisify(execFile)(command, args, {
    cwd: ROOT,
    env: environmentFor({ ...options, command }),
    maxBuffer: Infinity,
  });
  run.child.stdin.end(stdin);
  return run;
}

/** Runs `program` with no terminal. Gives its reports, and what else it wrote. */
export async function runModule(program, options) {
  const args = argumentsFor(withModule(program), options.data);
  const { stdout, stderr } = await runPiped(process.execPath, args, options);
  const reports = [];
  const rest = stderr.replace(/\x1b\]777;(.*?)\x07/g, (_, json) => {
    reports.push(JSON.parse(Buffer.from(json, 'base64')).value);
    return '';
  });
  return { reports, stdout, stderr: rest };
}

/** As `runModule`, for a program that must write no warning. */
export async function reportsOf(program, options) {
  const { reports, stderr } = await runModule(program, options);
  assert.equal(stderr, '');
  return reports;
}

export const noPython = unless(
  ['python3', '-c', 'import readline; assert "GNU" in readline.__doc__'],
  'python3 on GNU readline',
);

/** Python's counterpart of test/support/prelude.cjs. */
export const PYTHON_PRELUDE = `
import base64, json, os, readline, sys
def report(value):
    sys.stdout.flush()
    os.write(1, b'\\x1b]777;' + base64.b64encode(json.dumps({'value': value}).encode()) + b'\\x07')
`;
