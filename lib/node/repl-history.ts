import { ForgivingFile } from '../history/forgiving-file';
import type { HistoryFormat } from '../history/formats';
import { isKeptOut, type KeepingOut } from '../history/keeping-out';
import type { NodeInterface } from './node-internals';

export interface ReplHistoryOptions {
  file: string;
  format?: HistoryFormat | undefined;
  size?: number | undefined;
  removeDuplicates?: boolean | undefined;
}

/** A REPL's history, in which a statement of several lines is one entry. */
export class ReplHistory {
  private file: ForgivingFile | undefined;
  private options: ReplHistoryOptions | undefined;
  /** How many of the coming lines only repeat the newest entry. */
  private repeats = 0;
  /** The statement so far, and the entry that stands for it. */
  private open: { text: string; entry: string | undefined } | undefined;
  /** Before inputrc has had its say, which must not cut the file shorter. */
  private readonly programSize: number;

  constructor(
    private readonly server: NodeInterface,
    private readonly warn: (message: string) => void,
    private readonly rules: () => KeepingOut | undefined,
  ) {
    this.programSize = server.historySize;
  }

  private get size(): number {
    return this.options?.size ?? this.server.historySize;
  }

  useFile(options: ReplHistoryOptions): void {
    this.options = options;
    this.file = undefined;
    if (options.file === '' || this.size === 0) return;
    this.file = new ForgivingFile(this.warn);
    this.file.open(options.file, {
      format: options.format,
      maxEntries: Math.ceil(options.size ?? Math.max(this.size, this.programSize)),
    });
    this.file.use((store) => {
      const loaded = store.load();
      // As Node does, so that a file which cannot be written shows at the start.
      if (!loaded) store.append([]);
      this.server.history = [...this.server.history, ...(loaded ?? []).reverse()].slice(
        0,
        this.size,
      );
    });
  }

  forgetStatement(): void {
    this.open = undefined;
  }

  /** Told of a text that is about to come in parts. `asOne` records it whole. */
  expect(parts: string[], asOne: boolean): void {
    const text = parts.join('\n');
    this.repeats = 0;
    if (parts.length > 1 && asOne) this.record(text, false);
    if (parts.length > 1 && (asOne || text === this.server.history[0])) this.repeats = parts.length;
  }

  /** Records a line and saves it, before it is evaluated. */
  record(line: string, continues: boolean): void {
    const { history } = this.server;
    const earlier = continues ? this.open : undefined;
    const text = earlier ? `${earlier.text}\n${line}` : line;
    this.open = { text, entry: earlier?.entry };
    if (this.repeats > 0) return void this.repeats--;
    if (this.size === 0 || !/\S/.test(line) || isKeptOut(text, this.rules())) return;
    this.server.historyIndex = -1;

    const replaced =
      earlier?.entry !== undefined && history[0] === earlier.entry ? earlier.entry : undefined;
    if (replaced !== undefined) history.shift();
    const isNew = history[0] !== text;
    const hadDuplicates = isNew && this.removeOlder(text, 0);
    if (isNew) {
      history.unshift(text);
      if (history.length > this.size) history.pop();
    }
    this.server.emit('history', history);
    // A listener may have taken the entry out, to keep a secret.
    const kept = this.server.history[0] === text;
    this.open.entry = isNew && kept ? text : undefined;
    if (kept && (isNew || replaced !== undefined)) this.save(text, replaced, hadDuplicates);
  }

  /** For a REPL with no library, where Node keeps the list and only the saving is left to do. */
  followLines(): void {
    let last: string | undefined;
    this.server.prependListener('line', (line: string) => {
      // From Node 24, each line of a statement comes with those before it, joined by CR.
      const text = line.replaceAll('\r', '\n');
      if (text === last || !/\S/.test(text)) return;
      if (isKeptOut(text, this.rules()))
        return void (this.server.history[0] === line && this.server.history.shift());
      const replaced = last !== undefined && text.startsWith(`${last}\n`) ? last : undefined;
      this.save(text, replaced, this.removeOlder(text, 1));
      last = text;
    });
  }

  /** Takes entries equal to `text` out of the list from `from` on, if that is wanted. */
  private removeOlder(text: string, from: number): boolean {
    const { history } = this.server;
    const { length } = history;
    if (!this.options?.removeDuplicates && !this.rules()?.removeDuplicates) return false;
    for (let index = from; (index = history.indexOf(text, index)) >= 0;) history.splice(index, 1);
    return history.length < length;
  }

  private save(entry: string, replaced: string | undefined, hadDuplicates: boolean): void {
    this.file?.use((store) => {
      if (replaced !== undefined) store.replaceNewest(replaced, entry);
      if (hadDuplicates) store.moveToEnd(entry);
      else if (replaced === undefined) store.append([entry]);
    });
  }
}
