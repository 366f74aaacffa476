import { basename } from 'node:path';
import { valueOf } from '../completion/matches';
import type { Candidate } from '../completion/types';
import type { Edit } from '../line/edit';
import type { Hooks } from '../editor/session';
import { eraseFrom } from '../terminal/ansi';
import { textWidth, visible, withoutEscapes } from '../terminal/text';
import { functionOrNull } from './arguments';
import { foundChoice } from './completion';
import { theEngine } from './engine';

export type DisplayHook = (substitution: string, matches: string[], longest: number) => unknown;

let hook: DisplayHook | null = null;

/** Sets a function that shows the matches in place of the usual list, or removes it. */
export function set_completion_display_matches_hook(callback?: DisplayHook | null): void {
  hook = functionOrNull(callback, 'hook');
}

const lastRow = (text: string): string =>
  text.slice(Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r')) + 1);

/** Runs `work`, and gives what it wrote to the terminal. */
function outputOf(work: () => void): string {
  let output = '';
  const undo = [process.stdout, process.stderr]
    .filter((stream) => stream.isTTY)
    .map((stream) => {
      const own = Object.getOwnPropertyDescriptor(stream, 'write');
      const write = stream.write.bind(stream) as (...args: unknown[]) => boolean;
      stream.write = (chunk: string | Uint8Array, ...rest: unknown[]) => {
        output += Buffer.from(chunk).toString();
        return write(chunk, ...rest);
      };
      return () =>
        own ? Object.defineProperty(stream, 'write', own) : Reflect.deleteProperty(stream, 'write');
    });
  try {
    work();
    return output;
  } finally {
    for (const restore of undo) restore();
  }
}

/**
 * Lets `work` print from the end of the line, as in Python. There a hook must print the prompt and
 * the line again itself; here the engine does, so the hook's copy is taken back if it made one.
 */
function withScreen(edit: Edit, work: () => void): void {
  const { engine, view } = edit;
  const { text } = edit.state;
  const shown = lastRow(withoutEscapes(view.currentPrompt) + text);
  view.leave(text, 'plain');
  engine.terminalIsLent = true;
  let output: string;
  try {
    output = outputOf(work);
  } finally {
    engine.terminalIsLent = false;
  }
  const open = withoutEscapes(lastRow(shown + output));
  if (open.trimEnd() === withoutEscapes(shown).trimEnd() && !engine.screen.dumb) {
    const above = Math.floor(Math.max(textWidth(open) - 1, 0) / view.size.columns);
    engine.screen.write(eraseFrom(above));
  } else if (open !== '') engine.screen.write('\r\n');
  edit.changed();
}

/** A file is listed without its directory. */
function widthOf(match: Candidate): number {
  return textWidth(visible(typeof match === 'string' ? match : basename(match.value)));
}

/** @internal What shows the latest completion's matches. The hook never gets a lone one. */
export function matchDisplay(): Hooks['showMatches'] {
  const callback = hook;
  const { edit } = theEngine();
  if (!callback || !edit || !foundChoice()) return undefined;
  return (substitution, matches) => {
    const longest = matches.reduce((most, match) => Math.max(most, widthOf(match)), 0);
    withScreen(edit, () => callback(substitution, matches.map(valueOf), longest));
  };
}
