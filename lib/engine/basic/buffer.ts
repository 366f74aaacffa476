import type { EditableText, Text } from '../engine';
import { step } from '../text/characters';

/** Where an engine keeps its text. */
export interface TextStore {
  state(): Text;
  delete(from: number, to: number): void;
  /** Inserts at the cursor, and leaves the cursor after `text`. */
  insert(text: string): void;
  setCursor(index: number): void;
}

interface Change {
  at: number;
  removed: string;
  inserted: string;
}

/** A text with the steps that undo takes back, newest last. */
export interface Draft {
  text: string;
  steps: (Change | Change[])[];
}

const KILL_RING_SIZE = 10;
/** As in GNU readline, typed characters are undone in runs of this many. */
const TYPED_RUN = 20;
const LONGEST_TYPED = 255;

/** Owns the mark, the undo steps and the kill ring, for an engine that keeps only a text. */
export class EditBuffer implements EditableText {
  mark = 0;
  /** Whether the next kill is joined to the newest one. */
  joinsKill = false;
  /** Counts the kills, so that the engine can tell whether a command has made one. */
  killCount = 0;
  private kills: string[] = [];
  private killIndex = 0;
  private steps: Draft['steps'] = [];
  private group: Change[] | undefined;
  /** After a change, `before` and `after` hold the text on either side of the cursor. */
  private known: Text & { before?: string; after?: string } = { text: '', cursor: 0 };
  private isStale = false;

  constructor(private readonly store: TextStore) {}

  /** Says that keys have changed the store. The change becomes an undo step when the text is next read. */
  noteOutsideChange(): void {
    this.isStale = true;
  }

  state(): Text {
    if (!this.isStale) return this.known;
    const [old, now] = [this.known, this.store.state()];
    [this.known, this.isStale] = [now, false];
    const shortest = Math.min(old.text.length, now.text.length);
    let [head, tail] = [0, 0];
    while (head < Math.min(old.cursor, now.cursor) && old.text[head] === now.text[head]) head++;
    while (head + tail < shortest && old.text.at(-1 - tail) === now.text.at(-1 - tail)) tail++;
    const middle = ({ text }: Text): string => text.slice(head, text.length - tail);
    this.recordTyped(head, middle(old), middle(now));
    return now;
  }

  /** Puts typed text in place of the text from the cursor to `end`. */
  type(text: string, end: number): void {
    const { text: old, cursor } = this.state();
    this.recordTyped(cursor, old.slice(cursor, end), text);
    this.splice(cursor, end, text);
  }

  replace(from: number, to: number, text: string): void {
    const { text: old, cursor } = this.state();
    if (from === to && text === '') return;
    this.record({ at: from, removed: old.slice(from, to), inserted: text });
    this.splice(from, to, text);
    if (text === '') this.setCursor(cursor - Math.min(Math.max(cursor - from, 0), to - from));
  }

  setCursor(index: number): void {
    const { text } = this.state();
    const cursor = Math.min(index, text.length);
    // A cursor between the halves of a surrogate pair goes after them.
    this.known = { text, cursor: cursor + Number((text.codePointAt(cursor - 1) ?? 0) > 0xffff) };
    this.store.setCursor(this.known.cursor);
  }

  asOneChange(edit: () => void): void {
    if (this.group) return edit();
    this.state();
    const [steps, group] = [this.steps, (this.group = [] as Change[])];
    try {
      edit();
    } finally {
      this.group = undefined;
      if (group.length > 0) steps.push(group);
    }
  }

  /** Returns a function that makes one step of all the changes from now until it is called. */
  openStep(): () => void {
    this.state();
    const {
      steps,
      steps: { length },
    } = this;
    return () => {
      this.state();
      if (steps.length > length) steps.push(steps.splice(length).flat());
    };
  }

  undo(): boolean {
    this.state();
    const last = this.steps.pop();
    for (const { at, removed, inserted } of [last ?? []].flat().reverse())
      this.splice(at, at + inserted.length, removed);
    return last !== undefined;
  }

  /** Puts another text in, and returns the one that was there. */
  swap({ text, steps }: Draft): Draft {
    const old = { text: this.state().text, steps: this.steps };
    this.splice(0, old.text.length, text);
    this.steps = steps;
    this.mark = 0;
    return old;
  }

  /** Starts again from the store's empty text. The kill ring stays. */
  startLine(): void {
    [this.known, this.isStale] = [{ text: '', cursor: 0 }, false];
    [this.steps, this.mark, this.joinsKill] = [[], 0, false];
  }

  addKill(text: string, backward = false): void {
    if (text === '') return;
    const before = this.joinsKill ? (this.kills.pop() ?? '') : '';
    this.kills = [
      ...this.kills.slice(1 - KILL_RING_SIZE),
      backward ? text + before : before + text,
    ];
    this.killIndex = this.kills.length - 1;
    this.killCount++;
  }

  /** The kill that a yank inserts. With `older`, first goes one further back round the ring. */
  currentKill(older = false): string {
    if (older) this.killIndex = (this.killIndex || this.kills.length) - 1;
    return this.kills[this.killIndex] ?? '';
  }

  forgetKills(): void {
    this.kills = [];
  }

  private splice(from: number, to: number, added: string): void {
    const { text, cursor } = this.known;
    // Seeking in the store, or slicing the text, at each chunk would make a long paste quadratic.
    const isAtCursor = from === cursor && to === cursor;
    if (from < to) this.store.delete(from, to);
    if (!isAtCursor) this.store.setCursor(from);
    this.store.insert(added);
    const { before = text.slice(0, from), after = text.slice(to) } = isAtCursor ? this.known : {};
    const head = before + added;
    this.known = { text: head + after, cursor: head.length, before: head, after };
    this.mark = Math.min(this.mark, this.known.text.length);
  }

  /** Typing gives the same steps however it is cut into chunks. A very long chunk is one step. */
  private recordTyped(start: number, removed: string, typed: string): void {
    if (typed === '' || typed.length > LONGEST_TYPED) {
      if (removed + typed !== '') this.record({ at: start, removed, inserted: typed });
      return;
    }
    // In overwrite mode, each typed character has taken the place of one that was there.
    let [at, rest] = [start, removed];
    for (const inserted of typed) {
      const isLast = at + inserted.length === start + typed.length;
      const taken = isLast ? rest : rest.slice(0, step(rest, 0, 1));
      this.record({ at, removed: taken, inserted });
      [at, rest] = [at + inserted.length, rest.slice(taken.length)];
    }
  }

  private record(change: Change): void {
    const last = this.steps.at(-1);
    if (this.group) return void this.group.push(change);
    const continuesRun =
      last &&
      !Array.isArray(last) &&
      last.removed + change.removed === '' &&
      last.at + last.inserted.length === change.at &&
      Buffer.byteLength(change.inserted) === 1 &&
      Buffer.byteLength(last.inserted.slice(0, TYPED_RUN)) < TYPED_RUN;
    if (continuesRun) last.inserted += change.inserted;
    else this.steps.push(change);
  }
}
