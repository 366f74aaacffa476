import type { HistoryFormat } from '../../history/file/formats';
import { commonRules, type RecordingRules, recordLine } from '../../history/list/recorder';
import { entryOf, noteFlushing, removeOlderCopies, sizeHistory } from '../interface/node-history';
import type { NodeInterface } from '../node-internals';
import { ReplHistoryFile } from './history-file';

export interface ReplHistoryOptions {
  file: string;
  format?: HistoryFormat | undefined;
  size?: number | undefined;
  removeDuplicates?: boolean | undefined;
}

interface ReplHistoryHost {
  warn(message: string): void;
  rules(): RecordingRules | undefined;
  /** Whether the program receives this line, and so may remove it from `history`. */
  isWatched(line: string): boolean;
}

/** The text of one statement, and its entries in `history` so far, newest first. */
interface Statement {
  text: string;
  /** Blank lines after the text, which count only if more follows. */
  gap: string;
  entries: string[];
}

/** Node writes its file this long after the last line, which is the time a program has to edit it. */
const SAVE_DELAY_MS = 15;

/**
 * Owns the recording of a REPL's `history`, and its file. Each line is first an entry of its own,
 * which the program can find and remove as on Node 20. The lines of a statement are then joined
 * into one entry, if they are all still there.
 */
export class ReplHistory {
  private file: ReplHistoryFile | undefined;
  private options: ReplHistoryOptions | undefined;
  /** How many of the coming lines are recorded already, as part of a whole text. */
  private recordedAhead = 0;
  /** The statements whose lines have not been joined, with the current one last. */
  private statements: Statement[] = [];
  private isRecording = false;
  /** Whether saving waits for the timer, because the program may still remove a line. */
  private mustWait = false;
  private timer: NodeJS.Timeout | undefined;
  /**
   * The `historySize` before inputrc applies, since a smaller `history-size` must not trim the
   * file.
   */
  private readonly programSize: number;

  constructor(
    private readonly server: NodeInterface,
    private readonly host: ReplHistoryHost,
  ) {
    this.programSize = server.historySize;
  }

  /** Starts to apply the recording rules to the entries that Node adds, and to save them. */
  follow(): void {
    const { server, onNodeRecorded } = this;
    // It adds no `line` listener, since programs such as coffee take the first one to be Node's.
    if (!server.listeners('history').includes(onNodeRecorded))
      server.prependListener('history', onNodeRecorded);
  }

  useFile(options: ReplHistoryOptions): void {
    const { server } = this;
    this.follow();
    this.options = options;
    this.file = undefined;
    if (options.size !== undefined) sizeHistory(server, options.size);
    if (options.file === '' || server.historySize === 0) return;
    const maxEntries = Math.ceil(options.size ?? Math.max(server.historySize, this.programSize));
    const warn = (message: string): void => this.host.warn(message);
    this.file = new ReplHistoryFile(options.file, { format: options.format, maxEntries }, warn);
    const room = Math.max(Math.ceil(server.historySize) - server.history.length, 0);
    server.history = [...server.history, ...this.file.load(room)];
  }

  /** Records a text as one entry, and skips the next `parts` lines, which are its statements. */
  recordWhole(text: string, parts = 0): void {
    this.recordedAhead = 0;
    this.record(text, false);
    this.recordedAhead = parts;
    if (parts === 0) this.saveSoon(text);
  }

  /** Ends the current statement, so that the next line starts a new one. */
  endStatement(): void {
    this.statements.push({ text: '', gap: '', entries: [] });
  }

  /** Replaces Node's `_addHistory`. `continues` is true if the line continues a statement. */
  record(line: string, continues: boolean): void {
    const { server, statements } = this;
    const { history } = server;
    if (this.recordedAhead > 0) return void this.recordedAhead--;
    if (!continues || statements.length === 0) this.endStatement();
    const statement = statements.at(-1) as Statement;
    const added = statement.text === '' ? line : `${statement.gap}\n${line}`;
    if (!/\S/.test(line)) return void (statement.gap = statement.text && added);
    statement.text += added;
    statement.gap = '';
    if (server.historySize === 0) return;
    const add = (): void => {
      server.historyIndex = -1;
      if (statement.entries[0] !== line) statement.entries.unshift(line);
      if (history[0] !== line) history.unshift(line);
    };
    if (!recordLine({ add }, statement.text, commonRules(this.host.rules()))) return;
    if (!continues) this.tidy();
    this.isRecording = true;
    try {
      server.emit('history', history);
    } finally {
      this.isRecording = false;
    }
  }

  /** Makes one entry of each statement whose lines the program has left alone. */
  joinStatements(): void {
    const { history } = this.server;
    for (const statement of this.statements) {
      const { text, entries } = statement;
      if (entries.length === 0 || entries[0] === text) continue;
      const at = history.findIndex((_, start) =>
        entries.every((entry, offset) => history[start + offset] === entry),
      );
      if (at < 0) continue;
      const isRepeat = history[at + entries.length] === text;
      history.splice(at, entries.length, ...(isRepeat ? [] : [text]));
      statement.entries = [text];
    }
    this.statements = this.statements.slice(-1);
    this.tidy();
  }

  /** Removes older copies of the newest entry if that is wanted, and the entries past the size. */
  private tidy(): void {
    const { history, historySize } = this.server;
    if (this.options?.removeDuplicates || this.host.rules()?.removeDuplicates)
      removeOlderCopies(history, history[0]);
    const joining = this.statements.reduce(
      (sum, { entries }) => sum + (entries.length || 1) - 1,
      0,
    );
    while (history.length > historySize + joining) {
      const evicted = history.pop();
      this.file?.noteEvicted(evicted);
    }
  }

  /** Applies the same rules when Node edits the line, and so has added the entry itself. */
  private readonly onNodeRecorded = (history: unknown[]): void => {
    if (this.isRecording) return;
    if (history.length >= this.server.historySize) this.file?.noteOldest(entryOf(history.at(-1)));
    const target = { add: () => this.tidy(), keepsSpaces: true };
    if (!recordLine(target, entryOf(history[0]), commonRules(this.host.rules()))) history.shift();
    // The program's own listeners have yet to see the entry.
    this.mustWait ||= this.server.listenerCount('history') > 1;
    this.saveSoon(this.server.line);
  };

  /** Saves at once, so that a crash in the evaluation loses nothing, unless the line may be a secret. */
  saveSoon(line: string): void {
    const { server } = this;
    this.mustWait ||= this.host.isWatched(line);
    this.saveUnlessWaiting();
    // The evaluation may still change the history, and then end the process.
    if (!this.timer) process.on('exit', this.saveUnlessWaiting);
    clearTimeout(this.timer);
    if (this.options) noteFlushing(server, true);
    this.timer = setTimeout(() => {
      process.removeListener('exit', this.saveUnlessWaiting);
      this.timer = undefined;
      this.mustWait = false;
      this.saveUnlessWaiting();
      if (!this.options) return;
      noteFlushing(server, false);
      server.emit('flushHistory');
    }, SAVE_DELAY_MS);
  }

  private readonly saveUnlessWaiting = (): void => {
    if (this.mustWait || !Array.isArray(this.server.history)) return;
    this.joinStatements();
    this.file?.save(this.server.history.map(entryOf).reverse());
  };
}
