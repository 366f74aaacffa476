import { EventEmitter } from 'node:events';
import type { CompleterResult, Interface } from 'node:readline';
import { toCompletion, valueOf } from '../completion/matches';
import { loadNodeReadline } from '../support/lazy';
import { eraseFrom } from '../terminal/ansi';
import { watchForeignOutput } from '../terminal/foreign-output';
import { KeyQueue } from '../terminal/key-queue';
import { stopJob } from '../terminal/modes';
import { terminalDescriptorOf } from '../terminal/streams';
import { lastLineOf, visible, withoutMarkers, withReturns } from '../terminal/text';
import { requestAt } from '../line/commands/find-matches';
import type { Engine } from './engine';
import { continuationPrompt, mainPrompt, Statement } from './prompts';
import { interrupted, type Outcome, type Session, type Settings } from './session';

const RECALLED_ENTRIES = 1000;
const ESCAPE_TIMEOUT_MS = 500;

/** A read on `node:readline`, for a terminal that no library serves. */
export class NodeSession implements Session {
  outcome: Outcome | undefined;
  private readonly queue: KeyQueue;
  private readonly statement: Statement;
  /** Stands between the terminal and Node, so that keys after Enter are kept for the next read. */
  private readonly feed = Object.assign(new EventEmitter(), { pause() {}, resume() {} });
  private readonly originals = new Map<string, string>();
  private node: Interface | undefined;
  private prompt = '';
  private hidden = false;
  private stopWatching: (() => void) | undefined;

  constructor(
    private readonly engine: Engine,
    private readonly settings: Settings,
  ) {
    this.queue = KeyQueue.of(engine.input);
    this.statement = new Statement(settings.mask === undefined ? settings : { prompt: '' });
  }

  get deadline(): number {
    return this.queue.deadline(ESCAPE_TIMEOUT_MS);
  }

  start(): void {
    const { engine, settings } = this;
    const { screen } = engine;
    const secret = settings.mask !== undefined;
    this.prompt = withoutMarkers(mainPrompt(settings, engine.nextHistoryNumber));
    const output = Object.defineProperty(new EventEmitter(), 'columns', {
      get: () => screen.size().columns,
    });
    engine.history.refresh();
    const recalled = secret ? [] : engine.history.list.entries.slice(-RECALLED_ENTRIES).reverse();
    this.node = loadNodeReadline().createInterface({
      input: this.feed as unknown as NodeJS.ReadableStream,
      output: secret
        ? undefined
        : (Object.assign(output, { write: (text: string) => screen.write(text) }) as never),
      terminal: true,
      prompt: this.prompt,
      history: recalled.map((entry) => this.onOneLine(entry)),
      historySize: secret ? 0 : RECALLED_ENTRIES,
      completer: settings.completer && !secret ? this.complete : undefined,
    });
    this.node.on('line', (line) => this.takeLine(line));
    this.node.on('SIGINT', () => this.stop(interrupted(), '^C\r\n'));
    this.node.on('SIGTSTP', () => this.suspend());
    this.node.on('close', () => this.stop({ kind: 'end', byKey: true }));
    engine.modes.setRaw(true);
    if (settings.display?.printAbove !== false)
      this.stopWatching = watchForeignOutput(screen, () => this.hide());
    if (secret) screen.write(this.prompt);
    this.node.prompt();
    if (settings.initial) this.node.write(this.onOneLine(settings.initial));
    if (secret) this.show();
  }

  receive(chunk: Buffer | string): void {
    this.queue.push(chunk);
  }

  advance(): void {
    if (Date.now() >= this.deadline) this.queue.expire();
    let typed = false;
    for (let token; !this.outcome && (token = this.queue.next(Infinity)); typed = true) {
      if (token.kind === 'overflow') continue;
      let used = 0;
      // One at a time: in a longer chunk Node does not complete, and Node 20 ignores the cursor.
      for (const character of token.text) {
        if (this.outcome) break;
        used += character.length;
        // Node would echo these controls as they are.
        if (/[\x80-\x9f]/.test(character)) continue;
        // The queue has joined CR and LF already, and Node must not take two line ends for one.
        this.feed.emit('data', Buffer.from(character === '\n' ? '\r' : character));
      }
      this.queue.unshift(token.text.slice(used));
    }
    if (typed && this.settings.mask !== undefined) this.show();
  }

  endOfInput(): void {
    this.stop({ kind: 'end' }, this.engine.input.isTTY ? '' : '\r\n');
  }

  resize(): void {
    this.show();
  }

  print(text: string): void {
    this.hide();
    this.engine.screen.write(withReturns(text));
    this.show();
  }

  stop(outcome: Outcome, ending = '\r\n'): void {
    if (this.outcome) return;
    this.outcome = outcome;
    if (!this.node) return;
    if (this.settings.mask === undefined) {
      const unfinished = outcome.kind === 'line' ? [] : [this.node.line];
      this.engine.lastText = [...this.statement.lines, ...unfinished].join('\n');
    }
    this.node.close();
    this.engine.screen.write(ending);
    this.stopWatching?.();
    this.engine.modes.setRaw(this.engine.found.raw);
    this.engine.modes.noteRaw(false);
  }

  /** Node edits one line and sends it to the terminal as it is. Left unchanged, it is mapped back. */
  private onOneLine(text: string): string {
    const line = visible(text, '\t');
    if (line !== text) this.originals.set(line, text);
    return line;
  }

  private takeLine(line: string): void {
    const { statement, settings } = this;
    if (settings.mask !== undefined) this.show(line);
    if (statement.add(this.originals.get(line) ?? line)) {
      return this.stop(
        { kind: 'line', text: statement.text },
        settings.mask === undefined ? '' : '\r\n',
      );
    }
    if (this.outcome) return;
    this.node?.setPrompt(withoutMarkers(continuationPrompt(settings, statement.lines.length)));
    this.node?.prompt();
  }

  private suspend(): void {
    const { input, modes } = this.engine;
    if (terminalDescriptorOf(input) === undefined) return;
    this.hide();
    modes.setRaw(this.engine.found.raw);
    stopJob();
    modes.setRaw(true);
    this.show();
  }

  private hide(): void {
    if (this.hidden || !this.node) return;
    this.hidden = true;
    this.engine.screen.write(
      this.engine.screen.dumb ? '\r\n' : eraseFrom(this.node.getCursorPos().rows),
    );
    // Node would otherwise climb back over rows that are no longer the line's.
    Object.assign(this.node, { prevRows: 0 });
    process.nextTick(() => this.hidden && this.show());
  }

  private show(line = this.node?.line ?? ''): void {
    if (this.outcome) return;
    const { screen } = this.engine;
    const { mask } = this.settings;
    const wasHidden = this.hidden;
    this.hidden = false;
    if (mask === undefined) return this.node?.prompt(true);
    const shown = lastLineOf(this.prompt) + mask.repeat([...line].length);
    if (screen.dumb || !this.engine.isTerminal) screen.write(wasHidden ? this.prompt : '');
    else screen.write(eraseFrom(0) + shown);
  }

  private readonly complete = (
    line: string,
    done: (error: null, result: CompleterResult) => void,
  ): void => {
    const { signal } = new AbortController();
    const request = requestAt(this.settings, line, line.length, 'complete', signal);
    const answer = (result: unknown): void => {
      const completion = toCompletion(result, request);
      const values = completion.candidates.map((candidate) => visible(valueOf(candidate), '\t'));
      if (!this.outcome)
        done(null, [[...new Set(values)], line.slice(completion.start ?? request.start)]);
    };
    const result = this.settings.completer?.(request);
    if (!(result instanceof Promise)) return answer(result);
    result.then(answer).catch((error: unknown) => this.fail(error));
  };

  private fail(error: unknown): void {
    this.stop({ kind: 'error', error });
    this.engine.pending?.stop({ kind: 'error', error });
  }
}
