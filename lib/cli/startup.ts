import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import type { REPLServer } from 'node:repl';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';
import type { Startup } from './arguments';

/** By the REPL's own evaluation, so that `await`, errors and Ctrl-C are as at the prompt. */
function evaluate(
  server: REPLServer,
  code: string,
  name: string,
  use?: (value: unknown) => void,
): void {
  server.eval(`${code}\n`, server.context, name, (error, value) => {
    // An unfinished text is reported in a wrapper.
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

/** What a script declares, or an ES module exports, is then in scope at the prompt. */
function runFile(server: REPLServer, file: string): void {
  const { context } = server;
  const source = readFileSync(file, 'utf8');
  if (!isScript(file, source)) {
    const load = `await import(${JSON.stringify(pathToFileURL(file).href)})`;
    return evaluate(server, load, file, (exported) => Object.assign(context, exported));
  }
  const module = context.module as NodeJS.Module;
  const promptsOwn: unknown = context.require;
  const own = Object.assign(createRequire(file), { main: module });
  const exports: unknown = module.exports;
  Object.assign(context, { require: own, exports, __filename: file, __dirname: dirname(file) });
  evaluate(server, source, file);
  context.require = promptsOwn;
}

export function runStartup(server: REPLServer, { code, prints, script }: Startup): void {
  if (script !== undefined) runFile(server, script);
  if (code !== undefined) evaluate(server, code, '[eval]', prints ? console.log : undefined);
}
