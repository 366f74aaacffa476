import { EditorCore, libraryFor } from '../../editor/core';
import { editorFor, type LineEditor } from '../../editor/line-editor';
import type { Backend } from '../../engine/engine';
import type { Input } from '../../terminal/streams';
import { internalsKnown, type NodeInterface } from '../node-internals';
import { Bridge, type BridgeOptions, streamsOf } from './bridge';
import { PlainLine } from './plain-line';

const bridges = new WeakMap<object, Bridge>();
const bridgeOfInput = new WeakMap<Input, Bridge>();
export const plainLines = new WeakMap<object, PlainLine>();
const editors = new WeakMap<object, LineEditor>();

/** The prototypes that this copy of the package has put its hooks on. */
export const hooked = new WeakSet<object>();

/** Returns the Interface's bridge, unless the Interface is closed or Node edits its line. */
export function bridgeOf(rl: object): Bridge | undefined {
  const bridge = bridges.get(rl);
  return bridge?.isEditing ? bridge : undefined;
}

export function backendOf(rl: object): Backend {
  const bridge = bridges.get(rl);
  return bridge && !bridge.isPatched ? bridge.core.backend : 'node';
}

export function editorOf(rl: NodeInterface): LineEditor {
  let editor = editors.get(rl);
  if (!editor) editors.set(rl, (editor = editorFor(bridges.get(rl)?.core ?? plainCore(rl))));
  return editor;
}

/** A pipe or a file is data, even if the output is a terminal or the program says that it is one. */
function isKeyboard(input: Input, declared: boolean): boolean {
  const isFile = 'bytesRead' in input && 'path' in input;
  return input.isTTY === true || (declared && input.fd !== 0 && !isFile);
}

/**
 * Whether the object inherits the hooks of another copy of the package, which attaches its own
 * bridge. Under `register`, version 0.1.0 or a copy in another sandbox extends this copy's class.
 */
function isAnotherCopys(object: object | null): boolean {
  if (object === null || hooked.has(object)) return false;
  const hasHooks = ['backend', 'editor', 'clearLine'].every((name) => Object.hasOwn(object, name));
  return hasHooks || isAnotherCopys(Object.getPrototypeOf(object) as object | null);
}

function letNodeEdit(rl: NodeInterface, { options, evaluator }: BridgeOptions): undefined {
  if (!options.display?.printAbove || evaluator) return;
  plainLines.set(rl, new PlainLine(rl));
}

/** Attaches a bridge to a new Interface, if an engine can edit its line. */
export function attachBridge(rl: NodeInterface, bridgeOptions: BridgeOptions): Bridge | undefined {
  const { input } = rl;
  if (!rl.terminal || !internalsKnown || !isKeyboard(input, bridgeOptions.declaredTerminal)) return;
  if (bridgeOfInput.get(input)?.core.closed === false || isAnotherCopys(rl)) return;
  if (!libraryFor(input) && !bridgeOptions.alwaysEdits) return letNodeEdit(rl, bridgeOptions);
  const bridge = new Bridge(rl, bridgeOptions);
  bridge.onHandOver = () => letNodeEdit(rl, bridgeOptions);
  bridges.set(rl, bridge);
  bridgeOfInput.set(input, bridge);
  return bridge;
}

function plainCore(rl: NodeInterface): EditorCore {
  return new EditorCore({}, streamsOf(rl, false), { owner: { close() {}, detach() {} } });
}
