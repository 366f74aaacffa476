import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { codedError } from '../support/errors';
import { loadChildProcess } from '../support/lazy';

/** What to run before the first prompt. */
export interface Startup {
  code?: string;
  prints?: boolean;
  script?: string;
  /** The arguments that the script sees in `process.argv`. */
  args: string[];
  preview: boolean;
}

export interface Arguments extends Startup {
  /** Node's own options, which only a new process can apply. */
  forNode: string[];
  /** The command's own arguments, to pass to that process. */
  own: string[];
}

/** Matches the options with which no REPL would start. */
const NO_PROMPT =
  /^(?:-c|--(?:check|test|watch|watch-path|run|input-type|build-snapshot|prof-process|completion-bash|v8-options|doctor|register|help|version)|-[hv])(?:=|$)/;

function refuse(message: string): never {
  throw codedError('ERR_INVALID_ARG_VALUE', `${message}; try --help`);
}

/** Returns whether one of Node's options takes a value, by running Node with it. */
function takesValue(option: string): boolean {
  const { status, stderr } = loadChildProcess().spawnSync(process.execPath, ['--version', option], {
    encoding: 'utf8',
  });
  if (status === 0) return false;
  if (stderr.includes('requires an argument')) return true;
  const complaint = stderr.split('\n', 1)[0]?.replace(`${process.execPath}: `, '') ?? '';
  return refuse(
    complaint.includes('bad option') ? `unknown argument ${option}` : `${option}: ${complaint}`,
  );
}

/** Resolves a script as Node does, with or without its extension. */
function scriptAt(path: string): string {
  try {
    return createRequire(process.execPath).resolve(resolve(path));
  } catch {
    return refuse(`cannot find the script ${path}`);
  }
}

export function parseArguments(given: readonly string[]): Arguments {
  const rest = [...given];
  const parsed: Arguments = { args: rest, preview: true, forNode: [], own: [] };
  const valueOf = (option: string): string => rest.shift() ?? refuse(`${option} needs a value`);
  for (let option; rest[0]?.startsWith('-') && (option = rest.shift()) && option !== '--';) {
    const [, name = '', code] = /^(-[ep]|-pe|--eval|--print)(?:=(.*))?$/s.exec(option) ?? [];
    if (name) {
      parsed.code = code ?? valueOf(option);
      parsed.prints = name.includes('p');
      parsed.own.push(`${parsed.prints ? '--print' : '--eval'}=${parsed.code}`);
    } else if (option === '--no-preview') {
      parsed.preview = false;
      parsed.own.push(option);
    } else if (NO_PROMPT.test(option)) {
      refuse(`${option} cannot be used when starting the REPL`);
    } else if (option !== '-i' && option !== '--interactive') {
      if (option === '-') refuse('unknown argument -');
      parsed.forNode.push(option, ...(takesValue(option) ? [valueOf(option)] : []));
    }
  }
  if (rest.length > 0) parsed.own.push('--', ...rest);
  if (parsed.code === undefined && rest[0] !== undefined)
    parsed.script = rest[0] = scriptAt(rest[0]);
  return parsed;
}
