// Compiled against dist/types, and never run.
import type * as nodeReadline from 'node:readline';
import type * as nodePromises from 'node:readline/promises';
import type * as nodeRepl from 'node:repl';
import * as readline from 'readline-native';
import type { LineEditor } from 'readline-native/editor';
import * as promises from 'readline-native/promises';
import * as repl from 'readline-native/repl';

/** An ES module's view of a built-in has a `default` that @types/node does not declare itself. */
type Exports<Module> = Omit<Module, 'default'>;

readline satisfies Exports<typeof nodeReadline>;
promises satisfies Exports<typeof nodePromises>;
repl satisfies Exports<typeof nodeRepl>;

declare const options: nodeReadline.ReadLineOptions;
declare const promiseOptions: nodePromises.ReadLineOptions;
declare const replOptions: nodeRepl.ReplOptions;

const made = [
  readline.createInterface(options) satisfies nodeReadline.Interface,
  readline.createInterface(process.stdin, process.stdout, (line: string) => [[], line], true),
  readline.createInterface({ ...options, name: 'sql', printAbove: true }),
  promises.createInterface(promiseOptions) satisfies nodePromises.Interface,
  repl.start(replOptions) satisfies nodeRepl.REPLServer,
  repl.start('> '),
];
for (const each of made) {
  each.backend satisfies 'readline' | 'editline' | 'node';
  each.editor satisfies LineEditor;
}

export class Subclass extends readline.Interface {
  override prompt(): void {
    super.prompt(true);
  }
}

export type Named = [readline.Key, readline.Completer, promises.Completer, repl.REPLEval];

// @ts-expect-error The extra options are typed too.
readline.createInterface({ ...options, printAbove: 'yes' });
