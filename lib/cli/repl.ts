import nodeRepl, { type REPLServer } from 'node:repl';
import { inspect } from 'node:util';
import { historyHint } from '../editor/history-hint';
import { bridgeOf, editorOf } from '../node/interface/attach';
import { streamsOf } from '../node/interface/bridge';
import { REPL_MODE_SLOPPY, REPL_MODE_STRICT, start } from '../node/repl';
import type { ReplSetup, Server } from '../node/repl/adapter';
import { adapterOf, withReplSetup } from '../node/repl/discovery';
import { wrongType } from '../support/check';
import { env } from '../support/permissions';
import { Terminal } from '../terminal/terminal';
import type { Startup } from './arguments';
import { highlightJavaScript } from './highlight';
import { commandHistory, historyControl, seedFromNode } from './history';
import { indentJavaScript, outlineOf, partnerOf } from './outline';
import { withPaths } from './path-completion';
import { runStartup } from './startup';
import {
  isCompleteJavaScript,
  looksUnfinished,
  reportingFinalErrors,
  statementsOf,
} from './statements';

/** A draft up to this length is cheap enough to parse at every Enter of an unmarked paste. */
const SHORT_DRAFT = 1000;

/** Whether Enter evaluates the text instead of adding a line. */
function isReady(server: Server, text: string): boolean {
  const adapter = adapterOf(server);
  if (!adapter || server.editorMode || adapter.buffered !== '') return true;
  // Parsing a long draft again for each line of a paste would take quadratic time.
  const isPasting = adapter.bridge?.core.terminal.keys.isEmpty === false;
  if (isPasting && text.length > SHORT_DRAFT && looksUnfinished(text)) return false;
  return isCompleteJavaScript(text, (line) => adapter.isCommand(line));
}

/** Suspends the whole job. Node stops only its own process, which under npm hangs the shell. */
function suspendJob(server: Server): void {
  (bridgeOf(server)?.core.terminal ?? new Terminal(streamsOf(server, true))).suspend();
  server.emit('SIGCONT');
}

/** Makes the REPL behave like that of `node` itself, which uses a private option for this. */
function makeStandalone(server: Server, listenerGuards: readonly unknown[]): void {
  const { options } = nodeRepl.writer;
  Object.assign(nodeRepl, { repl: server });
  Object.defineProperty(inspect, 'replDefaults', {
    get: () => options,
    set: (value: unknown) => {
      if (typeof value !== 'object' || value === null)
        throw wrongType('inspect.replDefaults', 'an object', value);
      Object.assign(options, value);
    },
    enumerable: true,
    configurable: true,
  });
  for (const guard of listenerGuards) process.removeListener('newListener', guard as () => void);
  if ('_isStandalone' in server) return void (server._isStandalone = true);
  // Older versions print every error from a domain, even if the code listens for uncaughtException.
  const { _domain: domain } = server as { _domain?: NodeJS.EventEmitter };
  const printers = domain?.listeners('error') as ((error: Error) => void)[];
  domain?.removeAllListeners('error').on('error', (error: Error) => {
    if (process.listenerCount('uncaughtException') === 0)
      return printers.forEach((print) => print(error));
    process.nextTick(() => {
      process.emit('uncaughtException', error);
      (server as unknown as REPLServer).clearBufferedCommand();
      server.displayPrompt();
    });
  });
}

/** Starts the command's REPL, which is Node's with multi-line editing, colours and hints. */
export function runRepl(version: string, startup: Startup): void {
  const isInteractive = Boolean(process.stdin.isTTY && process.stdout.isTTY);
  const terminal = isInteractive && !Number.parseInt(env('NODE_NO_READLINE') ?? '');
  process.argv.splice(1, Infinity, ...startup.args);
  const colours = terminal && !env('NO_COLOR') && process.stdout.hasColors();
  const setup: ReplSetup = {
    statementsOf,
    wrapEval: reportingFinalErrors,
    history: historyControl(),
    indent: indentJavaScript,
    partnerOf: colours ? partnerOf : undefined,
    display: { printAbove: true },
    highlight: colours ? highlightJavaScript : undefined,
    hint: colours ? (text) => text && historyHint(text, editorOf(server)) : undefined,
    endsInText: (text) => outlineOf(text).endsInText,
    isComplete: (text) => isReady(server, text),
  };
  if (isInteractive) {
    console.log(
      `readline-native ${version} on Node.js ${process.version}. Type ".help" for more information.`,
    );
  }
  const strict = env('NODE_REPL_MODE')?.trim().toLowerCase() === 'strict';
  const history = commandHistory();
  const watchers = (): unknown[] => (process as NodeJS.EventEmitter).listeners('newListener');
  const before = watchers();
  const server: Server = withReplSetup(setup, () =>
    start({
      prompt: '> ',
      terminal,
      preview: startup.preview,
      useColors: colours,
      useGlobal: true,
      breakEvalOnSigint: true,
      ...{ historySize: history.size },
      replMode: strict ? REPL_MODE_STRICT : REPL_MODE_SLOPPY,
    }),
  ) as unknown as Server;
  makeStandalone(
    server,
    watchers().filter((each) => !before.includes(each)),
  );
  if (server.completer) server.completer = withPaths(server.completer.bind(server));
  // With piped input, results may still be pending, so the process is left to exit by itself.
  if (isInteractive) server.on('exit', () => process.exit());
  if (terminal) {
    server.on('SIGTSTP', () => suspendJob(server));
    seedFromNode(history);
    adapterOf(server)?.history.useFile(history);
  }
  runStartup(server as unknown as REPLServer, startup);
}
