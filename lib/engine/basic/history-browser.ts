import type { HistoryView } from '../../history/list/view';
import type { Engine } from '../engine';
import { withoutNul } from '../history-search';
import type { Draft, EditBuffer } from './buffer';
import { inTurns, type Work } from './key-reader';

/** Owns a line's place in the history, and the edits made to the entries that it has visited. */
export class HistoryBrowser {
  /** The age of the entry that is being edited, or 0 for the new line. */
  age = 0;
  private readonly drafts = new Map<number, Draft>();

  constructor(
    private readonly buffer: EditBuffer,
    private readonly engine: Pick<Engine, 'history' | 'lineLimit' | 'inViCommandMode'>,
  ) {}

  get history(): HistoryView {
    return this.engine.history;
  }

  textAt(age: number): string | undefined {
    if (age === this.age) return this.buffer.state().text;
    const entry = this.drafts.get(age)?.text ?? this.history.at(age);
    return entry && withoutNul(entry).slice(0, this.engine.lineLimit);
  }

  /** Goes as near to the entry of this age as it can. Returns whether that is a move. */
  goTo(wanted: number): boolean {
    const age = wanted <= 0 ? 0 : this.textAt(wanted) === undefined ? this.history.length : wanted;
    if (age === this.age) return false;
    const draft = this.drafts.get(age) ?? { text: this.textAt(age) ?? '', steps: [] };
    this.drafts.set(this.age, this.buffer.swap(draft));
    this.age = age;
    if (age > 0 && this.engine.inViCommandMode()) this.buffer.setCursor(0);
    return true;
  }

  /** Returns the age of the nearest line past `from` that contains `text`. The new line counts too. */
  *find(
    text: string,
    from: number,
    isBackward: boolean,
    test: (line: string) => boolean,
  ): Work<number | undefined> {
    const matches = (age: number): boolean => {
      const line = this.textAt(age) ?? '';
      return line.includes(text) && test(line);
    };
    for (let age: number | undefined = from; ;) {
      age = yield* inTurns(this.history.find(text, age, isBackward ? 'older' : 'newer', test));
      if (age === undefined) return !isBackward && from > 0 && matches(0) ? 0 : undefined;
      // The entry may have been edited since.
      if (matches(age)) return age;
    }
  }
}
