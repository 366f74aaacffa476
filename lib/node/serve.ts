import type { LineEditor } from '../editor/line-editor';
import type { Backend } from '../native/select';
import type { Input } from '../terminal/streams';
import type { Bridge, Service } from './bridge';
import { internalsKnown, type NodeInterface } from './node-internals';
import type { PlainLine } from './plain-line';

const served = (): typeof import('./served') => require('./served') as typeof import('./served');

const bridges = new WeakMap<object, Bridge>();
const bridgeOfInput = new WeakMap<Input, Bridge>();
export const plainLines = new WeakMap<object, PlainLine>();
const editors = new WeakMap<object, LineEditor>();

/** The prototypes that this copy of the package has put its hooks on. */
export const hooked = new WeakSet<object>();

/** The bridge of an Interface that is open, if a library serves it. */
export function bridgeOf(rl: object): Bridge | undefined {
  const bridge = bridges.get(rl);
  return bridge?.isEditing ? bridge : undefined;
}

export function backendOf(rl: object): Backend {
  const bridge = bridges.get(rl);
  return bridge && !bridge.isPatched ? bridge.engine.backend : 'node';
}

export function editorOf(rl: NodeInterface): LineEditor {
  let editor = editors.get(rl);
  if (!editor) editors.set(rl, (editor = served().editorFor(rl, bridges.get(rl))));
  return editor;
}

/** A pipe or a file is data, even if the output is a terminal or the program says that it is one. */
function isKeyboard(input: Input, declared: boolean): boolean {
  const isFile = 'bytesRead' in input && 'path' in input;
  return input.isTTY === true || (declared && input.fd !== 0 && !isFile);
}

/** Under `register`, a class of version 0.1.0 or of another sandbox builds on ours, and serves itself. */
function isAnotherCopys(object: object | null): boolean {
  if (object === null || hooked.has(object)) return false;
  const hasHooks = ['backend', 'editor', 'clearLine'].every((name) => Object.hasOwn(object, name));
  return hasHooks || isAnotherCopys(Object.getPrototypeOf(object) as object | null);
}

function letNodeEdit(rl: NodeInterface, { options, evaluator }: Service): undefined {
  if (!options.display?.printAbove || evaluator) return;
  plainLines.set(rl, new (require('./plain-line') as typeof import('./plain-line')).PlainLine(rl));
}

/** Puts the library behind an Interface that Node has just built, if one can serve it. */
export function serve(rl: NodeInterface, service: Service): Bridge | undefined {
  const { input } = rl;
  if (!rl.terminal || !internalsKnown || !isKeyboard(input, service.declaredTerminal)) return;
  if (bridgeOfInput.get(input)?.engine.closed === false || isAnotherCopys(rl)) return;
  const bridge = served().bridgeFor(rl, service);
  if (!bridge) return letNodeEdit(rl, service);
  bridge.onHandOver = () => letNodeEdit(rl, service);
  bridges.set(rl, bridge);
  bridgeOfInput.set(input, bridge);
  return bridge;
}
