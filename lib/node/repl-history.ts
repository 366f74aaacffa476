import type { HistoryFormat } from '../history/formats';
import { HistoryStore } from '../history/store';
import { messageOf } from '../support/errors';
import type { NodeInterface } from './node-internals';

export interface ReplHistoryOptions {
  file: string;
  format?: HistoryFormat | undefined;
  size?: number | undefined;
  removeDuplicates?: boolean | undefined;
}

/** A REPL's history, in which a statement of several lines is one entry. */
export class ReplHistory {
  private store: HistoryStore | undefined;
  private options: ReplHistoryOptions | undefined;
  private warned = false;
  /** The statement so far, and the entry that stands for it. */
  private open: { text: string; entry: string | undefined } | undefined;

  constructor(
    private readonly server: NodeInterface,
    private readonly warn: (message: string) => void,
  ) {}

  private get size(): number {
    return this.options?.size ?? this.server.historySize;
  }

  useFile(options: ReplHistoryOptions): void {
    this.options = options;
    if (options.file === '' || this.size === 0) return;
    this.store = new HistoryStore(options.file, {
      format: options.format,
      maxEntries: Math.ceil(this.size),
    });
    this.withFile((store) => {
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

  /** Records a line and saves it, before it is evaluated. */
  record(line: string, continues: boolean): void {
    const { history } = this.server;
    const earlier = continues ? this.open : undefined;
    const text = earlier ? `${earlier.text}\n${line}` : line;
    this.open = { text, entry: earlier?.entry };
    this.server.historyIndex = -1;
    if (this.size === 0 || !/\S/.test(line)) return;

    const replaced =
      earlier?.entry !== undefined && history[0] === earlier.entry ? earlier.entry : undefined;
    if (replaced !== undefined) history.shift();
    const isNew = history[0] !== text;
    if (isNew) {
      const duplicate = this.options?.removeDuplicates ? history.indexOf(text) : -1;
      if (duplicate >= 0) history.splice(duplicate, 1);
      history.unshift(text);
      if (history.length > this.size) history.pop();
    }
    this.server.emit('history', history);
    // A listener may have taken the entry out, to keep a secret.
    const kept = this.server.history[0] === text;
    this.open.entry = isNew && kept ? text : undefined;
    if (replaced !== undefined && kept)
      this.withFile((store) => store.replaceNewest(replaced, text));
    else if (isNew && kept) this.save(text);
  }

  save(entry: string): void {
    this.withFile((store) => store.append([entry]));
  }

  private withFile(action: (store: HistoryStore) => void): void {
    try {
      if (this.store) action(this.store);
    } catch (error) {
      if (!this.warned) this.warn(`History is not being saved: ${messageOf(error)}`);
      this.warned = true;
    }
  }
}
