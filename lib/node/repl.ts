import node from 'node:repl';
import type { LineEditor } from '../editor/line-editor';
import type { Backend } from '../native/select';
import { editorOptionsFrom, type ExtraOptions, installHooks } from './hooks';
import { serveRepls, withReplSetup } from './repl-adapter';

export type { REPLCommand, REPLCommandAction, REPLEval, REPLWriter } from 'node:repl';

export interface ReplOptions extends node.ReplOptions, ExtraOptions {}

export interface REPLServer extends node.REPLServer {
  /** `'node'` when Node's own editor does the work. */
  readonly backend: Backend;
  /** For bindings, settings and printing above the line. */
  readonly editor: LineEditor;
}

const Base = node.REPLServer;

// A function rather than a class: up to Node 24 the original can be called without `new`.
export const REPLServer = function REPLServer(this: unknown, ...args: unknown[]): unknown {
  const setup = editorOptionsFrom(typeof args[0] === 'object' ? args[0] : {});
  return withReplSetup(setup, (): unknown =>
    !new.target && this instanceof REPLServer
      ? Reflect.apply(Base, this, args)
      : Reflect.construct(Base, args, new.target ?? REPLServer),
  );
} as unknown as Omit<typeof node.REPLServer, 'prototype'> & {
  new (options?: string | ReplOptions): REPLServer;
  prototype: REPLServer;
};

Object.setPrototypeOf(REPLServer, Base);
Object.setPrototypeOf(REPLServer.prototype, Base.prototype);
installHooks(REPLServer.prototype, 'name');
serveRepls();

export function start(options?: string | ReplOptions): REPLServer;
export function start(...args: unknown[]): REPLServer {
  return Reflect.construct(REPLServer, args) as REPLServer;
}

export type Recoverable = node.Recoverable;
export const Recoverable: typeof node.Recoverable = node.Recoverable;
export const REPL_MODE_SLOPPY: typeof node.REPL_MODE_SLOPPY = node.REPL_MODE_SLOPPY;
export const REPL_MODE_STRICT: typeof node.REPL_MODE_STRICT = node.REPL_MODE_STRICT;
export const writer: typeof node.writer = node.writer;

// Later versions of Node add the first of these and deprecate the second.
const rest = node as { isValidSyntax?: (code: string) => boolean; builtinModules?: string[] };
export const isValidSyntax: ((code: string) => boolean) | undefined = rest.isValidSyntax;
export const builtinModules: readonly string[] = rest.builtinModules ?? [];
