import { readFileSync } from 'node:fs';
import { messageOf } from '../support/errors';
import { expandHome } from '../support/home';
import { env, fileExists } from '../support/permissions';
import { warnOnce } from '../support/warn';
import { checkEditorOptions } from './check-options';
import type { Options } from './options';

/** The options that a user may set in the rc file. None names a file to write, or code to run. */
const PERSONAL = new Set([
  'history.maxEntries',
  'history.minLength',
  'history.skipRepeats',
  'history.ignoreSpace',
  'history.removeDuplicates',
  'history.shared',
  'history.expand',
  'history.comment',
  'completion.style',
  'completion.askAbove',
  'completion.pager',
  'completion.fallback',
  'keys.initFile',
  'keys.mode',
  'keys.escapeTimeout',
  'display.printAbove',
  'display.historyNumber',
  'display.bell',
  'display.exportSize',
  'display.title',
]);

const LARGEST_FILE = 1 << 20;
const ASSIGNMENT = /^([\w.]+)\s*=\s*(.*)$/s;
const ASSIGNMENTS = /(?:"(?:\\.|[^"\\])*"|\S)+/g;

type Groups = Record<string, Record<string, unknown>>;

export function personalFile(): string {
  return expandHome(env('READLINE_NATIVE_RC') || '~/.readline-nativerc');
}

function parseValue(text: string): unknown {
  return /^(?:true$|false$|\d+$|")/.test(text) ? JSON.parse(text) : text;
}

function assign(groups: Groups, assignment: string, place: string): void {
  try {
    const [, key = '', text = ''] = ASSIGNMENT.exec(assignment) ?? [];
    if (!PERSONAL.has(key))
      throw new Error(`expected option=value, with one of ${[...PERSONAL].join(', ')}`);
    const [group = '', field = ''] = key.split('.');
    const value = parseValue(text);
    checkEditorOptions({ [group]: { [field]: value } }, 'options');
    if (key === 'keys.initFile' && typeof value === 'string') readFileSync(expandHome(value));
    (groups[group] ??= {})[field] = value;
  } catch (error) {
    warnOnce(`${place}: ${messageOf(error)}`);
  }
}

function readLines(path: string): string[] {
  try {
    if (!env('READLINE_NATIVE_RC') && !fileExists(path)) return [];
    const bytes = readFileSync(path);
    if (bytes.length > LARGEST_FILE) throw new Error('the rc file is over 1 MiB, so it is ignored');
    return bytes.toString(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf16le' : 'utf8').split('\n');
  } catch (error) {
    warnOnce(`${path}: ${messageOf(error)}`);
    return [];
  }
}

/** Returns the options, with those that are unset taken from the user's rc file and environment. */
export function withPersonalOptions(options: Options<void>, name: string): Options<void> {
  const groups: Groups = {};
  const path = personalFile();
  let applies = true;
  readLines(path).forEach((untrimmed, index) => {
    const line = untrimmed.trim();
    const section = /^\[(.*)\]$/.exec(line)?.[1];
    if (section !== undefined) applies = section === '*' || section === name;
    else if (applies && line !== '' && line[0] !== '#')
      assign(groups, line, `${path}: line ${index + 1}`);
  });
  for (const assignment of env('READLINE_NATIVE_OPTIONS')?.match(ASSIGNMENTS) ?? []) {
    assign(groups, assignment, 'READLINE_NATIVE_OPTIONS');
  }
  for (const [group, personal] of Object.entries(groups)) {
    for (const [field, value] of Object.entries((options as Groups)[group] ?? {})) {
      if (value !== undefined) personal[field] = value;
    }
  }
  return { ...options, ...groups };
}
