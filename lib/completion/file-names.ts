import { type Dirent, readdirSync, statSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { checkBoolean, checkText, optionsOf } from '../support/check';
import { expandHome } from '../support/home';
import { beginsWith } from './candidates';
import type { Candidate, Completer, Completion } from './types';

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

/** A search for file names, which GNU readline can make itself with inputrc's settings. */
export interface FileSearch extends Pick<FileNameOptions, 'hidden' | 'ignoreCase'> {
  /** What has been typed, without its quoting. */
  path: string;
  /** The characters that need quoting. */
  special: string;
  /** Whether the word follows a quote that is still open. */
  inQuotes: boolean;
}

/** The characters that need quoting, by the quote that is open. */
const SPECIAL: Readonly<Record<string, string>> = {
  '': ' \t\n"\'\\$`<>|;&()=*?[]{}!#',
  '"': '"\\$`',
  "'": "'",
};

/** The answer of `fileNames`. It reads the directory only if its candidates are looked at. */
export class FileNames implements Completion {
  declare candidates: readonly Candidate[];
  append?: string | undefined;
  readonly #search: FileSearch | undefined;
  readonly #links = new Set<Candidate>();
  /** The candidates as they were found, in JSON. */
  #found: string | undefined;

  constructor(
    public start: number,
    search: FileSearch | undefined,
    find: (links: Set<Candidate>) => Candidate[],
  ) {
    this.#search = search;
    let candidates: readonly Candidate[] | undefined;
    // An own property, so that a program can copy the answer as it can any other.
    Object.defineProperty(this, 'candidates', {
      enumerable: true,
      get: () => {
        candidates ??= find(this.#links);
        this.#found ??= JSON.stringify(candidates);
        return candidates;
      },
      set: (value: readonly Candidate[]) => ([candidates, this.#found] = [value, '']),
    });
  }

  /** The candidates that are symbolic links. */
  get links(): ReadonlySet<Candidate> {
    return this.#links;
  }

  get isUnread(): boolean {
    return this.#found === undefined;
  }

  get unchangedSearch(): FileSearch | undefined {
    return this.isUnread || this.#found === JSON.stringify(this.candidates)
      ? this.#search
      : undefined;
  }
}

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
  return (request) => {
    const { line, word, start, end } = request;
    const { ignoreCase = request.ignoreCase } = options;
    const answerFor = (argument: Argument): FileNames => {
      // A quote that is open cannot hold several names.
      const open = request.action === 'insert-all' ? '' : argument.quote;
      const parent = argument.path.slice(0, argument.path.lastIndexOf('/') + 1);
      const stem = argument.path.slice(parent.length);
      const named = expandHome(parent);
      const folder = isAbsolute(named) ? named : join(expandHome(directory), named);
      const inQuotes = line[argument.start] === open;
      const special = quote ? (SPECIAL[inQuotes ? open : ''] ?? '') : '';
      // The library knows only the working directory, and starts a word at the last quote opened.
      const isForLibrary = directory === '' && (!inQuotes || argument.quoteAt === argument.start);
      const search = { path: argument.path, special, inQuotes, hidden, ignoreCase };
      const isWanted = ({ name }: Dirent): boolean =>
        beginsWith(name, stem, ignoreCase) && (hidden !== false || stem !== '' || name[0] !== '.');
      return new FileNames(argument.start, isForLibrary ? search : undefined, (links) =>
        entriesOf(folder)
          .filter(isWanted)
          .map((entry) => {
            const slash = isDirectory(entry, folder) ? '/' : '';
            const value = quote ? quoted(parent + entry.name, open) : parent + entry.name;
            const append = slash || (open ? `${open} ` : undefined);
            const candidate = { value, display: entry.name + slash, append };
            if (entry.isSymbolicLink()) links.add(candidate);
            return candidate;
          }),
      );
    };
    const plainWord = { start, path: word, quote: '' };
    const argument = quote ? lastArgument(line.slice(0, end)) : plainWord;
    if (argument.path === '~') return { candidates: ['~/'], start: argument.start, append: '' };
    const answer = answerFor(argument);
    // A name may hold a word break, as @types does. If none does, the name starts after the break.
    const followsBreak = start > argument.start && !/["'\\]/.test(line.slice(argument.start, end));
    return followsBreak && answer.candidates.length === 0 ? answerFor(plainWord) : answer;
  };
}
