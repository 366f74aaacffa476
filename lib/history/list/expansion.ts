// History expansion as the bash manual describes it: an event, then words of it, then modifiers.
import { codedError } from '../../support/errors';
import { shellWords } from './shell-words';

export interface Expansion {
  text: string;
  /** Whether the line had `:p`, which means that it is shown and recorded but not run. */
  printOnly: boolean;
}

/** Each `!#` doubles the line, so a short one could otherwise fill the memory. */
const MAX_GROWTH = 2 ** 24;

function failure(subject: string, reason: string): Error {
  return codedError('ERR_HISTORY_EXPANSION', `${subject}: ${reason}`);
}

function singleQuote(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/** Applies `:h`, `:t`, `:r` or `:e`. Text without the separator stays as it is. */
function pathPart(text: string, modifier: string): string {
  const at = text.lastIndexOf('ht'.includes(modifier) ? '/' : '.');
  if (at < 0) return text;
  if (modifier === 't') return text.slice(at + 1);
  return modifier === 'e' ? text.slice(at) : text.slice(0, at);
}

/**
 * Owns the state of one line's expansion: the position, the output, and the last search and `:s`.
 */
class Expander {
  private index = 0;
  private output = '';
  private printOnly = false;
  private inDoubleQuotes = false;
  private search: { text: string; word: string } | undefined;
  private substitution: { from: string; to: string } | undefined;

  constructor(
    private readonly line: string,
    private readonly entries: readonly string[],
    private readonly firstNumber: number,
  ) {}

  run(): Expansion {
    while (this.index < this.line.length) {
      const text = this.takeLiteral() ?? this.takeReference();
      this.checkLength(this.output.length + text.length);
      this.output += text;
    }
    return { text: this.output, printOnly: this.printOnly };
  }

  private checkLength(length: number): void {
    if (length > this.line.length + MAX_GROWTH) throw failure('!', 'expansion is too long');
  }

  /** Moves past `pattern`, which must be sticky, if it comes next. */
  private take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.index;
    const text = pattern.exec(this.line)?.[0];
    this.index += text?.length ?? 0;
    return text;
  }

  private since(start: number): string {
    return this.line.slice(start, this.index);
  }

  /** Takes text that needs no expansion. Returns undefined at a `!` that starts a reference. */
  private takeLiteral(): string | undefined {
    if (this.take(/"/y)) {
      this.inDoubleQuotes = !this.inDoubleQuotes;
      return '"';
    }
    const quoted = this.inDoubleQuotes ? /!(?=")|'/y : /(?<=\$)'(?:\\.?|[^'\\]+)*'?|'[^']*'?/sy;
    return this.take(quoted) ?? this.take(/[^!"'\\]+|\\.?|!(?=[ \t\r\n=(]|$)/sy);
  }

  private takeReference(): string {
    const start = this.index++;
    const event = this.takeEvent();
    if (event === undefined) throw failure(this.since(start), 'event not found');
    return this.takeModifiers(this.takeWords(event) ?? event);
  }

  private takeEvent(): string | undefined {
    const { entries } = this;
    if (this.take(/!|(?=[:$*%^])/y) !== undefined) return entries.at(-1);
    if (this.take(/#/y)) return this.output;
    const number = this.take(/-?\d+/y);
    if (number?.startsWith('-')) return entries[entries.length + Number(number)];
    if (number) return entries[Number(number) - this.firstNumber];
    if (this.take(/\?/y)) return this.takeSearch();
    const prefix = this.take(
      this.inDoubleQuotes ? /-?[^ \t\n:^$*%;&|()<>"-]*/y : /-?[^ \t\n:^$*%;&|()<>-]*/y,
    );
    return prefix ? entries.findLast((entry) => entry.startsWith(prefix)) : undefined;
  }

  private takeSearch(): string | undefined {
    const text = this.take(/[^?\n]+/y) ?? this.search?.text;
    this.take(/\?/y);
    if (text === undefined) return undefined;
    const event = this.entries.findLast((entry) => entry.includes(text));
    if (event === undefined) return undefined;
    const at = event.lastIndexOf(text);
    const word = shellWords(event).find(
      (word) => word.start <= at && at < word.start + word.text.length,
    );
    this.search = { text, word: word?.text ?? '' };
    return event;
  }

  /** Returns the selected words of `event`, or undefined if no word designator comes next. */
  private takeWords(event: string): string | undefined {
    const start = this.index;
    if (this.take(/:?%/y)) return this.search?.word ?? '';
    const designator = this.take(/:?[$*]|(?::\d+|:?\^|:?(?=-))(?:[*^]|-(?:\d+|[$^])?)?/y);
    if (designator === undefined) return undefined;
    const words = shellWords(event).map((word) => word.text);
    const range = designator.replace(':', '');
    if (range === '*') return words.slice(1).join(' ');
    if (range === '$') return words.at(-1) ?? event;

    const [from = '', to = from] = range
      .replace('*', '-$')
      .replace(/(?<=[\d^])\^/, '-1')
      .replaceAll('^', '1')
      .split('-');
    const first = Number(from);
    const last = to === '$' ? words.length - 1 : to === '' ? words.length - 2 : Number(to);
    if (first >= words.length || last >= words.length || (last < first && to !== '')) {
      throw failure(this.since(start), 'bad word specifier');
    }
    return words.slice(first, last + 1).join(' ');
  }

  private takeModifiers(text: string): string {
    const start = this.index;
    let quoting: string | undefined;
    while (this.take(/:/y)) {
      const scope = this.take(/[gaG]/y);
      const modifier = this.take(/./suy) ?? '';
      if (/[htre]/.test(modifier)) text = pathPart(text, modifier);
      else if (modifier === 'p') this.printOnly = true;
      else if (modifier === 'q' || modifier === 'x') quoting = modifier;
      else if (modifier === '&') text = this.substitute(text, scope, start);
      else if (modifier !== 's') throw failure(modifier, 'unrecognized history modifier');
      else if (this.takeSubstitution()) text = this.substitute(text, scope, start);
    }
    if (quoting === 'x') return singleQuote(text).replace(/[ \t\n]/g, "'$&'");
    return quoting ? singleQuote(text) : text;
  }

  /** Parses the arguments of `:s`. Returns false at the end of the line, where it does nothing. */
  private takeSubstitution(): boolean {
    const delimiter = this.take(/./suy);
    if (delimiter === undefined) return false;
    const from = this.takeUntil(delimiter) || (this.substitution?.from ?? this.search?.text ?? '');
    const to = this.takeUntil(delimiter).replace(/\\?&/g, (match) => (match === '&' ? from : '&'));
    this.substitution = { from, to };
    return true;
  }

  private takeUntil(delimiter: string): string {
    let text = '';
    for (let next; (next = this.take(/./suy)) !== undefined && next !== delimiter;) {
      const isEscape = next === '\\' && this.line.startsWith(delimiter, this.index);
      if (isEscape) this.index += delimiter.length;
      text += isEscape ? delimiter : next;
    }
    return text;
  }

  private substitute(text: string, scope: string | undefined, start: number): string {
    const { from, to } = this.substitution ?? { from: '', to: '' };
    if (from === '') throw failure(this.since(start), 'no previous substitution');
    if (!text.includes(from)) throw failure(this.since(start), 'substitution failed');
    if (scope === undefined) return text.replace(from, () => to);
    const pieces = text.split(from);
    this.checkLength(text.length + (pieces.length - 1) * (to.length - from.length));
    if (scope !== 'G') return pieces.join(to);
    let result = '';
    let end = 0;
    for (const word of shellWords(text)) {
      result += text.slice(end, word.start) + word.text.replace(from, () => to);
      end = word.start + word.text.length;
    }
    return result + text.slice(end);
  }
}

/** `entries` are oldest first, and `firstNumber` is the history number of the first of them. */
export function expandHistory(
  line: string,
  entries: readonly string[],
  firstNumber: number,
): Expansion {
  return new Expander(line.startsWith('^') ? `!!:s${line}` : line, entries, firstNumber).run();
}
