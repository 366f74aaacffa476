import { join } from 'node:path';
import { HistoryStore } from '../history/file/store';
import type { RecordingRules } from '../history/list/recorder';
import type { ReplHistoryOptions } from '../node/repl/history';
import { homeDirectory } from '../support/home';
import { env, fileExists } from '../support/permissions';

const DEFAULT_SIZE = 10_000;

/** The command's history file: the one that `NODE_REPL_HISTORY` names, or else its own. */
export function commandHistory(): ReplHistoryOptions {
  const named = env('NODE_REPL_HISTORY')?.trim();
  const wanted = Math.floor(Number(env('NODE_REPL_HISTORY_SIZE')));
  const size = wanted > 0 ? wanted : DEFAULT_SIZE;
  // Plain `node` reads that variable too, so its file stays in Node's format.
  if (named !== undefined) return { file: named, format: 'node', size };
  return { file: join(homeDirectory(), '.readline_native_history'), size };
}

/** What bash's `HISTCONTROL` asks for. A repeat of the newest entry is never recorded anyway. */
export function historyControl(): RecordingRules {
  const words = env('HISTCONTROL')?.split(':') ?? [];
  return {
    ignoreSpace: words.includes('ignorespace') || words.includes('ignoreboth') || undefined,
    removeDuplicates: words.includes('erasedups') || undefined,
  };
}

/** Starts the command's own file with the entries of Node's, which is only read. */
export function seedFromNode({ file, format }: ReplHistoryOptions): void {
  if (format === 'node' || fileExists(file)) return;
  try {
    const entries = new HistoryStore(join(homeDirectory(), '.node_repl_history')).load();
    if (entries) new HistoryStore(file).append(entries);
  } catch {
    // Node's file is only a head start; trouble with the command's own is reported when it is opened.
  }
}
