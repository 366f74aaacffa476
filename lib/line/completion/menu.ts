import { beginsWith, valueOf } from '../../completion/candidates';
import { FileNames } from '../../completion/file-names';
import { Matches } from '../../completion/matches';
import type { Candidate, CompletionRequest } from '../../completion/types';
import { menuRows } from '../../display/columns';
import type { Text } from '../../engine/engine';
import { isThenable, wrongResult } from '../../support/check';
import type { Line } from '../line';
import type { Task } from '../task';
import { askCompleter, findMatches, requestFor } from './asking';

const STEPS: Readonly<Record<string, 1 | -1>> = {
  ...{ '\t': 1, '\x0e': 1, '\x1b[B': 1, '\x1bOB': 1 },
  ...{ '\x1b[Z': -1, '\x10': -1, '\x1b[A': -1, '\x1bOA': -1 },
};
/** If the completer blocks for longer than this, its next call is delayed by the time it took. */
const QUICK_MS = 10;

/** The state of the open menu. */
interface Choice {
  matches: Matches;
  candidates: readonly Candidate[];
  /** The index of the selected candidate, or -1 if there is none. */
  selected: number;
  top: number;
  /** True if Tab, not typing, opened the menu. The first match is then selected by default. */
  byTab: boolean;
}

/**
 * Owns a line's completion menu. A key first filters the previous matches, so drawing never waits
 * for the completer. The completer is called afterwards, and stale results are discarded.
 */
export class Menu {
  /** The `performance.now()` time of the next completer call, or Infinity if none is scheduled. */
  askAt = Infinity;
  private choice: Choice | undefined;
  private asking: AbortController | undefined;
  private lastCost = 0;
  /** The text and cursor as of the last `follow`, `open` or `accept`, used to detect changes. */
  private seen: Text | undefined;

  /** `fail` is called with the error of an asynchronous completer. */
  constructor(
    private readonly line: Line,
    private readonly fail: (error: unknown) => void,
  ) {}

  get isOpen(): boolean {
    return this.choice !== undefined && this.choice.candidates.length > 0;
  }

  /** True if the menu handles keys. It may have no rows while a completer call is pending. */
  get isActive(): boolean {
    return this.choice !== undefined;
  }

  /** True if the editor must call `follow` after each key. */
  get followsKeys(): boolean {
    return this.choice !== undefined || this.opensByTyping;
  }

  private get opensByTyping(): boolean {
    const { completion, completer } = this.line.settings;
    return Boolean(completion?.whileTyping && completer) && this.line.view.hasRowsBelow;
  }

  /** Handles Tab while the menu is closed: opens it, or inserts the match if there is only one. */
  *open(): Task<void> {
    this.close();
    const matches = yield* findMatches(this.line, 'list');
    if (!matches) return;
    this.show(matches, true);
    this.seen = this.line.state;
    if (!this.isOpen) return (this.close(), this.line.ring());
    if (this.choice?.candidates.length === 1) this.accept(this.choice);
  }

  close(): void {
    this.stopAsking();
    this.choice = undefined;
    this.update();
  }

  /** Handles a key. Returns whether the menu consumed it. */
  press(key: string): boolean {
    const direction = Object.hasOwn(STEPS, key) ? STEPS[key] : undefined;
    const isEnter = (key === '\r' || key === '\n') && this.choice?.selected !== -1;
    if (key === '\x07' && this.choice) return (this.close(), true);
    // Run a scheduled completer call now, so typing speed does not change which match is chosen.
    if (this.choice && (direction || isEnter) && this.askAt !== Infinity) this.ask();
    const { choice } = this;
    if (!choice || !this.isOpen || !(direction || isEnter)) return false;
    const { length } = choice.candidates;
    if (direction)
      choice.selected =
        (Math.max(choice.selected, -Math.max(direction, 0)) + direction + length) % length;
    if (isEnter || (key === '\t' && length === 1)) this.accept(choice);
    this.line.changed();
    return true;
  }

  /** Filters or closes the menu if the line changed. `typed` means typing or erasing changed it. */
  follow(typed: boolean): void {
    const { line, choice, seen } = this;
    const { text, cursor } = (this.seen = line.state);
    if (line.engine.isNested || line.engine.inViCommandMode()) return this.close();
    if (seen?.text === text && seen.cursor === cursor) return;
    this.stopAsking();
    if (!typed || !choice || !this.narrow(choice)) this.close();
    if (!typed || !(this.choice || this.opensByTyping)) return;
    this.askAt = performance.now() + (this.lastCost > QUICK_MS ? this.lastCost : 0);
  }

  /** Calls the completer with the current line, aborting any pending call. */
  ask(): void {
    const { line, choice } = this;
    this.stopAsking();
    const controller = (this.asking = new AbortController());
    const request = requestFor(line, 'list', controller.signal);
    const byTab = choice?.byTab === true;
    if (!byTab && !this.isWanted(request)) return this.close();
    const take = (matches: Matches): void => {
      if (this.asking !== controller || line.outcome) return;
      this.asking = undefined;
      this.show(matches, byTab);
    };
    const started = performance.now();
    const matches = askCompleter(
      line,
      request,
      !(choice?.matches.answer instanceof FileNames && byTab),
    );
    if (matches instanceof Matches) take(matches);
    else
      matches.then(take).catch((error: unknown) => this.asking === controller && this.fail(error));
    this.lastCost = performance.now() - started;
  }

  private isWanted(request: CompletionRequest): boolean {
    const whileTyping = this.line.settings.completion?.whileTyping;
    const verdict: unknown =
      typeof whileTyping === 'function' ? whileTyping(request) : request.word !== '';
    if (isThenable(verdict))
      throw wrongResult('completion.whileTyping', 'its answer at once', verdict);
    return Boolean(verdict) && !this.line.outcome;
  }

  private stopAsking(): void {
    const { asking } = this;
    [this.asking, this.askAt] = [undefined, Infinity];
    asking?.abort();
  }

  private show(matches: Matches, byTab: boolean): void {
    const candidates = matches.distinct();
    const old = this.choice?.candidates[this.choice.selected];
    const kept =
      old === undefined ? -1 : candidates.findIndex((each) => valueOf(each) === valueOf(old));
    const selected = Math.max(kept, byTab ? 0 : -1);
    const isTypedOut =
      !byTab && candidates.length === 1 && valueOf(candidates[0] ?? '') === matches.word;
    this.choice = isTypedOut
      ? undefined
      : { matches, candidates, selected, top: this.choice?.top ?? 0, byTab };
    this.update();
  }

  /** Filters the candidates by the typed word. Returns false if the cursor has left the word. */
  private narrow(choice: Choice): boolean {
    const { text, cursor } = this.line.state;
    const { start, request } = choice.matches;
    const now = requestFor(this.line, 'list', request.signal);
    const isSameWord =
      cursor >= start &&
      now.start === request.start &&
      text.slice(cursor) === request.line.slice(request.end);
    if (!isSameWord) return false;
    const word = text.slice(start, cursor);
    choice.candidates = choice.candidates.filter((each) => beginsWith(valueOf(each), word, true));
    [choice.selected, choice.top] = [choice.byTab ? 0 : -1, 0];
    this.update();
    return true;
  }

  private accept({ matches, candidates, selected }: Choice): void {
    const { line } = this;
    const candidate = candidates[selected] ?? '';
    const text = valueOf(candidate) + matches.suffixFor(candidate);
    this.close();
    line.engine.asOneChange(() => line.replace(matches.start, line.state.cursor, text));
    this.seen = line.state;
  }

  private update(): void {
    const { scenes } = this.line;
    if (!scenes.menu && !this.isOpen) return;
    scenes.menu = this.isOpen ? this.rows : undefined;
    this.line.changed();
  }

  private readonly rows = (most: number, columns: number): string[] => {
    const choice = this.choice as Choice;
    const { candidates, selected } = choice;
    const showsPosition = candidates.length > most && most > 1;
    const height = most - Number(showsPosition);
    const lowest = Math.min(Math.max(selected, 0), Math.max(candidates.length - height, 0));
    const top = (choice.top = Math.max(Math.min(choice.top, lowest), selected - height + 1));
    const position =
      selected < 0 ? `${candidates.length} matches` : `${selected + 1} of ${candidates.length}`;
    return menuRows(
      candidates.slice(top, top + height),
      selected - top,
      showsPosition ? position : undefined,
      columns,
    );
  };
}
