// The commands that need more than the text: the kill ring, the mark or the history.
import { shellWords } from '../../history/list/shell-words';
import type { CommandRequest } from '../engine';
import type { PrefixSearch } from '../history-search';
import { removeText } from '../text/emacs';
import type { EditBuffer } from './buffer';
import type { HistoryBrowser } from './history-browser';
import { inTurns, type KeyReader, type Work } from './key-reader';
import type { HistorySearch } from './search';

/** What one command works on. */
export interface CommandContext extends Pick<CommandRequest, 'count' | 'counted' | 'keys'> {
  /** The name of the command before, or '' if anything else has happened since. */
  previous: string;
  buffer: EditBuffer;
  keyReader: KeyReader;
  browser: HistoryBrowser;
  search: HistorySearch;
  /** What the commands remember for the length of one line. */
  memory: { prefixSearch: PrefixSearch; argumentAge: number };
  /** Inserts text, unless the line would grow too long. */
  insert: (text: string, times?: number) => void | false;
}

/** A command returns false if it can do nothing, which rings the bell. */
type BasicCommand = (context: CommandContext) => void | boolean | Work<void | false>;

function yank({ buffer, insert }: CommandContext, text: string): void | false {
  if (text === '') return false;
  buffer.mark = buffer.state().cursor;
  return insert(text);
}

function* searchByPrefix(
  name: string,
  { buffer, browser, memory }: CommandContext,
): Work<void | false> {
  const { text, cursor } = buffer.state();
  const found = yield* inTurns(memory.prefixSearch.step(name, browser.history, { text, cursor }));
  if (found === undefined) return false;
  buffer.replace(0, text.length, found);
  buffer.setCursor(cursor);
}

function* searchByPattern(
  { search, browser }: CommandContext,
  prompt: string,
  isBackward: boolean,
): Work {
  if (yield* search.readPattern(prompt)) yield* search.again(browser, isBackward);
}

export const BASIC_COMMANDS: Readonly<Record<string, BasicCommand>> = {
  abort: () => false,
  'self-insert': ({ insert, keys, count }) => insert(keys, count),
  'tab-insert': ({ insert, count }) => insert('\t', count),
  *'quoted-insert'({ keyReader, insert, count }) {
    return insert((yield* keyReader.next()).replace('\0', ''), count);
  },
  'revert-line': ({ buffer }) => {
    while (buffer.undo());
  },

  'set-mark': ({ buffer }) => void (buffer.mark = buffer.state().cursor),
  'exchange-point-and-mark': ({ buffer }) => {
    const { cursor } = buffer.state();
    buffer.setCursor(buffer.mark);
    buffer.mark = cursor;
  },
  'kill-region': ({ buffer }) => removeText(buffer, buffer.state().cursor, buffer.mark, true),
  'copy-region-as-kill': ({ buffer, buffer: { mark } }) => {
    const { text, cursor } = buffer.state();
    buffer.addKill(text.substring(cursor, mark));
  },
  yank: (context) => yank(context, context.buffer.currentKill()),
  'yank-pop': (context) => {
    const { buffer, previous } = context;
    if (previous !== 'yank' && previous !== 'yank-pop') return false;
    buffer.replace(buffer.mark, buffer.state().cursor, '');
    return yank(context, buffer.currentKill(true));
  },
  'yank-last-arg': (context) => {
    const { buffer, browser, memory, previous } = context;
    const isAgain = previous === 'yank-last-arg';
    if (isAgain && buffer.mark < buffer.state().cursor) buffer.undo();
    memory.argumentAge = (isAgain ? memory.argumentAge : browser.age) + 1;
    const word = shellWords(browser.textAt(memory.argumentAge) ?? '').at(-1)?.text;
    buffer.mark = buffer.state().cursor;
    return word ? buffer.asOneChange(() => context.insert(word)) : undefined;
  },

  'previous-history': ({ browser, count }) => browser.goTo(browser.age + count),
  'next-history': ({ browser, count }) => browser.goTo(browser.age - count),
  'beginning-of-history': ({ browser }) => browser.goTo(browser.history.length),
  'end-of-history': ({ browser }) => browser.goTo(0),
  'vi-fetch-history': ({ browser, count }) => browser.goTo(browser.history.length + 1 - count),
};

/** A secret line has none of these, since a search shows what is typed. */
export const SEARCH_COMMANDS: Readonly<Record<string, BasicCommand>> = {
  'reverse-search-history': ({ search, browser, count }) => search.incremental(browser, count >= 0),
  'forward-search-history': ({ search, browser, count }) => search.incremental(browser, count < 0),
  'non-incremental-reverse-search-history': (context) => searchByPattern(context, ':', true),
  'non-incremental-forward-search-history': (context) => searchByPattern(context, ':', false),
  'vi-search': (context) => searchByPattern(context, context.keys, context.keys !== '?'),
  'vi-search-again': ({ search, browser, keys }) => search.again(browser, keys !== 'N'),
  ...Object.fromEntries(
    ['', 'substring-']
      .flatMap((kind) => [`history-${kind}search-backward`, `history-${kind}search-forward`])
      .map((name): [string, BasicCommand] => [name, (context) => searchByPrefix(name, context)]),
  ),
};
