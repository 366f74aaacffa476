import type { Backend } from '../native/select';
import { checkString, checkText } from '../support/check';
import { codeOf } from '../support/errors';
import { withReturns } from '../terminal/text';
import { checkEditorOptions, checkPrompt, checkReadOptions } from './check-options';
import { Engine, streamsOf } from './engine';
import type { EditorOptions, Prompt, ReadOptions } from './options';
import { EditorHistory } from './parts/history';
import { bind, type BindOptions, type BindTarget, EditorKeys } from './parts/keys';
import { type LibraryInfo, libraryInfo } from './parts/library';
import { EditorLine, editOf } from './parts/line';
import { EditorScreen } from './parts/screen';
import { read, readSync, type Request, requestFor } from './read';

/** Hands the constructor an engine that exists already. */
let adopted: Engine | undefined;

/** @internal The public face of an engine that an adapter has made. */
export function editorFor(engine: Engine): LineEditor {
  adopted = engine;
  return new LineEditor();
}

/** Reads lines from a terminal with GNU readline or libedit, while the event loop goes on. */
export class LineEditor {
  readonly line: EditorLine;
  readonly history: EditorHistory;
  readonly keys: EditorKeys;
  readonly screen: EditorScreen;
  readonly #engine: Engine;
  #last: { prompt: Prompt } & Pick<ReadOptions, 'mask' | 'record'> = { prompt: '' };

  constructor(options: EditorOptions = {}) {
    checkEditorOptions(options, 'options');
    const engine = (this.#engine = adopted ?? new Engine(options, streamsOf(options), () => this));
    adopted = undefined;
    this.line = new EditorLine(engine);
    this.history = new EditorHistory(engine);
    this.keys = new EditorKeys(engine);
    this.screen = new EditorScreen(engine);
  }

  /** `'node'` when no library is at work, as with piped input. */
  get backend(): Backend {
    return this.#engine.backend;
  }

  get library(): LibraryInfo {
    return libraryInfo(this.#engine);
  }

  get closed(): boolean {
    return this.#engine.closed;
  }

  /** Gives a line, or null at the end of input. Ctrl-C rejects with the code `ERR_INTERRUPTED`. */
  async read(prompt: Prompt = '', options?: ReadOptions): Promise<string | null> {
    return read(this.#engine, this.#request('read', prompt, options));
  }

  /** As `read`, but stops the event loop until the line is done. */
  readSync(prompt: Prompt = '', options?: ReadOptions): string | null {
    return readSync(this.#engine, this.#request('readSync', prompt, options));
  }

  /** Reads again from the text that the last read ended with. The result replaces its history entry. */
  async reopen(options?: ReadOptions): Promise<string | null> {
    const { lastText, history } = this.#engine;
    const { prompt, ...secrecy } = this.#last;
    if (options !== undefined) checkReadOptions(options, 'options');
    const request = this.#request('reopen', prompt, { ...secrecy, ...options });
    return read(this.#engine, { initial: lastText, ...request, amends: history.lastRecorded });
  }

  /** Reads until the end of input. Ctrl-C drops the line and asks again. */
  async *lines(prompt: Prompt = '> '): AsyncGenerator<string, void, undefined> {
    do {
      let line: string | null;
      try {
        line = await this.read(prompt);
      } catch (error) {
        if (codeOf(error) === 'ERR_INTERRUPTED') continue;
        throw error;
      }
      if (line === null) return;
      yield line;
    } while (!this.closed);
  }

  /** As `lines`, with no prompt if the input is piped. */
  [Symbol.asyncIterator](): AsyncGenerator<string, void, undefined> {
    return this.lines(this.#engine.isTerminal ? '> ' : '');
  }

  /** Writes a line of output, above the one being edited. */
  print(text: string): void {
    const engine = this.#engine;
    engine.checkOpen('print');
    checkString(text, 'text');
    const line = text.endsWith('\n') ? text : `${text}\n`;
    const reading = engine.edit ?? engine.pending;
    if (reading) reading.print(line);
    else engine.screen.output?.write(engine.isTerminal ? withReturns(line) : line);
  }

  /** Inserts text at the cursor. */
  insert(text: string): void {
    checkText(text, 'text');
    editOf(this.#engine, 'insert').insert(text);
  }

  /** Binds keys, written as in inputrc: `\C-xp`, `\M-.`, `\e[15~`. */
  bind(keys: string, target: BindTarget, options: BindOptions = {}): void {
    bind(this.#engine, keys, target, options);
  }

  /** Ends a pending read with null, and gives the terminal back. */
  close(): void {
    this.#engine.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #request(call: string, prompt: Prompt, options: ReadOptions | undefined): Request {
    this.#engine.checkOpen(call);
    checkPrompt(prompt, 'prompt');
    if (options !== undefined) checkReadOptions(options, 'options');
    if (!this.#engine.pending)
      this.#last = { prompt, mask: options?.mask, record: options?.record };
    return requestFor(this.#engine, prompt, options);
  }
}
