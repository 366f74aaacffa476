import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import type { REPLServer } from 'node:repl';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';
import type { Startup } from './arguments';

/**
 * Runs code through the REPL's `eval`, so that `await`, errors and Ctrl-C work as at the prompt.
 */
function evaluate(
  server: REPLServer,
  code: string,
  name: string,
  use?: (value: unknown) => void,
): void {
  server.eval(`${code}\n`, server.context, name, (error, value) => {
    // The syntax error of unfinished code is wrapped in a `Recoverable`.
    const cause = (error as { err?: Error } | null)?.err ?? error;
    if (cause) server.output.write(`${name}: ${String(cause)}\n`);
    else use?.(value);
  });
}

function isScript(file: string, source: string): boolean {
  try {
    return !file.endsWith('.mjs') && Boolean(new Script(source));
  } catch {
    return false;
  }
}

/** Runs a file, and puts a script's declarations or an ES module's exports in the REPL's scope. */
function runFile(server: REPLServer, file: string): void {
  const { context } = server;
  const source = readFileSync(file, 'utf8');
  if (!isScript(file, source)) {
    const load = `await import(${JSON.stringify(pathToFileURL(file).href)})`;
    return evaluate(server, load, file, (exported) => Object.assign(context, exported));
  }
  const module = context.module as NodeJS.Module;
  const replRequire: unknown = context.require;
  const own = Object.assign(createRequire(file), { main: module });
  const exports: unknown = module.exports;
  Object.assign(context, { require: own, exports, __filename: file, __dirname: dirname(file) });
  evaluate(server, source, file);
  context.require = replRequire;
}

export function runStartup(server: REPLServer, { code, prints, script }: Startup): void {
  if (script !== undefined) runFile(server, script);
  if (code !== undefined) evaluate(server, code, '[eval]', prints ? console.log : undefined);
}
