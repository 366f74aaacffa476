import type { Text } from '../../engine/engine';
import type { Line } from '../../line/line';
import { type NodeInterface, noteForUndo } from '../node-internals';

/** Past this length, typed keys are not put on Node's undo stack, which would take a copy for each. */
const LONGEST_NOTED = 1024;

/**
 * Owns the accessors for an Interface's `line` and `cursor`, which read from the engine. Assigned
 * values are buffered until the next draw or key, since the two are assigned one at a time.
 */
export class ShadowLine {
  /** The line as Node last had it. */
  private known: Text = { text: '', cursor: 0 };
  /** Whether `known` has yet to be copied to the engine. */
  private assigned = true;
  /** The engine's `changes` count when it last held `known`. */
  private knownAt: number | undefined;
  private temporary: Text | undefined;

  constructor(
    private readonly rl: NodeInterface,
    private readonly line: () => Line | undefined,
  ) {
    const common = { configurable: true, enumerable: true };
    Object.defineProperties(rl, {
      line: {
        ...common,
        get: this.getText,
        set: (text: string) => this.set(text, this.value.cursor),
      },
      cursor: {
        ...common,
        get: this.getCursor,
        set: (cursor: number) => this.set(this.value.text, cursor),
      },
    });
  }

  private readonly getText = (): string => this.value.text;
  private readonly getCursor = (): number => this.value.cursor;

  /** Whether the program has redefined `line` or `cursor`, disconnecting it from the engine. */
  get isReplaced(): boolean {
    return !this.hasAccessor('line', this.getText) || !this.hasAccessor('cursor', this.getCursor);
  }

  get value(): Text {
    const line = this.assigned ? undefined : this.line();
    return (
      this.temporary ?? (line && line.engine.changes !== this.knownAt ? line.state : this.known)
    );
  }

  get lastKnown(): Text {
    return this.known;
  }

  get isAssigned(): boolean {
    return this.assigned;
  }

  get hasTemporaryLine(): boolean {
    return this.temporary !== undefined;
  }

  set(text: string, cursor = text.length): void {
    this.known = { text, cursor };
    this.assigned = true;
  }

  /** Runs `draw` while the Interface's `line` and `cursor` return the given values. */
  withTemporaryLine<Result>(line: Text, draw: () => Result): Result {
    const outer = this.temporary;
    this.temporary = line;
    try {
      return draw();
    } finally {
      this.temporary = outer;
    }
  }

  /** Repeats the engine's change in Node. `arrived` returns whether the two now agree. */
  follow(change: (before: Text) => void, arrived: (after: Text) => boolean): void {
    this.assigned = true;
    change(this.known);
    this.assigned = !arrived(this.known);
    this.knownAt = this.line()?.engine.changes;
  }

  /**
   * Pushes typed keys that Node has not drawn onto its undo stack, so that `write` can undo them.
   */
  noteTyped(keys: string): void {
    const { known, rl } = this;
    if (this.assigned || known.text.length > LONGEST_NOTED) return;
    const { text } = (this.known = this.value);
    this.knownAt = this.line()?.engine.changes;
    // Node counts Ctrl-K and Ctrl-U as changes even when they find nothing to kill.
    const changed = text !== known.text || keys === '\x0b' || keys === '\x15';
    if (!changed || text.length > LONGEST_NOTED) return;
    noteForUndo(rl, known.text, known.cursor);
    if (!text.startsWith(known.text)) return;
    let typed = known.text;
    for (const key of [...text.slice(typed.length)].slice(0, -1))
      noteForUndo(rl, (typed += key), typed.length);
  }

  /**
   * Works like `noteTyped` for one ASCII key at the end of the line, without reading the engine's
   * text. Returns false if the line has changed in another way too.
   */
  noteAppended(key: Buffer | string): boolean {
    const { text, cursor } = this.known;
    const changes = this.line()?.engine.changes ?? NaN;
    if (this.assigned || this.knownAt !== changes - 1 || text.length >= LONGEST_NOTED) return false;
    noteForUndo(this.rl, text, cursor);
    const added = typeof key === 'string' ? key : String.fromCharCode(key[0] ?? 0);
    [this.known, this.knownAt] = [{ text: text + added, cursor: cursor + 1 }, changes];
    return true;
  }

  /** Copies the assigned values to the engine, replacing only the text after the common prefix. */
  flush(line: Line): void {
    if (!this.assigned) return;
    const text = String(this.known.text).replaceAll('\0', '');
    const cursor = Math.min(Math.max(Math.trunc(this.known.cursor) || 0, 0), text.length);
    this.known = { text, cursor };
    this.assigned = false;
    this.knownAt = undefined;
    // `prompt()` moves the cursor to the start, which must not end a search or a half-typed command.
    if (text === line.state.text && (cursor === line.state.cursor || line.engine.isNested)) return;
    line.engine.abortPendingCommand();
    const old = line.state.text;
    let same = 0;
    while (same < old.length && old.charCodeAt(same) === text.charCodeAt(same)) same++;
    if (same > 0 && /[\ud800-\udbff]/.test(old.charAt(same - 1))) same--;
    line.replace(same, old.length, text.slice(same));
    line.moveTo(cursor);
  }

  /** As `flush`, but an empty value keeps the entry that Ctrl-O may have put in a new line. */
  flushUnlessEmpty(line: Line): void {
    this.knownAt = undefined;
    if (this.known.text === '') this.assigned = false;
    else this.flush(line);
  }

  /** Makes `line` and `cursor` plain properties, unless the program has replaced or sealed them. */
  detach(): void {
    const { text, cursor } = this.value;
    const plain = { configurable: true, enumerable: true, writable: true };
    this.set(text, cursor);
    if (this.hasAccessor('line', this.getText))
      Reflect.defineProperty(this.rl, 'line', { ...plain, value: text });
    if (this.hasAccessor('cursor', this.getCursor))
      Reflect.defineProperty(this.rl, 'cursor', { ...plain, value: cursor });
  }

  private hasAccessor(name: string, getter: () => unknown): boolean {
    return Object.getOwnPropertyDescriptor(this.rl, name)?.get === getter;
  }
}
