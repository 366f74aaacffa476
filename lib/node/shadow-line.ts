import type { Edit } from '../line/edit';
import type { NodeInterface } from './node-internals';

export interface Line {
  text: string;
  cursor: number;
}

/**
 * An Interface's `line` and `cursor`. They read from the library. What Node or a program assigns
 * is held here until the next draw or key, since the two are assigned one at a time.
 */
export class ShadowLine {
  private assigned: Line | undefined = { text: '', cursor: 0 };
  private pose: Line | undefined;

  constructor(
    private readonly rl: NodeInterface,
    private readonly edit: () => Edit | undefined,
  ) {
    const common = { configurable: true, enumerable: true };
    Object.defineProperties(rl, {
      line: {
        ...common,
        get: () => this.value.text,
        set: (text: string) => this.set(text, this.value.cursor),
      },
      cursor: {
        ...common,
        get: () => this.value.cursor,
        set: (cursor: number) => this.set(this.value.text, cursor),
      },
    });
  }

  get value(): Line {
    const line = this.pose ?? this.assigned;
    if (line) return line;
    const edit = this.edit();
    if (edit && !edit.outcome) return edit.state;
    const text = edit?.lastText ?? '';
    return { text, cursor: text.length };
  }

  get isPosing(): boolean {
    return this.pose !== undefined;
  }

  /** Makes the two read as `line` while Node draws it. */
  posing<Result>(line: Line, draw: () => Result): Result {
    const outer = this.pose;
    this.pose = line;
    try {
      return draw();
    } finally {
      this.pose = outer;
    }
  }

  set(text: string, cursor = text.length): void {
    this.assigned = { text, cursor };
  }

  /** Hands what was assigned to the library, as the smallest change that undo can take back. */
  flush(edit: Edit): void {
    if (!this.assigned) return;
    const text = String(this.assigned.text).replaceAll('\0', '');
    const cursor = Math.min(Math.max(Math.trunc(this.assigned.cursor) || 0, 0), text.length);
    this.assigned = undefined;
    if (text === edit.state.text && cursor === edit.state.cursor) return;
    edit.library.settle();
    const old = edit.state.text;
    let same = 0;
    while (same < old.length && old.charCodeAt(same) === text.charCodeAt(same)) same++;
    if (same > 0 && /[\ud800-\udbff]/.test(old.charAt(same - 1))) same--;
    edit.replace(same, old.length, text.slice(same));
    edit.moveTo(cursor);
  }

  /** Turns the two back into plain properties. */
  detach(): void {
    const { text, cursor } = this.value;
    const plain = { configurable: true, enumerable: true, writable: true };
    Object.defineProperties(this.rl, {
      line: { ...plain, value: text },
      cursor: { ...plain, value: cursor },
    });
  }
}
