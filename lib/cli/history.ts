import { join } from 'node:path';
import { HistoryStore } from '../history/file/store';
import type { RecordingRules } from '../history/list/recorder';
import type { ReplHistoryOptions } from '../node/repl/history';
import { homeDirectory } from '../support/home';
import { env, fileExists } from '../support/permissions';

const DEFAULT_SIZE = 10_000;

/** Returns the file that `NODE_REPL_HISTORY` names, or else the command's own, with its size. */
export function commandHistory(): ReplHistoryOptions {
  const named = env('NODE_REPL_HISTORY')?.trim();
  const wanted = Math.floor(Number(env('NODE_REPL_HISTORY_SIZE')));
  const size = wanted > 0 ? wanted : DEFAULT_SIZE;
  // Plain `node` reads that variable too, so its file stays in Node's format.
  if (named !== undefined) return { file: named, format: 'node', size };
  return { file: join(homeDirectory(), '.readline_native_history'), size };
}

/** Returns the rules that bash's `HISTCONTROL` sets. `ignoredups` always applies. */
export function historyControl(): RecordingRules {
  const words = env('HISTCONTROL')?.split(':') ?? [];
  return {
    ignoreSpace: words.includes('ignorespace') || words.includes('ignoreboth') || undefined,
    removeDuplicates: words.includes('erasedups') || undefined,
  };
}

/** Copies the entries of Node's history file into the command's own, if that does not exist yet. */
export function seedFromNode({ file, format }: ReplHistoryOptions): void {
  if (format === 'node' || fileExists(file)) return;
  try {
    const entries = new HistoryStore(join(homeDirectory(), '.node_repl_history')).load();
    if (entries) new HistoryStore(file).append(entries);
  } catch {
    // The copy is optional. An error in the command's own file is reported when it is opened.
  }
}
