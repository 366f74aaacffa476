import type { Key } from 'node:readline';
import type { Engine } from '../editor/engine';
import { forcedBackend, selectLibrary } from '../native/select';
import { checkBoolean, checkText } from '../support/check';
import type { Input } from '../terminal/streams';
import { Bridge, type BridgeOptions, makeEngine } from './bridge';
import {
  type AnyMethod,
  internalsKnown,
  type Method,
  type Methods,
  type NodeInterface,
  SYMBOLS,
} from './node-internals';

/** What the drop-ins take beyond Node's options. */
export interface ExtraOptions {
  /** For `$if name` in inputrc. `'node'` by default. */
  name?: string | undefined;
  /** Shows what the program prints during a prompt above the line. */
  printAbove?: boolean | undefined;
}

type Hook = (
  bridge: Bridge,
  rl: NodeInterface,
  inherited: () => unknown,
  args: unknown[],
) => unknown;

const bridges = new WeakMap<object, Bridge>();
const bridgeOfInput = new WeakMap<Input, Bridge>();
/** The editors of Interfaces that no library serves, made when first asked for. */
const idleEngines = new WeakMap<object, Engine>();

/** Set by the REPL, whose constructor has finished its own set-up only when it first prompts. */
export const firstPrompt: { handler?: (rl: NodeInterface) => void } = {};

export function bridgeOf(rl: object): Bridge | undefined {
  const bridge = bridges.get(rl);
  return bridge?.engine.closed ? undefined : bridge;
}

/** Whether a key came from the terminal, as against from `write`. */
export function isTyped(bridge: Bridge, key: unknown): key is { sequence: string } {
  return !bridge.writing && typeof (key as Key | null | undefined)?.sequence === 'string';
}

const INTERNAL_HOOKS: Partial<Record<Method, Hook>> = {
  _ttyWrite: (bridge, _, inherited, [, key]) => {
    if (typeof key === 'object' && key !== null && 'reached' in key)
      return (key.reached as () => void)();
    return isTyped(bridge, key) ? bridge.takeKey(key.sequence) : inherited();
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
  _setRawMode: (bridge, _, inherited, [raw]) => {
    bridge.noteRaw(Boolean(raw));
    return inherited();
  },
};

const thenUpdatePasteMode: Hook = (bridge, _, inherited) => {
  const result = inherited();
  bridge.updatePasteMode();
  return result;
};

const PUBLIC_HOOKS: Record<string, Hook> = {
  clearLine: (bridge) => bridge.endLine(),
  pause: thenUpdatePasteMode,
  resume: thenUpdatePasteMode,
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
  Object.defineProperty(prototype, key, { value, writable: true, configurable: true });
}

function engineOf(rl: NodeInterface): Engine {
  const engine = bridges.get(rl)?.engine ?? idleEngines.get(rl) ?? makeEngine(rl, {}, false);
  if (!bridges.has(rl)) idleEngines.set(rl, engine);
  return engine;
}

/** Makes a subclass of one of Node's Interfaces ready for a library. `by` is how it names methods. */
export function installHooks(prototype: object, by: 'name' | 'symbol'): void {
  Object.defineProperties(prototype, {
    backend: {
      configurable: true,
      get(this: object) {
        return bridges.get(this)?.engine.backend ?? 'node';
      },
    },
    editor: {
      configurable: true,
      get(this: NodeInterface) {
        return engineOf(this).editor;
      },
    },
  });
  // Programs had these two names to themselves, and may assign them.
  for (const name of ['backend', 'editor']) {
    Object.defineProperty(prototype, name, {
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
  if (!internalsKnown) return;
  for (const [name, run] of Object.entries(PUBLIC_HOOKS)) hook(prototype, name, run);
  for (const [name, run] of Object.entries(INTERNAL_HOOKS)) {
    hook(prototype, by === 'name' ? name : SYMBOLS[name as Method], run);
  }
}

/** Checks the extra options and the environment, before Node's constructor touches the terminal. */
export function editorOptionsFrom(given: unknown): BridgeOptions {
  const { name, printAbove, escapeCodeTimeout, input } = (given ?? {}) as Record<string, unknown>;
  if (forcedBackend()) selectLibrary();
  // The first argument may be a stream, or options meant for another layer.
  if (input === undefined && typeof (given as Partial<Input> | undefined)?.on === 'function')
    return {};
  if (typeof name === 'string') checkText(name, 'options.name');
  if (printAbove !== undefined) checkBoolean(printAbove, 'options.printAbove');
  return {
    name: typeof name === 'string' ? name : undefined,
    display: { printAbove },
    keys: {
      escapeTimeout:
        typeof escapeCodeTimeout === 'number'
          ? Math.max(0, Math.trunc(escapeCodeTimeout))
          : undefined,
    },
  };
}

/** A pipe or a file is data, even if the output is a terminal or the program says that it is one. */
function isKeyboard(input: Input, declared: boolean): boolean {
  return (
    input.isTTY === true ||
    (declared && input.fd !== 0 && !('bytesRead' in input && 'path' in input))
  );
}

/** Puts the library behind an Interface that Node has just built, if one can serve it. */
export function serve(
  rl: NodeInterface,
  options: BridgeOptions,
  declaredTerminal: boolean,
): Bridge | undefined {
  if (!rl.terminal || !internalsKnown || !isKeyboard(rl.input, declaredTerminal)) return undefined;
  if (bridgeOfInput.get(rl.input)?.engine.closed === false || !selectLibrary().driver)
    return undefined;
  const bridge = new Bridge(rl, options);
  if (!bridge.engine.driver) return undefined;
  // Node gives a dumb terminal an editor of its own, as a property of the instance.
  if (bridge.engine.screen.dumb && !('commands' in rl)) delete (rl as unknown as Methods)._ttyWrite;
  bridges.set(rl, bridge);
  bridgeOfInput.set(rl.input, bridge);
  bridge.attach();
  return bridge;
}

/** Whether the arguments of `createInterface` say `terminal: true`. */
export function declaresTerminal(args: unknown[]): boolean {
  return Boolean((args[0] as { terminal?: unknown } | undefined)?.terminal ?? args[3]);
}
