import type * as callbacks from 'node:readline';
import type * as node from 'node:readline/promises';
import type { LineEditor } from '../editor/line-editor';
import type { Backend } from '../engine/engine';
import { attachBridge } from './interface/attach';
import { installHooks } from './interface/hooks';
import { imitate, type NodeInterface, nodePromises } from './node-internals';
import { bridgeOptionsFrom, type ExtraOptions } from './options';

export type Completer = node.Completer;
export interface ReadLineOptions extends node.ReadLineOptions, ExtraOptions {}

type Arguments =
  | [options: ReadLineOptions]
  | [
      input: NodeJS.ReadableStream,
      output?: NodeJS.WritableStream,
      completer?: Completer | callbacks.AsyncCompleter,
      terminal?: boolean,
    ];

const Base = nodePromises.Interface as unknown as Omit<typeof node.Interface, 'prototype'> &
  (new (...args: unknown[]) => node.Interface);

export class Interface extends Base {
  /** The library that edits the line, or `'node'` if Node's own code does. */
  declare readonly backend: Backend;
  /** The Interface's `LineEditor`, for key bindings, settings and printing above the line. */
  declare readonly editor: LineEditor;

  // @types/node declares Node's constructor with the callback module's options.
  constructor(...args: Arguments | [options: callbacks.ReadLineOptions]) {
    const bridgeOptions = bridgeOptionsFrom(args);
    super(...args);
    attachBridge(this as unknown as NodeInterface, { ...bridgeOptions, promised: true });
  }
}

installHooks(Interface.prototype, 'symbol');

export type Readline = node.Readline;
export const Readline: typeof node.Readline = nodePromises.Readline;

export function createInterface(...args: Arguments): Interface {
  return new Interface(...args);
}

imitate(Interface, nodePromises.Interface);
imitate(createInterface, nodePromises.createInterface);
