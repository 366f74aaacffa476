import type { Prompt } from '../display/prompts';
import { type Backend, type Capabilities, NO_CAPABILITIES } from '../engine/engine';
import type { KeyDescription } from '../engine/key-names';
import { checkString, checkText } from '../support/check';
import { codeOf } from '../support/errors';
import { checkEditorOptions, checkPrompt, checkReadOptions } from './check-options';
import { EditorCore, streamsOf } from './core';
import {
  type Action,
  boundTo,
  lineOptionsFor,
  type OneReadOptions,
  type Options,
  type Settings,
} from './options';
import { EditorHistory } from './parts/history';
import { bind, type BindOptions, EditorKeys, type Target } from './parts/keys';
import { editOf, EditorLine } from './parts/line';
import { EditorScreen } from './parts/screen';
import { read, readSync, settingsFor } from './read';

/* eslint-disable @typescript-eslint/no-empty-object-type -- a program may add to an interface */
export interface EditorOptions extends Options<LineEditor> {}
export interface ReadOptions extends OneReadOptions<LineEditor> {}
/* eslint-enable */
export type BoundFunction = Action<LineEditor>;
export type BindTarget = Target<LineEditor>;

/** Hands the constructor an engine that exists already. */
let adopted: EditorCore | undefined;

/** @internal The public face of an engine that an adapter has made. */
export function editorFor(core: EditorCore): LineEditor {
  adopted = core;
  return new LineEditor();
}

export interface LibraryInfo {
  /** `'GNU readline'`, `'libedit'` or `'built-in'`. It is `'node:readline'` where nothing is edited. */
  name: string;
  /** libedit does not tell its version. */
  version: string | undefined;
  /** The longest line that can be edited. */
  lineLimit: number;
  capabilities: Readonly<Capabilities>;
}

function libraryInfo(core: EditorCore): LibraryInfo {
  const engine = core.terminal.isTerminal ? core.engine : undefined;
  const { name, version, lineLimit, capabilities } = engine ?? {
    name: 'node:readline',
    version: process.versions.node,
    lineLimit: Infinity,
    capabilities: NO_CAPABILITIES,
  };
  return { name, version, lineLimit, capabilities: { ...capabilities } };
}

/** Reads lines from a terminal with GNU readline or libedit, while the event loop goes on. */
export class LineEditor {
  readonly line: EditorLine;
  readonly history: EditorHistory;
  readonly keys: EditorKeys<LineEditor>;
  readonly screen: EditorScreen;
  readonly #core: EditorCore;
  #last: { prompt: Prompt } & Pick<ReadOptions, 'mask' | 'record'> = { prompt: '' };

  constructor(options: EditorOptions = {}) {
    checkEditorOptions(options, 'options');
    const core = (this.#core =
      adopted ?? new EditorCore(boundTo<LineEditor>(this, options), streamsOf(options)));
    adopted = undefined;
    this.line = new EditorLine(core);
    this.history = new EditorHistory(core);
    this.keys = new EditorKeys<LineEditor>(core, this);
    this.screen = new EditorScreen(core);
  }

  /** `'node'` when no library is at work, as with piped input. */
  get backend(): Backend {
    return this.#core.backend;
  }

  get library(): LibraryInfo {
    return libraryInfo(this.#core);
  }

  get closed(): boolean {
    return this.#core.closed;
  }

  /** Gives a line, or null at the end of input. Ctrl-C rejects with the code `ERR_INTERRUPTED`. */
  async read(prompt: Prompt = '', options?: ReadOptions): Promise<string | null> {
    return read(this.#core, this.#request('read', prompt, options));
  }

  /** As `read`, but stops the event loop until the line is done. */
  readSync(prompt: Prompt = '', options?: ReadOptions): string | null {
    return readSync(this.#core, this.#request('readSync', prompt, options));
  }

  /** Reads again from the text that the last read ended with. The result replaces its history entry. */
  async reopen(options?: ReadOptions): Promise<string | null> {
    const { text, recorded } = this.#core.last;
    const { prompt, ...secrecy } = this.#last;
    if (options !== undefined) checkReadOptions(options, 'options');
    const request = this.#request('reopen', prompt, { ...secrecy, ...options });
    return read(this.#core, { initial: text, ...request, amends: recorded ? text : undefined });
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
    return this.lines(this.#core.terminal.isTerminal ? '> ' : '');
  }

  /** Writes a line of output, above the one being edited. */
  print(text: string): void {
    checkString(text, 'text');
    this.#output('print', text.endsWith('\n') ? text : `${text}\n`);
  }

  /** As `print`, but adds no newline: the next output goes on where this ends. */
  write(text: string): void {
    checkString(text, 'text');
    this.#output('write', text);
  }

  /** Inserts text at the cursor. */
  insert(text: string): void {
    checkText(text, 'text');
    editOf(this.#core, 'insert').insert(text);
  }

  /** Binds keys. Write them as in inputrc, such as `\C-xp`, or as Node does, such as `{ name: 'f4' }`. */
  bind(keys: string | KeyDescription, target: BindTarget, options: BindOptions = {}): void {
    bind<LineEditor>(this.#core, this, keys, target, options);
  }

  /** Ends a pending read with null, and gives the terminal back. */
  close(): void {
    this.#core.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #output(call: string, text: string): void {
    this.#core.checkOpen(call);
    const { above, isTerminal, screen } = this.#core.terminal;
    if (isTerminal) above.print(text);
    else screen.write(text);
  }

  #request(call: string, prompt: Prompt, options: ReadOptions | undefined): Settings {
    this.#core.checkOpen(call);
    checkPrompt(prompt, 'prompt');
    if (options !== undefined) checkReadOptions(options, 'options');
    if (!this.#core.isReading)
      this.#last = { prompt, mask: options?.mask, record: options?.record };
    return settingsFor(
      this.#core,
      prompt,
      options && lineOptionsFor<LineEditor, ReadOptions>(this, options),
    );
  }
}
