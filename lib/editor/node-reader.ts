import { EventEmitter } from 'node:events';
import type { CompleterResult, Interface } from 'node:readline';
import { toCompletion, valueOf } from '../completion/matches';
import { requestAt } from '../completion/word';
import { continuationPrompt } from '../display/prompts';
import type { Outcome } from '../line/settings';
import { loadNodeReadline } from '../support/lazy';
import type { Occupant } from '../terminal/output/above';
import { eraseFrom } from '../terminal/output/ansi';
import type { Terminal } from '../terminal/terminal';
import { lastLineOf, visible, withoutMarkers } from '../terminal/text';
import type { EditorCore } from './core';
import type { Settings } from './options';
import { type Reader, Statement } from './reader';

const RECALLED_ENTRIES = 1000;
const ESCAPE_TIMEOUT_MS = 500;
const END_BY_KEY: Outcome = { kind: 'end', byKey: true };

/** Reads with `node:readline`, on a terminal that no library serves. */
export class NodeReader implements Reader, Occupant {
  outcome: Outcome | undefined;
  readonly last = { text: '' };
  private readonly terminal: Terminal;
  private readonly statement: Statement;
  /** Stands between the terminal and Node, so that keys after Enter are kept for the next read. */
  private readonly feed = Object.assign(new EventEmitter(), { pause() {}, resume() {} });
  private readonly originals = new Map<string, string>();
  private node: Interface | undefined;
  private hidden = false;

  constructor(
    private readonly core: EditorCore,
    private readonly settings: Settings,
    private prompt: string,
    private readonly host: { printsAbove: boolean; wake(): void },
  ) {
    this.terminal = core.terminal;
    this.prompt = withoutMarkers(prompt);
    this.statement = new Statement(settings);
  }

  get deadline(): number {
    return this.terminal.keys.deadline(() => ESCAPE_TIMEOUT_MS);
  }

  start(): void {
    const { core, settings } = this;
    const { screen, above } = this.terminal;
    const secret = settings.mask !== undefined;
    const output = Object.defineProperty(new EventEmitter(), 'columns', {
      get: () => screen.size().columns,
    });
    this.terminal.expectKeys(false, () => false);
    core.history.refresh();
    const recalled = secret ? [] : core.history.list.entries.slice(-RECALLED_ENTRIES).reverse();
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
    this.node.on('close', () => this.stop(END_BY_KEY, settings.ending?.(END_BY_KEY)));
    above.attach(this, this.host.printsAbove);
    screen.write(above.beforeLine() + (secret ? this.prompt : ''));
    this.node.prompt();
    if (settings.initial) this.node.write(this.onOneLine(settings.initial));
    if (secret) this.redraw();
  }

  receive(chunk: Buffer | string): void {
    this.terminal.keys.push(chunk);
  }

  advance(): string | undefined {
    const { keys } = this.terminal;
    if (performance.now() >= this.deadline) keys.expire();
    let typed = false;
    for (let token; !this.outcome && (token = keys.next(Infinity)); typed = true) {
      if (token.kind === 'control') return token.text;
      if (token.kind === 'overflow' || token.kind === 'retraction') continue;
      if (token.kind === 'end-key' && this.node?.line === '') {
        if (token.ends) this.node.close();
        continue;
      }
      this.terminal.above.bringBack();
      let used = 0;
      // One at a time: in a longer chunk Node does not complete, and Node 20 ignores the cursor.
      for (const character of token.text) {
        if (this.outcome) break;
        used += character.length;
        // Node would echo the C1 controls as they are, and take the two others for signals.
        if (/[\x03\x1a\x80-\x9f]/.test(character)) continue;
        // The queue has joined CR and LF already, and Node must not take two line ends for one.
        this.feed.emit('data', Buffer.from(character === '\n' ? '\r' : character));
      }
      keys.unshift(token.text.slice(used));
    }
    if (typed && this.settings.mask !== undefined) this.redraw();
    return undefined;
  }

  endOfInput(): void {
    this.advance();
    this.stop({ kind: 'end' }, this.terminal.input.isTTY ? '' : '\r\n');
  }

  resize(): void {
    this.redraw();
  }

  stop(outcome: Outcome, ending = '\r\n'): void {
    if (this.outcome) return;
    this.terminal.above.bringBack();
    this.outcome = outcome;
    if (!this.node) return;
    if (this.settings.mask === undefined) {
      const unfinished = outcome.kind === 'line' ? [] : [this.node.line];
      this.last.text = [...this.statement.lines, ...unfinished].join('\n');
    }
    this.node.close();
    if (!this.hidden) this.terminal.screen.write(ending);
    if (!this.hidden) this.terminal.above.forgetOpenRow();
    this.terminal.above.detach();
  }

  /** Node edits one line and sends it to the terminal as it is. Left unchanged, it is mapped back. */
  private onOneLine(text: string): string {
    const line = visible(text, '\t');
    if (line !== text) this.originals.set(line, text);
    return line;
  }

  private takeLine(line: string): void {
    const { statement, settings } = this;
    if (settings.mask !== undefined) this.redraw(line);
    if (statement.add(this.originals.get(line) ?? line)) {
      return this.stop(
        { kind: 'line', text: statement.text },
        settings.mask === undefined ? '' : '\r\n',
      );
    }
    if (this.outcome) return;
    const prompt = continuationPrompt(settings.continuationPrompt, statement.lines.length);
    this.terminal.above.forgetOpenRow();
    this.node?.setPrompt(withoutMarkers(prompt));
    this.node?.prompt();
  }

  setPrompt(prompt: string): void {
    this.node?.setPrompt((this.prompt = prompt));
  }

  moveBelow(): void {
    this.terminal.above.bringBack();
    if (!this.hidden) this.terminal.screen.write('\r\n');
    this.terminal.above.forgetOpenRow();
    this.forgetDrawing();
  }

  erase(): void {
    const { screen } = this.terminal;
    if (this.hidden || !this.node) return;
    screen.write(screen.dumb ? '\r\n' : eraseFrom(this.node.getCursorPos().rows));
    this.forgetDrawing();
  }

  redraw(line = this.node?.line ?? ''): void {
    if (this.outcome) return;
    const { screen, above, isTerminal } = this.terminal;
    screen.write(above.beforeLine());
    const { mask } = this.settings;
    const wasHidden = this.hidden;
    this.hidden = false;
    if (mask === undefined) return this.node?.prompt(true);
    const shown = lastLineOf(this.prompt) + mask.repeat([...line].length);
    if (screen.dumb || !isTerminal) screen.write(wasHidden ? this.prompt : '');
    else screen.write(eraseFrom(0) + shown);
  }

  /** Node would otherwise climb back over rows that are no longer the line's. */
  private forgetDrawing(): void {
    this.hidden = true;
    Object.assign(this.node ?? {}, { prevRows: 0 });
  }

  private readonly complete = (
    line: string,
    done: (error: null, result: CompleterResult) => void,
  ): void => {
    const { signal } = new AbortController();
    const request = requestAt(this.settings.completion, line, line.length, 'complete', signal);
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
    this.host.wake();
  }
}
