import nodeRepl, { type REPLServer } from 'node:repl';
import { inspect } from 'node:util';
import { historyHint } from '../editor/history-hint';
import { withPersonalOptions } from '../editor/personal-options';
import { wrongType } from '../support/check';
import { env } from '../support/permissions';
import { Terminal } from '../terminal/terminal';
import { visible } from '../terminal/text';
import type { Startup } from './arguments';
import { commandHistory, historyControl, seedFromNode } from './history';
import { highlightJavaScript, isCompleteJavaScript, statementsOf } from './javascript';
import { indentJavaScript, partnerOf } from './outline';
import { withPaths } from './path-completion';
import { runStartup } from './startup';
import { streamsOf } from '../node/bridge';
import { REPL_MODE_SLOPPY, REPL_MODE_STRICT, start } from '../node/repl';
import type { ReplSetup, Server } from '../node/repl-adapter';
import { adapterOf, withReplSetup } from '../node/repls';
import { ReplHistory } from '../node/repl-history';
import { bridgeOf, editorOf } from '../node/serve';

const DOT_COMMAND = /^\s*\.[a-z]|\n\s*\.(?:break|clear|exit)\s*$/;

/** Node stops its own process alone, which under npm leaves the shell waiting for the rest. */
function suspendJob(server: Server): void {
  (bridgeOf(server)?.engine.terminal ?? new Terminal(streamsOf(server, true))).suspend();
  server.emit('SIGCONT');
}

function historyOf(server: Server): ReplHistory {
  const served = adapterOf(server)?.history;
  if (served) return served;
  const rules = withPersonalOptions({ history: historyControl() }, 'node').history;
  const history = new ReplHistory(
    server,
    (message) => {
      server.output?.write(`\r${visible(message)}\n`);
      server.prompt(true);
    },
    () => rules,
  );
  history.followLines();
  return history;
}

/** What Node does for its own prompt alone, by an option that it keeps to itself. */
function makeStandalone(server: Server, refusers: readonly unknown[]): void {
  const { options } = nodeRepl.writer;
  Object.assign(nodeRepl, { repl: server });
  Object.defineProperty(inspect, 'replDefaults', {
    get: () => options,
    set: (value: unknown) => {
      if (typeof value !== 'object' || value === null)
        throw wrongType('options', 'an object', value);
      Object.assign(options, value);
    },
    enumerable: true,
    configurable: true,
  });
  for (const refuser of refusers) process.removeListener('newListener', refuser as () => void);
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

/** The REPL of the command: Node's, with whole statements, colours and hints. */
export function runRepl(version: string, startup: Startup): void {
  const terminal = Boolean(process.stdin.isTTY && process.stdout.isTTY);
  process.argv.splice(1, Infinity, ...startup.args);
  const colours = terminal && !env('NO_COLOR') && process.stdout.hasColors();
  const setup: ReplSetup = {
    statementsOf,
    history: historyControl(),
    indent: indentJavaScript,
    partnerOf: colours ? partnerOf : undefined,
    display: { printAbove: true },
    highlight: colours ? highlightJavaScript : undefined,
    hint: colours ? (text) => text && historyHint(text, editorOf(server)) : undefined,
    isComplete: (text) => {
      const lineByLine = server.editorMode || adapterOf(server)?.buffered !== '';
      return lineByLine || DOT_COMMAND.test(text) || isCompleteJavaScript(text);
    },
  };
  if (terminal) {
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
  // Piped input may still have results on the way, and ends the process by running out.
  if (terminal) {
    server.on('exit', () => process.exit());
    server.on('SIGTSTP', () => suspendJob(server));
    seedFromNode(history);
    historyOf(server).useFile(history);
  }
  runStartup(server as unknown as REPLServer, startup);
}
