import { EditorCore } from '../editor/core';
import { personalFile, withPersonalOptions } from '../editor/personal-options';
import type { Engine } from '../engine/engine';
import { installGnu } from '../engine/install-advice';
import { forcedBackend, type Selection, selectLibrary } from '../engine/select';
import { messageOf } from '../support/errors';
import { env, fileExists } from '../support/permissions';
import { visible } from '../terminal/text';
import { commandHistory } from './history';

function select(): Selection {
  try {
    return selectLibrary();
  } catch (error) {
    return {
      fallback: { cause: messageOf(error), cure: 'correct or unset READLINE_NATIVE_BACKEND' },
    };
  }
}

/** Reads the init file as any program would, and returns a row for each line that was skipped. */
function initFileRows(library: Engine): [string, string][] {
  new EditorCore({}, { input: process.stdin, output: undefined, terminal: true }).close();
  if (library.skipped.length === 0) return [];
  const skipped = library.skipped.map((line): [string, string] => ['skipped', visible(line)]);
  const first = forcedBackend() ? 'unset READLINE_NATIVE_BACKEND, and if need be ' : '';
  return [...skipped, ['cure', `to apply every line, ${first}${installGnu()}`]];
}

/** Returns the report that `--doctor` prints. */
export function diagnose(version: string): string {
  const { library, file, fallback } = select();
  const { bun, deno } = process.versions;
  const runtime = bun ? ` (Bun ${bun})` : deno ? ` (Deno ${deno})` : '';
  const rows: [string, string][] = [
    ['package', `readline-native ${version}`],
    ['node', `${process.version}${runtime} on ${process.platform}-${process.arch}`],
    ['backend', library?.backend ?? 'node'],
  ];
  if (library) {
    const { initFile = library.defaultInitFile() } = withPersonalOptions({}, 'node').keys ?? {};
    rows.push([
      'library',
      `${library.name} ${library.version ?? '(version not reported)'}, from ${file}`,
    ]);
    rows.push(['init file', initFile || 'none'], ...initFileRows(library));
  } else {
    rows.push(
      ['library', 'none'],
      ['cause', fallback.cause],
      ['cure', fallback.cure],
      ['init file', 'none'],
    );
  }
  rows.push(['rc file', fileExists(personalFile()) ? personalFile() : 'none']);
  rows.push(['history file', commandHistory().file || 'none (NODE_REPL_HISTORY is empty)']);
  const isTerminal = process.stdin.isTTY && process.stdout.isTTY;
  const piped =
    'no, so a program run this way reads plain lines on the node backend; run it on a terminal';
  rows.push(['terminal', isTerminal ? `yes, TERM=${env('TERM') ?? ''}` : piped]);
  return rows.map(([label, text]) => `${`${label}:`.padEnd(14)}${text}`).join('\n');
}
