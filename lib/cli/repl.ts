import { historyHint } from '../editor/history-hint';
import { env } from '../support/permissions';
import { Terminal } from '../terminal/terminal';
import { visible } from '../terminal/text';
import { commandHistory, seedFromNode } from './history';
import { highlightJavaScript, isCompleteJavaScript } from './javascript';
import { streamsOf } from '../node/bridge';
import { REPL_MODE_SLOPPY, REPL_MODE_STRICT, start } from '../node/repl';
import { adapterOf, type ReplSetup, type Server, withReplSetup } from '../node/repl-adapter';
import { ReplHistory } from '../node/repl-history';
import { bridgeOf, editorOf } from '../node/serve';

const DOT_COMMAND = /^\s*\.[a-z]|\n\.(?:break|clear|exit)\s*$/;

/** Node stops its own process alone, which under npm leaves the shell waiting for the rest. */
function suspendJob(server: Server): void {
  (bridgeOf(server)?.engine.terminal ?? new Terminal(streamsOf(server, true))).suspend();
  server.emit('SIGCONT');
}

function historyOf(server: Server): ReplHistory {
  const served = adapterOf(server)?.history;
  if (served) return served;
  const history = new ReplHistory(server, (message) => {
    server.output?.write(`\r${visible(message)}\n`);
    server.prompt(true);
  });
  history.followLines();
  return history;
}

/** The REPL of the command: Node's, with whole statements, colours and hints. */
export function runRepl(version: string): void {
  const terminal = Boolean(process.stdin.isTTY && process.stdout.isTTY);
  const colours = terminal && !env('NO_COLOR') && process.stdout.hasColors();
  const setup: ReplSetup = {
    wholeTexts: true,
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
  const server: Server = withReplSetup(setup, () =>
    start({
      prompt: '> ',
      terminal,
      useColors: colours,
      useGlobal: true,
      breakEvalOnSigint: true,
      ...{ historySize: history.size },
      replMode: strict ? REPL_MODE_STRICT : REPL_MODE_SLOPPY,
    }),
  ) as unknown as Server;
  // Piped input may still have results on the way, and ends the process by running out.
  if (!terminal) return;
  server.on('exit', () => process.exit());
  server.on('SIGTSTP', () => suspendJob(server));
  seedFromNode(history);
  historyOf(server).useFile(history);
}
