import { historyHint } from '../editor/history-hint';
import { commandHistory, seedFromNode } from './command-history';
import { highlightJavaScript, isCompleteJavaScript } from './javascript';
import { REPL_MODE_SLOPPY, REPL_MODE_STRICT, start } from './repl';
import { adapterOf, type ReplSetup, type Server, withReplSetup } from './repl-adapter';
import { ReplHistory } from './repl-history';

const DOT_COMMAND = /^\s*\.[a-z]|\n\s*\.(?:break|clear|exit)\s*$/;

/** With no library Node keeps the list itself, and only the saving is left to do. */
function recordLines(server: Server): ReplHistory {
  const history = new ReplHistory(server, (message) => console.error(message));
  let newest: unknown;
  server.prependListener('line', () => {
    if (server.history[0] !== newest) history.save(String((newest = server.history[0])));
  });
  process.nextTick(() => (newest = server.history[0]));
  return history;
}

/** The REPL of the command: Node's, with whole statements, colours and hints. */
export function runRepl(version: string): void {
  const terminal = Boolean(process.stdin.isTTY && process.stdout.isTTY);
  const colours = terminal && !process.env.NO_COLOR && process.stdout.hasColors();
  const setup: ReplSetup = {
    wholeTexts: true,
    display: { printAbove: true },
    highlight: colours ? highlightJavaScript : undefined,
    hint: colours ? historyHint : undefined,
    isComplete: (text) => {
      const lineByLine =
        (server as unknown as Server).editorMode || adapterOf(server)?.buffered !== '';
      return lineByLine || DOT_COMMAND.test(text) || isCompleteJavaScript(text);
    },
  };
  if (terminal) {
    console.log(
      `readline-native ${version} on Node.js ${process.version}. Type ".help" for more information.`,
    );
  }
  const strict = process.env.NODE_REPL_MODE?.trim().toLowerCase() === 'strict';
  const history = commandHistory();
  const server = withReplSetup(setup, () =>
    start({
      prompt: '> ',
      terminal,
      useColors: colours,
      useGlobal: true,
      breakEvalOnSigint: true,
      ...{ historySize: history.size },
      replMode: strict ? REPL_MODE_STRICT : REPL_MODE_SLOPPY,
    }),
  );
  // Piped input may still have results on the way, and ends the process by running out.
  if (!terminal) return;
  server.on('exit', () => process.exit());
  seedFromNode(history);
  const served = adapterOf(server)?.history;
  (served ?? recordLines(server as unknown as Server)).useFile(history);
}
