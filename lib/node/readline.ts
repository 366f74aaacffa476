import type * as node from 'node:readline';
import type { LineEditor } from '../editor/line-editor';
import type { Backend } from '../engine/engine';
import { attachBridge } from './interface/attach';
import { installHooks } from './interface/hooks';
import { imitate, type NodeInterface, nodeReadline } from './node-internals';
import { bridgeOptionsFrom, type ExtraOptions } from './options';
import * as promises from './promises';

export type {
  AsyncCompleter,
  Completer,
  CompleterResult,
  CursorPos,
  Direction,
  Key,
} from 'node:readline';
export { promises };

export interface ReadLineOptions extends node.ReadLineOptions, ExtraOptions {}

export interface Interface extends node.Interface {
  /** The library that edits the line, or `'node'` if Node's own code does. */
  readonly backend: Backend;
  /** The Interface's `LineEditor`, for key bindings, settings and printing above the line. */
  readonly editor: LineEditor;
}

export type ReadLine = Interface;

type Arguments =
  | [options: ReadLineOptions]
  | [
      input: NodeJS.ReadableStream,
      output?: NodeJS.WritableStream,
      completer?: node.Completer | node.AsyncCompleter,
      terminal?: boolean,
    ];

// A function rather than a class: Node's can be called without `new`, and subclassed the old way.
// It takes its name from a property, which a bundler cannot change, since stack traces show it.
// eslint-disable-next-line @typescript-eslint/unbound-method -- it is a constructor
export const Interface = {
  Interface: function (this: unknown, ...args: Arguments): unknown {
    if (!(this instanceof Interface)) return Reflect.construct(Interface, args);
    const bridgeOptions = bridgeOptionsFrom(args);
    Reflect.apply(nodeReadline.Interface, this, args);
    // Under `register` Node's REPL extends this class, and gets its bridge at its first prompt.
    if (!('displayPrompt' in this && 'defineCommand' in this))
      attachBridge(this as unknown as NodeInterface, bridgeOptions);
    return undefined;
  },
}.Interface as unknown as Omit<typeof node.Interface, 'prototype'> & {
  new (...args: Arguments): Interface;
  prototype: Interface;
};

Object.setPrototypeOf(Interface, nodeReadline.Interface);
Object.setPrototypeOf(Interface.prototype, nodeReadline.Interface.prototype);
installHooks(Interface.prototype, 'name');

export function createInterface(...args: Arguments): Interface {
  return new Interface(...args);
}

imitate(Interface, nodeReadline.Interface);
imitate(createInterface, nodeReadline.createInterface);

export const clearLine: typeof node.clearLine = nodeReadline.clearLine;
export const clearScreenDown: typeof node.clearScreenDown = nodeReadline.clearScreenDown;
export const cursorTo: typeof node.cursorTo = nodeReadline.cursorTo;
export const emitKeypressEvents: typeof node.emitKeypressEvents = nodeReadline.emitKeypressEvents;
export const moveCursor: typeof node.moveCursor = nodeReadline.moveCursor;
