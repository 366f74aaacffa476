import type { Key } from 'node:readline';
import type { Bridge } from './bridge';
import {
  type AnyMethod,
  internalsKnown,
  markAsOwn,
  type Method,
  type Methods,
  type NodeInterface,
  SYMBOLS,
} from './node-internals';
import { backendOf, bridgeOf, engineOf } from './serve';

type Hook = (
  bridge: Bridge,
  rl: NodeInterface,
  inherited: () => unknown,
  args: unknown[],
) => unknown;

/** Set by the REPL, whose constructor has finished its own set-up only when it first prompts. */
export const firstPrompt: { handler?: (rl: NodeInterface) => void } = {};

/** What was typed, if the arguments of `_ttyWrite` come from the terminal and not from `write`. */
export function typedKeys(bridge: Bridge, text: unknown, key: unknown): string | undefined {
  const sequence = (key as Key | null | undefined)?.sequence;
  if (bridge.writing || typeof sequence !== 'string') return undefined;
  // A program's override may have changed the text.
  return typeof text === 'string' ? text : sequence;
}

const INTERNAL_HOOKS: Partial<Record<Method, Hook>> = {
  _ttyWrite: (bridge, _, inherited, [text, key]) => {
    const keys = typedKeys(bridge, text, key);
    return keys === undefined ? inherited() : bridge.takeKey(keys);
  },
  _refreshLine: (bridge) => bridge.refresh(),
  _insertString: (bridge, { line, cursor }, _, [text]) =>
    bridge.change(
      line.slice(0, cursor) + String(text) + line.slice(cursor),
      cursor + String(text).length,
    ),
  _moveCursor: (bridge, { line, cursor }, _, [distance]) =>
    bridge.change(line, Math.min(Math.max(cursor + Number(distance), 0), line.length)),
  _addHistory: (bridge, _, inherited) => bridge.evaluator?.addHistory() ?? inherited(),
  _setRawMode: (bridge, rl, inherited, [raw]) => {
    bridge.terminal.noteRaw(Boolean(raw));
    return bridge.terminal.deferToReader({ raw: Boolean(raw) }) ? rl.input.isRaw : inherited();
  },
};

const pauseOrResume: Hook = (bridge, rl, inherited) => {
  const wasFlowing = rl.input.readableFlowing;
  const result = inherited();
  if (bridge.terminal.deferToReader({ flowing: !rl.paused }) && wasFlowing) rl.input.resume();
  bridge.terminal.updatePasteMode();
  return result;
};

const PUBLIC_HOOKS: Record<string, Hook> = {
  clearLine: (bridge) => bridge.endLine(),
  pause: pauseOrResume,
  resume: pauseOrResume,
  // Node's own skips its drawing on a dumb terminal, where the library still has a line to show.
  prompt: (bridge, rl, inherited, [preserveCursor]) => {
    if (!bridge.engine.screen.dumb) return inherited();
    if (rl.paused) rl.resume();
    if (!preserveCursor) rl.cursor = 0;
    return bridge.refresh();
  },
  write: (bridge, _, inherited) => {
    const outer = bridge.writing;
    bridge.writing = true;
    try {
      return inherited();
    } finally {
      bridge.writing = outer;
    }
  },
};

function hook(prototype: object, key: string | symbol, run: Hook): void {
  const parent = Object.getPrototypeOf(prototype) as Methods;
  const value: AnyMethod = function (...args) {
    const rl = this as NodeInterface;
    if (key === 'prompt') firstPrompt.handler?.(rl);
    const bridge = bridgeOf(rl);
    const inherited = (): unknown => parent[key]?.apply(rl, args);
    return bridge ? run(bridge, rl, inherited, args) : inherited();
  };
  const { name, length } = parent[key] as AnyMethod;
  Object.defineProperties(value, { name: { value: name }, length: { value: length } });
  Object.defineProperty(prototype, key, {
    value: markAsOwn(value),
    writable: true,
    configurable: true,
  });
}

/** A property that a program may still assign, since it had the name to itself. */
function addProperty(prototype: object, name: string, get: (rl: NodeInterface) => unknown): void {
  Object.defineProperty(prototype, name, {
    configurable: true,
    get(this: NodeInterface) {
      return get(this);
    },
    set(this: object, value: unknown) {
      Object.defineProperty(this, name, {
        value,
        writable: true,
        enumerable: true,
        configurable: true,
      });
    },
  });
}

/** Makes a subclass of one of Node's Interfaces ready for a library. `by` is how it names methods. */
export function installHooks(prototype: object, by: 'name' | 'symbol'): void {
  addProperty(prototype, 'backend', backendOf);
  addProperty(prototype, 'editor', (rl) => engineOf(rl).editor);
  if (!internalsKnown) return;
  for (const [name, run] of Object.entries(PUBLIC_HOOKS)) hook(prototype, name, run);
  for (const [name, run] of Object.entries(INTERNAL_HOOKS)) {
    hook(prototype, by === 'name' ? name : SYMBOLS[name as Method], run);
  }
}
