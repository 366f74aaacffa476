import type { Interface, Key } from 'node:readline';
import { loadNodeReadline } from '../support/lazy';
import type { Input, Output } from '../terminal/streams';

/**
 * The methods through which Node's Interface edits and draws. Programs have long overridden them
 * by these names, so Node keeps them; inside, it calls each by a symbol of the same description.
 */
const METHODS = [
  '_addHistory',
  '_deleteLineLeft',
  '_deleteLineRight',
  '_insertString',
  '_line',
  '_moveCursor',
  '_refreshLine',
  '_setRawMode',
  '_tabCompleter',
  '_ttyWrite',
  '_writeToOutput',
] as const;

export type Method = (typeof METHODS)[number];
export type AnyMethod = (this: unknown, ...args: unknown[]) => unknown;
export type Methods = Record<string | symbol, AnyMethod | undefined>;

/** Node's Interface, with what its types leave out or make read-only. */
export type NodeInterface = Omit<Interface, 'line' | 'cursor'> & {
  line: string;
  cursor: number;
  input: Input;
  output: Output | null | undefined;
  history: unknown[];
  historySize: number;
  historyIndex: number;
  crlfDelay: number;
  /** The cursor's row within the line, as Node last drew it. */
  prevRows?: number;
  escapeCodeTimeout: number;
  isCompletionEnabled: boolean;
  _sawKeyPress?: boolean;
  paused?: boolean;
  closed?: boolean;
  completer?: (line: string, callback?: (error: unknown, result?: unknown) => void) => unknown;
};

export const nodeReadline = loadNodeReadline();
export const nodePromises = { ...nodeReadline.promises };

/** The prototype that both of Node's Interface classes inherit from. */
const shared = Object.getPrototypeOf(nodeReadline.Interface.prototype) as Methods;

export function symbolNamed(holder: object, description: string): symbol | undefined {
  return Object.getOwnPropertySymbols(holder).find((symbol) => symbol.description === description);
}

export const SYMBOLS = Object.fromEntries(
  METHODS.map((name) => [name, symbolNamed(shared, name)]),
) as Record<Method, symbol>;

const BEFORE_EDIT = symbolNamed(shared, '_beforeEdit') ?? '';

let previousKey: symbol | undefined;

/** Whether this Node has all of `METHODS`. If it lacks one, Node does the editing. */
export const internalsKnown = METHODS.every((name) => SYMBOLS[name] !== undefined);

/** Returns the Interface's method, including any override. */
export function current(rl: NodeInterface, name: Method): AnyMethod {
  return (rl as unknown as Methods)[SYMBOLS[name]] as AnyMethod;
}

export function call(rl: NodeInterface, name: Method, ...args: unknown[]): unknown {
  return current(rl, name).apply(rl, args);
}

/** Returns Node's own method, ignoring any override. */
export function original(name: Method): AnyMethod {
  return shared[SYMBOLS[name]] as AnyMethod;
}

/** The property keys of the methods that Node's editing calls. */
const EDITING_KEYS = [
  ...Object.getOwnPropertySymbols(shared).filter((key) => !key.description?.startsWith('Symbol.')),
  ...['clearLine', 'getCursorPos', 'getPrompt'],
];
/** An override of these sees every key or all the drawing, and so works as it does on Node. */
const HONOURED = [SYMBOLS._ttyWrite, SYMBOLS._writeToOutput, SYMBOLS._refreshLine];
const WATCHED_KEYS = EDITING_KEYS.filter((key) => !HONOURED.includes(key as symbol));

const ownMethods = new WeakSet<AnyMethod>(
  [
    ...EDITING_KEYS.map((key) => shared[key]),
    // The callback module has a version of its own.
    (nodeReadline.Interface.prototype as unknown as Methods)._tabComplete,
  ].filter((method) => typeof method === 'function'),
);
/** The inherited methods that the package's hooks wrap. */
const wrapped: [holder: Methods, key: string | symbol][] = [];

/** Marks a method as Node's or the package's, so that it does not count as a patch. */
export function markAsOwn(method: AnyMethod): AnyMethod {
  ownMethods.add(method);
  return method;
}

/** Registers a method that a hook wraps, so that a program's patch to it is still noticed. */
export function watchWrapped(holder: Methods, key: string | symbol): void {
  const isKnown = wrapped.some((each) => each[0] === holder && each[1] === key);
  if (!isKnown && EDITING_KEYS.includes(SYMBOLS[key as Method] ?? key)) wrapped.push([holder, key]);
}

/** Marks the methods that Node has just put on an instance, as its REPL does, as unpatched. */
export function markInstanceMethods(rl: NodeInterface, ...names: string[]): void {
  for (const name of names)
    if (Object.hasOwn(rl, name)) markAsOwn((rl as unknown as Methods)[name] as AnyMethod);
}

export function isOverridden(rl: NodeInterface, name: Method): boolean {
  return !ownMethods.has(current(rl, name));
}

/** Whether a program has replaced a method that the bridge would bypass or call differently. */
export function hasPatchedMethod(holder: object): boolean {
  const isForeign = (method: AnyMethod | undefined): boolean =>
    !ownMethods.has(method as AnyMethod);
  return (
    WATCHED_KEYS.some((key) => isForeign((holder as Methods)[key])) ||
    wrapped.some(([parent, key]) => isForeign(parent[key]))
  );
}

export function isAsking(rl: NodeInterface): boolean {
  return Boolean(Reflect.get(rl, symbolNamed(rl, '_questionCallback') ?? '_questionCallback'));
}

/** Copies the `name` and `length` of Node's function to its replacement. */
export function imitate(
  replacement: object,
  { name, length }: { name: string; length: number },
): void {
  Object.defineProperties(replacement, { name: { value: name }, length: { value: length } });
}

export function sharedSymbol(description: string): symbol | undefined {
  return symbolNamed(shared, description);
}

/** Calls a method that only some versions of Node have. Returns whether this one does. */
export function callIfKnown(rl: NodeInterface, description: string, ...args: unknown[]): boolean {
  const symbol = sharedSymbol(description);
  if (symbol) (rl as unknown as Methods)[symbol]?.(...args);
  return symbol !== undefined;
}

/** Pushes a state of the line onto Node's undo stack, which keys passed to `write` use. */
export function noteForUndo(rl: NodeInterface, text: string, cursor: number): void {
  (rl as unknown as Methods)[BEFORE_EDIT]?.(text, cursor);
}

/** Records a key as Node's previous key without running it. Returns the one it replaces. */
export function noteKey(rl: NodeInterface, key: Key): Key | undefined {
  previousKey ??= symbolNamed(rl, '_previousKey');
  const before = (rl as unknown as Record<symbol, Key | undefined>)[previousKey as symbol];
  const inert = { name: 'escape' };
  original('_ttyWrite').call(rl, '', inert);
  Object.assign(inert, key);
  return before;
}

export function controlKey(character: string): Key {
  const name = String.fromCharCode(character.charCodeAt(0) + 0x60);
  return { name, ctrl: true, meta: false, shift: false };
}
