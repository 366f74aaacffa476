// Searches through the history, with GNU readline's keys and prompts. The pattern is literal text.
import type { LineState } from '../engine';
import { skip, step } from '../text/characters';
import { isWordCharacter } from '../text/emacs';
import type { EditBuffer } from './buffer';
import type { HistoryBrowser } from './history-browser';
import type { KeyReader, Work } from './key-reader';

const isControl = (key: string): boolean => key < ' ' || key === '\x7f';
const withoutLast = (text: string): string => text.slice(0, step(text, text.length, -1));

/** Owns the search that is under way, and the last patterns. The text changes only as a search ends. */
export class HistorySearch {
  /** What to show in place of the line, during a search. */
  shown: Partial<LineState> | undefined;
  private lastIncremental = '';
  private lastTyped = '';

  constructor(
    private readonly keys: KeyReader,
    private readonly buffer: EditBuffer,
    private readonly commandOf: (key: string) => string | undefined,
    private readonly ring: () => void,
  ) {}

  /** Ctrl-R and Ctrl-S, which search again at each key. */
  *incremental(browser: HistoryBrowser, startsBackward: boolean): Work {
    let [isBackward, pattern, isFailing] = [startsBackward, '', false];
    let match = { ...this.buffer.state(), age: browser.age };
    for (let hasMatched = false; ;) {
      const title = `${isFailing ? 'failed ' : ''}${isBackward ? 'reverse-' : ''}i-search`;
      this.shown = { text: match.text, cursor: match.cursor, message: `(${title})\`${pattern}': ` };
      const key = yield* this.keys.next();
      const command = this.commandOf(key);
      const rest = match.text.slice(match.cursor + pattern.length);
      let from = match.cursor;
      if (command === 'abort') return;
      if (command === 'reverse-search-history' || command === 'forward-search-history') {
        const wantsBackward = command === 'reverse-search-history';
        if (wantsBackward !== isBackward) isBackward = wantsBackward;
        else if (pattern === '') pattern = this.lastIncremental;
        else from += isBackward ? -1 : 1;
      } else if (command === 'backward-delete-char') pattern = withoutLast(pattern);
      else if (command === 'unix-word-rubout')
        pattern += rest.slice(0, skip(rest, 0, 1, isWordCharacter));
      else if (command === 'yank') pattern += rest;
      else if (!isControl(key)) pattern += key;
      else {
        // Ctrl-J and a lone ESC only end the search. Any other key then does its own work.
        if (key !== '\n' && (key !== '\x1b' || this.keys.unread !== '')) this.keys.unshift(key);
        break;
      }
      isFailing = false;
      if (pattern === '') continue;
      const indexIn = (text: string, start = isBackward ? Infinity : 0): number =>
        start < 0 ? -1 : text[isBackward ? 'lastIndexOf' : 'indexOf'](pattern, start);
      const [cursor, skipped] = [indexIn(match.text, from), hasMatched ? match.text : undefined];
      const age =
        cursor >= 0
          ? match.age
          : yield* browser.find(pattern, match.age, isBackward, (line) => line !== skipped);
      if ((isFailing = age === undefined)) this.ring();
      if (age === undefined) continue;
      const text = browser.textAt(age) ?? '';
      match = { age, text, cursor: cursor >= 0 ? cursor : indexIn(text) };
      hasMatched = true;
    }
    this.lastIncremental = pattern;
    browser.goTo(match.age);
    this.buffer.setCursor(match.cursor);
  }

  /** Alt-P and vi's `/`, which search once the pattern is typed. Returns whether it was confirmed. */
  *readPattern(prompt: string): Work<boolean> {
    for (let pattern = ''; ;) {
      this.shown = { footer: { text: prompt + pattern, hasCursor: true } };
      const key = yield* this.keys.next();
      const command = this.commandOf(key);
      if (command === 'accept-line') return (this.lastTyped = pattern || this.lastTyped) !== '';
      if (command === 'abort' || (command === 'backward-delete-char' && pattern === ''))
        return false;
      if (command === 'backward-delete-char') pattern = withoutLast(pattern);
      else if (command === 'unix-word-rubout') pattern = pattern.replace(/\S*\s*$/, '');
      else if (command === 'unix-line-discard') pattern = '';
      else if (key === '\x1b') return false;
      else if (!isControl(key)) pattern += key;
    }
  }

  /** Goes to the next entry that holds the typed pattern. A leading `^` ties it to the start. */
  *again(browser: HistoryBrowser, isBackward: boolean): Work {
    if (this.lastTyped === '') return this.ring();
    const isAnchored = this.lastTyped.startsWith('^');
    const text = this.lastTyped.slice(Number(isAnchored));
    const test = (line: string): boolean => !isAnchored || line.startsWith(text);
    const age = text === '' ? 0 : yield* browser.find(text, browser.age, isBackward, test);
    if (age) browser.goTo(age);
    else this.ring();
    this.buffer.setCursor(0);
  }
}
