import { builtinModules as allBuiltIns } from 'node:module';
import node from 'node:repl';
import type { LineEditor } from '../editor/line-editor';
import type { Backend } from '../engine/engine';
import { installHooks } from './interface/hooks';
import { imitate } from './node-internals';
import { bridgeOptionsFrom, type ExtraOptions } from './options';
import { watchForRepls, withReplSetup } from './repl/discovery';

export type { REPLCommand, REPLCommandAction, REPLEval, REPLWriter } from 'node:repl';

export interface ReplOptions extends node.ReplOptions, ExtraOptions {}

export interface REPLServer extends node.REPLServer {
  /** The library that edits the line, or `'node'` if Node's own code does. */
  readonly backend: Backend;
  /** The REPL's `LineEditor`, for key bindings, settings and printing above the line. */
  readonly editor: LineEditor;
}

const Base = node.REPLServer;

// A function rather than a class: up to Node 24 the original can be called without `new`.
// eslint-disable-next-line @typescript-eslint/unbound-method -- it is a constructor
export const REPLServer = {
  REPLServer: function (this: unknown, ...args: unknown[]): unknown {
    const [options, , positionalEval] = args as [ReplOptions?, unknown?, unknown?];
    const setup = {
      ...bridgeOptionsFrom(args).options,
      usesNodeEval: !(options?.eval ?? positionalEval),
    };
    return withReplSetup(setup, (): unknown =>
      !new.target && this instanceof REPLServer
        ? Reflect.apply(Base, this, args)
        : Reflect.construct(Base, args, new.target ?? REPLServer),
    );
  },
}.REPLServer as unknown as Omit<typeof node.REPLServer, 'prototype'> & {
  new (options?: string | ReplOptions): REPLServer;
  prototype: REPLServer;
};

imitate(REPLServer, Base);
Object.setPrototypeOf(REPLServer, Base);
Object.setPrototypeOf(REPLServer.prototype, Base.prototype);
installHooks(REPLServer.prototype, 'name');
watchForRepls();

export function start(options?: string | ReplOptions): REPLServer;
export function start(...args: unknown[]): REPLServer {
  return Reflect.construct(REPLServer, args) as REPLServer;
}

imitate(start, node.start);

export type Recoverable = node.Recoverable;
export const Recoverable: typeof node.Recoverable = node.Recoverable;
export const REPL_MODE_SLOPPY: typeof node.REPL_MODE_SLOPPY = node.REPL_MODE_SLOPPY;
export const REPL_MODE_STRICT: typeof node.REPL_MODE_STRICT = node.REPL_MODE_STRICT;
export const writer: typeof node.writer = node.writer;

/** Node's `repl.isValidSyntax`, or undefined on a version of Node that lacks it. */
export const { isValidSyntax } = node as { isValidSyntax?: (code: string) => boolean };

// This list is rebuilt because reading Node's own `repl.builtinModules` prints a deprecation
// warning.
export const builtinModules: readonly string[] = allBuiltIns.filter(
  (name) => !/^(?:_|node:)/.test(name),
);
