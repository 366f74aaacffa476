// These hooks wrap the methods of Node's Interface. A key that Node has decoded passes through the
// `_ttyWrite` hook on its way from key-source.ts to bridge.ts.
import type { Key } from 'node:readline';
import { commonRules, recordLine } from '../../history/list/recorder';
import {
  type AnyMethod,
  imitate,
  internalsKnown,
  markAsOwn,
  type Method,
  type Methods,
  type NodeInterface,
  noteForUndo,
  SYMBOLS,
  watchWrapped,
} from '../node-internals';
import { backendOf, bridgeOf, editorOf, hooked, plainLines } from './attach';
import type { Bridge } from './bridge';
import { removeOlderCopies } from './node-history';

type Hook = (
  bridge: Bridge,
  rl: NodeInterface,
  inherited: () => unknown,
  args: unknown[],
) => unknown;

let onPrompt: ((rl: NodeInterface) => void) | undefined;
/** The Interfaces that are inside `write`, whose keys keep Node's meaning whatever the keymap says. */
const writing = new WeakSet<object>();

export const isWriting = (rl: object): boolean => writing.has(rl);

/** Sets the listener that runs before each `prompt()`. A REPL is fully built only by its first. */
export function beforeEachPrompt(listener: typeof onPrompt): void {
  onPrompt = listener;
}

/** Returns the typed text, if the arguments of `_ttyWrite` come from the input stream. */
export function typedKeys(
  bridge: Bridge,
  rl: object,
  [text, given]: unknown[],
): string | undefined {
  const key = given as Key | undefined;
  if (isWriting(rl) || !bridge.keys.isTyped(key)) return undefined;
  // A program's override may have changed the text.
  return typeof text === 'string' ? text : key.sequence;
}

const INTERNAL_HOOKS: Partial<Record<Method, Hook>> = {
  _ttyWrite: (bridge, rl, inherited, args) => {
    const keys = typedKeys(bridge, rl, args);
    const endsInput = keys === '\x04' && rl.line === '' && bridge.isAtRest && !bridge.isAway;
    return keys === undefined || endsInput ? inherited() : bridge.takeKey(keys, args[1] as Key);
  },
  _refreshLine: (bridge) => bridge.refresh(),
  _insertString: (bridge, rl, inherited, [added]) => {
    if (bridge.nodeDraws) return bridge.byNode(inherited);
    const { line, cursor } = rl;
    const text = String(added);
    noteForUndo(rl, line, cursor);
    return bridge.change(line.slice(0, cursor) + text + line.slice(cursor), cursor + text.length);
  },
  _moveCursor: (bridge, { line, cursor }, inherited, [distance]) =>
    bridge.nodeDraws
      ? bridge.byNode(inherited)
      : bridge.change(line, Math.min(Math.max(cursor + Number(distance), 0), line.length)),
  _addHistory: ({ evaluator, core }, rl, inherited) => {
    if (evaluator) return evaluator.addHistory();
    let result: unknown = rl.line;
    const add = (entry: string, removesCopies: boolean): void => {
      if (removesCopies) removeOlderCopies(rl.history, entry);
      result = inherited();
    };
    recordLine({ add, keepsSpaces: true }, rl.line, commonRules(core.options.history));
    return result;
  },
  _setRawMode: (bridge, rl, inherited, [raw]) => {
    const result = bridge.core.terminal.defers({ raw: Boolean(raw) })
      ? rl.input.isRaw
      : inherited();
    bridge.updatePasteMode();
    return result;
  },
};

const pauseOrResume: Hook = (bridge, rl, inherited) => {
  const wasFlowing = rl.input.readableFlowing;
  const result = inherited();
  // While another editor or a child process owns the input, the stream keeps its flowing state.
  if (bridge.core.terminal.defers({ flowing: !rl.paused }))
    rl.input[wasFlowing ? 'resume' : 'pause']();
  bridge.updatePasteMode();
  return result;
};

const PUBLIC_HOOKS: Record<string, Hook> = {
  clearLine: (bridge, _, inherited) => bridge.endLine(inherited),
  pause: pauseOrResume,
  resume: pauseOrResume,
  // Node's `prompt` does not call `_refreshLine` on a dumb terminal, but the engine must still
  // draw.
  prompt: (bridge, rl, inherited, [preserveCursor]) => {
    if (!bridge.core.terminal.screen.dumb) return inherited();
    if (rl.paused) rl.resume();
    if (!preserveCursor) rl.cursor = 0;
    return bridge.refresh();
  },
  write: (_, rl, inherited) => {
    if (isWriting(rl)) return inherited();
    writing.add(rl);
    try {
      return inherited();
    } finally {
      writing.delete(rl);
    }
  },
};

function hook(prototype: object, method: string, key: string | symbol, run: Hook): void {
  const parent = Object.getPrototypeOf(prototype) as Methods;
  const value: AnyMethod = function (...args) {
    const rl = this as NodeInterface;
    if (key === 'prompt') onPrompt?.(rl);
    if (method === 'prompt' || method === '_ttyWrite') bridgeOf(rl)?.handOverIfPatched();
    const bridge = bridgeOf(rl);
    const inherited = (): unknown => parent[key]?.apply(rl, args);
    if (bridge) return run(bridge, rl, inherited, args);
    const plain = plainLines.get(rl);
    return plain ? plain.around(method, inherited) : inherited();
  };
  imitate(value, parent[key] as AnyMethod);
  watchWrapped(parent, key);
  Object.defineProperty(prototype, key, {
    value: markAsOwn(value),
    writable: true,
    configurable: true,
  });
}

/** Defines a getter that assignment replaces, since a program may already use the name. */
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

/**
 * Adds the hooks to a subclass of an Interface. `by` says how Node looks up its internal methods.
 */
export function installHooks(prototype: object, by: 'name' | 'symbol'): void {
  addProperty(prototype, 'backend', backendOf);
  addProperty(prototype, 'editor', editorOf);
  hooked.add(prototype);
  if (!internalsKnown) return;
  for (const [name, run] of Object.entries(PUBLIC_HOOKS)) hook(prototype, name, name, run);
  for (const [name, run] of Object.entries(INTERNAL_HOOKS)) {
    hook(prototype, name, by === 'name' ? name : SYMBOLS[name as Method], run);
  }
}
