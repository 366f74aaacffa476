import { checkCount, checkString, wrongType } from '../support/check';
import { propertiesOf } from './properties';

const IDENTIFIER = /^[\p{ID_Start}$_][\p{ID_Continue}$\u200c\u200d]*$/u;

/** A keyword that needs something after it ends with a space. */
const KEYWORDS = [
  ...'break continue debugger default false null return super this true'.split(' '),
  ...(
    'async |await |case |catch |class |const |delete |do |else |export |extends |finally |for |' +
    'function |if |import |in |instanceof |let |new |switch |throw |try |typeof |var |void |' +
    'while |yield '
  ).split('|'),
];

function formatMatch([name, value]: [string, unknown]): string {
  return typeof value === 'function' ? `${name}(` : name;
}

/** Drops names with more leading underscores than were typed, unless nothing else is left. */
function withoutPrivate(names: string[], stem: string): string[] {
  for (const mark of ['_', '__']) {
    const open = names.filter((name) => !name.startsWith(mark));
    if (stem.length < mark.length && open.length > 0) return open;
  }
  return names;
}

/**
 * Completes JavaScript names and properties, like Python's `rlcompleter.Completer`. It never runs a
 * getter, a function or a proxy's trap.
 */
export class Completer {
  readonly #namespace: object;
  #matches: string[] = [];

  /** Names are looked up in `namespace`, and then among the globals. */
  constructor(namespace?: object | null) {
    const scope = namespace ?? globalThis;
    if (Object(scope) !== scope) throw wrongType('namespace', 'an object', namespace);
    this.#namespace = scope;
  }

  /**
   * Returns match number `state`, or null after the last. For blank text it offers a tab. It is
   * already bound, so it can be passed to `set_completer`.
   */
  readonly complete = (text: string, state: number): string | null => {
    checkString(text, 'text');
    checkCount(state, 'state');
    if (text.trim() === '') return state === 0 ? `${text}\t` : null;
    if (state === 0)
      this.#matches = text.includes('.') ? this.attr_matches(text) : this.global_matches(text);
    return this.#matches[state] ?? null;
  };

  /** Returns the sorted keywords and names that begin with `text`. Functions end with `(`. */
  global_matches(text: string): string[] {
    checkString(text, 'text');
    const names = this.#variables((name) => name.startsWith(text) && IDENTIFIER.test(name));
    const keywords = KEYWORDS.filter((keyword) => keyword.startsWith(text));
    for (const keyword of keywords) names.delete(keyword.trimEnd());
    return [...keywords, ...[...names].map(formatMatch)].sort();
  }

  /** Returns the sorted completions of a property path such as `a.b.c`. */
  attr_matches(text: string): string[] {
    checkString(text, 'text');
    const path = text.split('.');
    const stem = path.pop() ?? '';
    if (!path.every((name) => IDENTIFIER.test(name))) return [];
    const [first = '', ...rest] = path;
    let value = this.#variables((name) => name === first).get(first);
    for (const step of rest) value = propertiesOf(value, (name) => name === step).get(step);
    const found = propertiesOf(value, (name) => name.startsWith(stem) && IDENTIFIER.test(name));
    const owner = path.join('.');
    return withoutPrivate([...found].map(formatMatch), stem)
      .map((name) => `${owner}.${name}`)
      .sort();
  }

  #variables(wanted: (name: string) => boolean): Map<string, unknown> {
    return new Map([...propertiesOf(globalThis, wanted), ...propertiesOf(this.#namespace, wanted)]);
  }
}
