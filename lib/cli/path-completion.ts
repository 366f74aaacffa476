import { readFileSync } from 'node:fs';
import { builtinModules, createRequire } from 'node:module';
import { join } from 'node:path';
import { namesIn } from '../completion/file-names';
import type { NodeInterface } from '../node/node-internals';
import { outlineOf } from './outline';

type NodeCompleter = NonNullable<NodeInterface['completer']>;

const FILE_COMMAND = /^\s*\.(?:load|save)\s+(.*)$/;
const NAMES_A_MODULE = /\b(?:require(?:\.resolve)?|import)\s*\(\s*$/;
const NAMES_A_PROPERTY = /[\w$)\]]\[\s*$/;

/** Returns the names in `folder` that its package's `exports` allows, if it has that field. */
function exportedIn(root: string, folder: string): string[] | undefined {
  const [, name = '', inner = ''] = /^((?:@[^/]+\/)?[^/@]+)\/(.*)$/.exec(folder) ?? [];
  try {
    const { exports } = JSON.parse(readFileSync(join(root, name, 'package.json'), 'utf8')) as {
      exports?: object;
    };
    const paths = exports && Object.keys(exports).filter((path) => path.startsWith(`./${inner}`));
    // A pattern may allow any file.
    return paths?.some((path) => path.includes('*'))
      ? undefined
      : paths?.map((path) => path.slice(2 + inner.length));
  } catch {
    return undefined;
  }
}

function modulesIn(folder: string): string[] {
  const roots = createRequire(join(process.cwd(), 'repl')).resolve.paths('any') ?? [];
  const installed = roots
    .flatMap((root) => exportedIn(root, folder) ?? namesIn(join(root, folder)))
    .filter((name) => name[0] !== '.');
  const builtIn = builtinModules
    .filter((name) => name[0] !== '_')
    .flatMap((name) => (name.startsWith('node:') ? [name] : [name, `node:${name}`]))
    .filter((name) => name.startsWith(folder))
    .map((name) => name.slice(folder.length));
  // A package name is complete without a slash, but a scope needs one.
  const arePackages = /^(?:@[^/]+\/)?$/.test(folder);
  return [
    ...installed.map((name) => (arePackages && name[0] !== '@' ? name.replace(/\/$/, '') : name)),
    ...builtIn,
  ];
}

/** Returns a result in the form of Node's completers: the matches, and the text they replace. */
function matches(path: string, list: (folder: string) => string[], quote = ''): [string[], string] {
  const folder = path.slice(0, path.lastIndexOf('/') + 1);
  const stem = path.slice(folder.length);
  const escaped = (name: string): string =>
    quote
      ? name.replace(/[\\'"`]/g, (each) => (each === quote || each === '\\' ? `\\${each}` : each))
      : name;
  const names = list(quote ? folder.replace(/\\(.)/g, '$1') : folder)
    .map(escaped)
    .filter((name) => name.startsWith(stem) && (stem !== '' || name[0] !== '.'));
  return [[...new Set(names)].sort(), stem];
}

function pathsFor(code: string): [string[], string] | undefined {
  const file = FILE_COMMAND.exec(code)?.[1];
  if (file !== undefined) return matches(file, namesIn);
  const { unclosed } = outlineOf(code);
  if (!unclosed || unclosed.isComment) return undefined;
  const [before, quote, path] = [
    code.slice(0, unclosed.start),
    code.charAt(unclosed.start),
    code.slice(unclosed.start + 1),
  ];
  if (NAMES_A_PROPERTY.test(before)) return undefined;
  const isPackage = NAMES_A_MODULE.test(before) && !/^[./]/.test(path);
  return matches(path, isPackage ? modulesIn : namesIn, quote);
}

/**
 * Wraps a completer to add file names in strings and after `.load` and `.save`, and packages in
 * `require(` and `import(`.
 */
export function withPaths(completer: NodeCompleter): NodeCompleter {
  return (code, done) => {
    const found = pathsFor(code);
    return found ? done?.(null, found) : completer(code, done);
  };
}
