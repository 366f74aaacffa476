import type * as node from 'node:readline/promises';
import type { LineEditor } from '../editor/line-editor';
import type { Backend } from '../native/select';
import {
  declaresTerminal,
  editorOptionsFrom,
  type ExtraOptions,
  installHooks,
  serve,
} from './hooks';
import { type NodeInterface, nodePromises } from './node-internals';

export type Completer = node.Completer;
export interface ReadLineOptions extends node.ReadLineOptions, ExtraOptions {}

type Arguments =
  | [options: ReadLineOptions]
  | [
      input: NodeJS.ReadableStream,
      output?: NodeJS.WritableStream,
      completer?: Completer,
      terminal?: boolean,
    ];

const Base = nodePromises.Interface as unknown as new (...args: Arguments) => node.Interface;

export class Interface extends Base {
  /** `'node'` when Node's own Interface does the work. */
  declare readonly backend: Backend;
  /** For bindings, settings and printing above the line. */
  declare readonly editor: LineEditor;

  constructor(...args: Arguments) {
    const options = editorOptionsFrom(args[0]);
    super(...args);
    serve(this as unknown as NodeInterface, { ...options, promised: true }, declaresTerminal(args));
  }
}

installHooks(Interface.prototype, 'symbol');

export type Readline = node.Readline;
export const Readline: typeof node.Readline = nodePromises.Readline;

export function createInterface(...args: Arguments): Interface {
  return new Interface(...args);
}
