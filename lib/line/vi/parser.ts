// This file parses a vi command from its keys, and runs it.
import type { CommandRequest } from '../../engine/engine';
import { hasJoinedCharacters } from '../../engine/text/characters';
import { restingPlace } from '../../engine/text/lines';
import { MORE_KEYS, ORIGINAL } from '../../native/addon';
import type { Line } from '../line';
import type { NextCommand } from '../task';
import { CHANGES } from './changes';
import { ViMemory } from './memory';
import { MOTIONS, type ViCommand } from './motions';

/** Maps the engines' named commands to their keys in vi's command mode. */
const VI_KEYS: Readonly<Record<string, string>> = {
  'backward-char': 'h',
  'backward-delete-char': 'X',
  'backward-kill-line': 'd0',
  'beginning-of-history': 'gg',
  'beginning-of-line': '0',
  'delete-char': 'x',
  'end-of-history': 'G',
  'end-of-line': '$',
  'forward-char': 'l',
  'kill-line': 'D',
  'kill-whole-line': 'dd',
  'unix-line-discard': 'd0',
  undo: 'u',
  'next-history': 'j',
  'previous-history': 'k',
  'vi-first-line': 'g',
};

const SHORTHANDS: Readonly<Record<string, readonly [verb: string, motion: string]>> = {
  C: ['c', '$'],
  D: ['d', '$'],
  S: ['c', 'line'],
  X: ['d', 'h'],
  Y: ['y', '$'],
  d0: ['d', '0'],
  dd: ['d', 'line'],
  s: ['c', 'l'],
  x: ['d', 'l'],
};

const OPPOSITES: Readonly<Record<string, string>> = { f: 'F', F: 'f', t: 'T', T: 't' };
const LARGEST_COUNT = 1e6;

/** Returns the parsed command or, if there is none yet, the answer for the engine. */
function parse(line: Line, action: string, request: CommandRequest): ViCommand | NextCommand {
  const [own, ...keys] = request.keys;
  const command = {
    verb: '',
    motion: action,
    character: '',
    count: Math.max(request.count, 1),
    counted: request.counted,
  };
  if (action === 'gg') return { ...command, motion: 'g' };
  if (action in SHORTHANDS) [command.verb, command.motion] = SHORTHANDS[action] ?? ['', ''];
  else if (action in CHANGES) [command.verb, command.motion] = [action, ''];
  if (/^[cdy]$/.test(action)) {
    const digits = /^[1-9]\d*/.exec(keys.join(''))?.[0] ?? '';
    const key = keys.splice(0, digits.length + 1)[digits.length];
    if (key === undefined) return MORE_KEYS;
    if (key === '\x1b') return undefined;
    const bound = line.engine.viCommandFor(key) ?? key;
    command.motion = key === own ? 'line' : (VI_KEYS[bound] ?? bound);
    command.count = Math.min(command.count * Number(digits || 1), LARGEST_COUNT);
    command.counted ||= digits !== '';
  }
  const state = line.memory.vi;
  if (/^[fFtTg]$/.test(command.motion) || action === 'r') {
    const [character] = keys;
    if (character === undefined) return MORE_KEYS;
    const fits = command.motion === 'g' ? character === 'g' : /[\P{Cc}\t\r]/u.test(character);
    if (!fits) return line.ring();
    command.character = character;
    if (command.motion in OPPOSITES) state.lastSearch = { motion: command.motion, character };
  } else if (/^[;,]$/.test(command.motion) && state.lastSearch) {
    const { motion, character } = state.lastSearch;
    return {
      ...command,
      motion: command.motion === ';' ? motion : (OPPOSITES[motion] ?? ''),
      character,
      again: true,
    };
  }
  if (command.motion === '' || command.motion in MOTIONS) return command;
  return line.engine.capabilities.inputrc ? ORIGINAL : line.ring();
}

/**
 * Returns whether the library's own command is correct, as it is for one line of simple characters.
 */
function isForLibrary(line: Line, action: string): boolean {
  const { text } = line.state;
  const memory = new ViMemory(line);
  // libedit has already run its own command wherever that matches GNU readline's result.
  if (!line.engine.capabilities.inputrc)
    return /^(?:G|gg|j|k)$/.test(action) && !text.includes('\n');
  if (action === '.') return !memory.canRepeat;
  if (action === 'u' && memory.canUndo) return false;
  if (text.includes('\n')) return false;
  if (action === 'G' || action === 'gg') return true;
  if (action === 'vi-movement-mode' && memory.isInserting) return false;
  if (/^[pP]$/.test(action) && line.engine.newestKill().endsWith('\n')) return false;
  return !hasJoinedCharacters(text) && !/^[oO]$/.test(action);
}

/** Returns vi's key for an action, if vi handles that action in the current mode. */
export function viKeyFor(line: Line, action: string): string | undefined {
  if (action.length === 1 || action === 'vi-movement-mode') return action;
  return line.engine.inViCommandMode() ? VI_KEYS[action] : undefined;
}

export function runVi(line: Line, action: string, request: CommandRequest): NextCommand {
  if (isForLibrary(line, action)) return ORIGINAL;
  const memory = new ViMemory(line);
  if (action === 'vi-movement-mode') return memory.leaveInsertMode();
  if (action === '.') return memory.repeat(request.counted ? request.count : undefined);
  if (action === 'u') {
    for (let left = Math.min(request.count, 1000); left > 0; left--) memory.undo();
    return undefined;
  }
  const command = parse(line, action, request);
  if (typeof command !== 'object') return command;
  if (command.verb) return memory.change(command);
  const { text, cursor } = line.state;
  const reached = MOTIONS[command.motion]?.reach({ ...command, text, cursor });
  if (reached === undefined) return line.ring();
  return line.moveTo(line.engine.inViCommandMode() ? restingPlace(text, reached) : reached);
}
