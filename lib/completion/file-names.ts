import { type Dirent, readdirSync, statSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { checkBoolean, checkText, optionsOf } from '../support/check';
import { expandHome } from '../support/home';
import { beginsWith } from './matches';
import type { Candidate, Completer, DetailedCandidate } from './types';

export interface FileNameOptions {
  /** Where relative names start. By default, the working directory at the time. */
  directory?: string | undefined;
  /** False takes the word as it stands, with no quotes or backslashes read or written. */
  quote?: boolean | undefined;
  /** False leaves out names that begin with a dot, unless the word does too. */
  hidden?: boolean | undefined;
  ignoreCase?: boolean | undefined;
}

interface Argument {
  start: number;
  path: string;
  /** The quote that is still open, or ''. */
  quote: string;
  /** Where that quote was opened. */
  quoteAt?: number;
}

/** File names for the library to find. */
export interface FileOffer {
  /** What has been typed, without its quoting. */
  path: string;
  /** The characters that need quoting. */
  special: string;
  /** The word follows a quote that is still open. */
  inQuotes: boolean;
}

/** What `fileNames` looked for, so that GNU readline can do the same with inputrc's settings. */
export interface FileSearch extends FileOffer, Pick<FileNameOptions, 'hidden' | 'ignoreCase'> {
  found: number;
}

/** The characters that need quoting, by the quote that is open. */
const SPECIAL: Readonly<Record<string, string>> = {
  '': ' \t\n"\'\\$`<>|;&()=*?[]{}!#',
  '"': '"\\$`',
  "'": "'",
};

const searches = new WeakMap<object, FileSearch>();

const checkOptions = optionsOf({
  directory: checkText,
  quote: checkBoolean,
  hidden: checkBoolean,
  ignoreCase: checkBoolean,
});

/** The last argument of `text`, read as a shell would. */
function lastArgument(text: string): Argument {
  let argument: Argument = { start: 0, path: '', quote: '' };
  for (let index = 0; index < text.length; index++) {
    const character = text.charAt(index);
    if (character === '\\' && argument.quote !== "'") argument.path += text.charAt(++index);
    else if (character === argument.quote) argument.quote = '';
    else if (argument.quote) argument.path += character;
    else if (character === '"' || character === "'")
      Object.assign(argument, { quote: character, quoteAt: index });
    else if (/[\s<>|;&(=]/.test(character)) argument = { start: index + 1, path: '', quote: '' };
    else argument.path += character;
  }
  return argument;
}

function quoted(path: string, quote: string): string {
  const escape = (character: string): string => (quote === "'" ? "'\\''" : `\\${character}`);
  return (
    quote + path.replace(/\W/g, (each) => (SPECIAL[quote]?.includes(each) ? escape(each) : each))
  );
}

function entriesOf(directory: string): Dirent[] {
  try {
    return readdirSync(directory, { withFileTypes: true });
  } catch {
    // A directory that is missing or closed simply has nothing to offer.
    return [];
  }
}

function isDirectory(entry: Dirent, directory: string): boolean {
  try {
    return (entry.isSymbolicLink() ? statSync(join(directory, entry.name)) : entry).isDirectory();
  } catch {
    return false;
  }
}

/** The names in a directory, with a slash after each that is a directory itself. */
export function namesIn(directory: string): string[] {
  return entriesOf(directory || '.').map(
    (entry) => entry.name + (isDirectory(entry, directory) ? '/' : ''),
  );
}

/** Completes file names, with spaces, quotes and `~` as in a shell. */
export function fileNames(options: FileNameOptions = {}): Completer {
  checkOptions(options, 'options');
  const { directory = '', quote = true, hidden } = options;
  return ({ line, word, start, end, ...request }) => {
    const { ignoreCase = request.ignoreCase } = options;
    const argument = quote ? lastArgument(line.slice(0, end)) : { start, path: word, quote: '' };
    // A quote that is open cannot serve several names.
    if (request.action === 'insert-all') argument.quote = '';
    if (argument.path === '~') return { candidates: ['~/'], start: argument.start, append: '' };
    const parent = argument.path.slice(0, argument.path.lastIndexOf('/') + 1);
    const stem = argument.path.slice(parent.length);
    const named = expandHome(parent);
    const folder = isAbsolute(named) ? named : join(expandHome(directory), named);
    const candidates = entriesOf(folder)
      .filter(
        ({ name }) =>
          beginsWith(name, stem, ignoreCase) &&
          (hidden !== false || stem !== '' || name[0] !== '.'),
      )
      .map((entry): DetailedCandidate => {
        const slash = isDirectory(entry, folder) ? '/' : '';
        const value = quote ? quoted(parent + entry.name, argument.quote) : parent + entry.name;
        return {
          value,
          display: entry.name + slash,
          append: slash || (argument.quote ? `${argument.quote} ` : undefined),
        };
      });
    const inQuotes = line[argument.start] === argument.quote;
    const special = quote ? (SPECIAL[inQuotes ? argument.quote : ''] ?? '') : '';
    const search = { path: argument.path, special, inQuotes, hidden, ignoreCase };
    // The library knows only the working directory, and starts a word at the last quote opened.
    if (directory === '' && (!inQuotes || argument.quoteAt === argument.start))
      searches.set(candidates, { ...search, found: candidates.length });
    return { candidates, start: argument.start };
  };
}

/** The search behind candidates that come straight from `fileNames`. */
export function fileSearchOf(candidates: readonly Candidate[]): FileSearch | undefined {
  const search = searches.get(candidates);
  return search?.found === candidates.length ? search : undefined;
}
