import { readFileSync } from 'node:fs';
import { messageOf } from '../../support/errors';
import { expandHome } from '../../support/home';
import { env } from '../../support/permissions';
import type { KeymapName } from '../engine';
import { parseKeyName, parseKeys } from '../key-notation';
import { GNU_ONLY_VARIABLES, type KeySettings } from './settings';

const EDITRC_LINE = /^(?:([^\s:"]+):)?(bind|edit|history|echotc|settc|telltc|setty)(?:\s+(.*))?$/s;
const EDITRC_WORD = /(?:"(?:\\.|[^"\\])*"|'[^']*'|\\.|[^\s"'\\])+/gs;
const QUOTED = String.raw`"(?:\\.|[^"\\])*"`;
const INPUTRC_BINDING = new RegExp(
  String.raw`^(${QUOTED}|[^\s:"]+)\s*:\s*(${QUOTED}|'[^']*'|[\w-]+)`,
  's',
);
const SETTING = /^set\s+(\S+)\s*(\S*)/i;
/** The keys that lead to each of GNU readline's further keymaps. */
const PREFIXES: Readonly<Record<string, string>> = { 'emacs-meta': '\x1b', 'emacs-ctlx': '\x18' };
/** `$if version` compares with the GNU readline whose inputrc this follows. */
const INPUTRC_VERSION = 8.2;
const DEEPEST_INCLUDE = 8;
const ARROWS: Readonly<Record<string, string>> = { up: 'A', down: 'B', right: 'C', left: 'D' };

/** Turns a word of editrc, such as `"^[[A"` or `M-p`, into the keys that it stands for. */
function editrcKeys(word: string): string {
  const unquoted = word.replace(/^(["'])(.*)\1$/s, '$2');
  // libedit reads a word twice, so `\\t` is Tab; only single quotes keep both backslashes.
  const bare = word.startsWith("'") ? unquoted : unquoted.replaceAll('\\\\', '\\');
  const notation = bare.replace(/\\.?|\^.|M-(?=.)/gs, (part) => {
    if (part === 'M-') return '\\e';
    if (part === '\\') return '\\\\';
    return part.startsWith('^') ? `\\C-${part === '^\\' ? '\\\\' : part.slice(1)}` : part;
  });
  return parseKeys(notation, 'the key');
}

function compares(difference: number, operator: string): boolean {
  if (operator === '!=') return difference !== 0;
  return operator.includes(difference === 0 ? '=' : difference < 0 ? '<' : '>');
}

/** Whether the line is a sound setting or binding, so that any fault is a lack in the engine. */
export function isInputrcLine(line: string): boolean {
  const [, variable] = SETTING.exec(line) ?? [];
  if (variable) return GNU_ONLY_VARIABLES.includes(variable.toLowerCase());
  return !EDITRC_LINE.test(line) && INPUTRC_BINDING.test(line);
}

/** Applies the lines of an editrc or an inputrc to an engine's settings. Each method returns a complaint, or ''. */
export class InitFileParser {
  /** Whether each open `$if` holds. */
  private conditions: boolean[] = [];
  private includeDepth = 0;

  constructor(
    private readonly target: KeySettings,
    private readonly programName: string,
    /** Gets the sound lines of inputrc that only GNU readline could apply. */
    private readonly skipped: string[],
  ) {}

  runFile(path: string): string {
    const text = readFileSync(expandHome(path), 'utf8');
    const outer = this.conditions;
    this.conditions = [];
    const complaints = text.split(/\r?\n/).flatMap((line, index) => {
      const complaint = this.runLine(line);
      if (!complaint) return [];
      const placed = `${path}: line ${index + 1}: ${complaint}`;
      if (!isInputrcLine(line.trim())) return [placed];
      this.skipped.push(placed);
      return [];
    });
    this.conditions = outer;
    return complaints.join('\n');
  }

  runLine(untrimmed: string): string {
    const line = untrimmed.trim();
    if (line === '' || line.startsWith('#')) return '';
    try {
      if (line.startsWith('$')) return this.directive(line);
      if (this.conditions.includes(false)) return '';
      const [, program, command, rest = ''] = EDITRC_LINE.exec(line) ?? [];
      if (!command) return this.inputrcLine(line);
      const applies = !program || new RegExp(program).test(this.programName);
      // Node owns the terminal and the package owns history, so only `bind` has work to do.
      return applies && command === 'bind' ? this.editrcBind(rest) : '';
    } catch (error) {
      return messageOf(error);
    }
  }

  private directive(line: string): string {
    const [, word = '', argument = ''] = /^\$\s*(\w*)\s*(.*)$/s.exec(line) ?? [];
    switch (word.toLowerCase()) {
      case 'if':
        this.conditions.push(this.holds(argument.toLowerCase()));
        return '';
      case 'else':
      case 'endif': {
        const held = this.conditions.pop();
        if (held === undefined) return `$${word} without $if`;
        if (word.toLowerCase() === 'else') this.conditions.push(!held);
        return '';
      }
      case 'include':
        return this.conditions.includes(false) ? '' : this.include(argument);
      default:
        return `unknown directive ${line}`;
    }
  }

  private include(path: string): string {
    if (this.includeDepth === DEEPEST_INCLUDE) return '$include is nested too deeply';
    this.includeDepth++;
    try {
      return this.runFile(path);
    } finally {
      this.includeDepth--;
    }
  }

  private holds(test: string): boolean {
    const [, name, operator = '', value = ''] =
      /^(\S+?)\s*([<>=!]=|[<>=])\s*(\S+)/.exec(test) ?? [];
    if (name === 'version') return compares(INPUTRC_VERSION - Number(value), operator);
    const actual = name && this.target.variable(name);
    if (actual) return compares(Number(actual !== value), operator);
    const terminal = (env('TERM') ?? '').toLowerCase();
    return [
      this.programName.toLowerCase(),
      `mode=${this.target.variable('editing-mode')}`,
      `term=${terminal}`,
      `term=${terminal.split('-')[0]}`,
    ].includes(test.split(/\s/)[0] ?? '');
  }

  private inputrcLine(line: string): string {
    const setting = SETTING.exec(line);
    if (setting) return this.target.setVariable(setting[1] ?? '', setting[2] ?? '');
    const [, spelt = '', action = ''] = INPUTRC_BINDING.exec(line) ?? [];
    const keys = spelt.startsWith('"')
      ? parseKeys(spelt.slice(1, -1), 'the key')
      : parseKeyName(spelt);
    if (!keys) return `not a setting or a binding: ${line}`;
    const binding = /^["']/.test(action)
      ? { macro: parseKeys(action.slice(1, -1), 'the macro') }
      : { command: action };
    const keymap = this.target.variable('keymap') ?? '';
    const prefix = PREFIXES[keymap] ?? '';
    return this.target.bind(prefix ? 'emacs' : (keymap as KeymapName), prefix + keys, binding);
  }

  private editrcBind(rest: string): string {
    const words: string[] = rest.match(EDITRC_WORD) ?? [];
    const flags = new Set<string>();
    while (words[0]?.startsWith('-')) flags.add(words.shift()?.[1] ?? '');
    if (flags.has('v') || flags.has('e')) {
      return this.target.setVariable('editing-mode', flags.has('v') ? 'vi' : 'emacs');
    }
    const [key, action] = flags.has('r') ? [words[0], 'abort'] : words;
    if (key === undefined || flags.has('l')) return '';
    if (action === undefined) return '';
    const inVi = this.target.variable('editing-mode') === 'vi';
    const keymap = flags.has('a') ? 'vi-command' : inVi ? 'vi-insert' : 'emacs';
    const binding = flags.has('s')
      ? { macro: editrcKeys(action) }
      : { command: action.replace(/["']/g, '') };
    if (!flags.has('k')) return this.target.bind(keymap, editrcKeys(key), binding);
    if (!Object.hasOwn(ARROWS, key)) return `unknown arrow key ${key}`;
    this.target.bind(keymap, `\x1bO${ARROWS[key]}`, binding);
    return this.target.bind(keymap, `\x1b[${ARROWS[key]}`, binding);
  }
}
