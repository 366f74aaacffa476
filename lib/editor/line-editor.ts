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
/** The options of `new LineEditor()`. */
export interface EditorOptions extends Options<LineEditor> {}
/** The options of one read. */
export interface ReadOptions extends OneReadOptions<LineEditor> {}
/* eslint-enable */
/** A function that a key runs. It is called with the editor and the numeric argument. */
export type BoundFunction = Action<LineEditor>;
/** What `bind` binds keys to: a function, a command's name, or `{ macro }`. */
export type BindTarget = Target<LineEditor>;

/** Passes an existing core to the constructor, whose public signature has no place for one. */
let adopted: EditorCore | undefined;

/** @internal Wraps the core of a drop-in or of the Python module in a `LineEditor`. */
export function editorFor(core: EditorCore): LineEditor {
  adopted = core;
  return new LineEditor();
}

/** Describes the engine that an editor uses. */
export interface LibraryInfo {
  /** `'GNU readline'`, `'libedit'` or `'built-in'`; on a pipe, `'node:readline'`. */
  name: string;
  /** The engine's version. It is undefined for libedit and for the built-in engine. */
  version: string | undefined;
  /** The longest line that can be edited, in bytes of UTF-8. */
  lineLimit: number;
  /** The features that the engine has. */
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

/**
 * Reads and edits lines without blocking the event loop. It uses GNU readline or libedit where it
 * can, and otherwise its built-in engine.
 */
export class LineEditor {
  /** Reads and changes the text that is being edited. */
  readonly line: EditorLine;
  /** Reads and changes the history. */
  readonly history: EditorHistory;
  /** Reads and changes inputrc variables and commands, and presses keys. */
  readonly keys: EditorKeys<LineEditor>;
  /** Reports the terminal's size, rings its bell and redraws the line. */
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

  /**
   * `'readline'` for GNU readline, `'editline'` for libedit, `'node'` for the built-in engine or a
   * pipe.
   */
  get backend(): Backend {
    return this.#core.backend;
  }

  /** The engine's name, version, line limit and capabilities. */
  get library(): LibraryInfo {
    return libraryInfo(this.#core);
  }

  /** Whether the editor has been closed. */
  get closed(): boolean {
    return this.#core.closed;
  }

  /** Resolves to a line, or to null at the end of input. Ctrl-C rejects with `ERR_INTERRUPTED`. */
  async read(prompt: Prompt = '', options?: ReadOptions): Promise<string | null> {
    return read(this.#core, this.#request('read', prompt, options));
  }

  /** Works like `read`, but blocks the event loop. The input must have a file descriptor. */
  readSync(prompt: Prompt = '', options?: ReadOptions): string | null {
    return readSync(this.#core, this.#request('readSync', prompt, options));
  }

  /**
   * Reads again, starting from the last read's text. The new line replaces that read's history
   * entry.
   */
  async reopen(options?: ReadOptions): Promise<string | null> {
    const { text, recorded } = this.#core.last;
    const { prompt, ...secrecy } = this.#last;
    if (options !== undefined) checkReadOptions(options, 'options');
    const request = this.#request('reopen', prompt, { ...secrecy, ...options });
    return read(this.#core, { initial: text, ...request, amends: recorded ? text : undefined });
  }

  /** Yields each line until the end of input. Ctrl-C discards the line and prompts again. */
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

  /** Iterates over `lines('> ')`, or with no prompt if the input is piped. */
  [Symbol.asyncIterator](): AsyncGenerator<string, void, undefined> {
    return this.lines(this.#core.terminal.isTerminal ? '> ' : '');
  }

  /** Prints text and a newline above the line that is being edited. */
  print(text: string): void {
    checkString(text, 'text');
    this.#output('print', text.endsWith('\n') ? text : `${text}\n`);
  }

  /** Works like `print`, but adds no newline, so the next output continues the same row. */
  write(text: string): void {
    checkString(text, 'text');
    this.#output('write', text);
  }

  /** Inserts text at the cursor. It throws unless a read is editing a line. */
  insert(text: string): void {
    checkText(text, 'text');
    editOf(this.#core, 'insert').insert(text);
  }

  /**
   * Binds keys to a function, a command or a macro. Write the keys as in inputrc, such as `\C-xp`,
   * or as Node does, such as `{ name: 'f4' }`.
   */
  bind(keys: string | KeyDescription, target: BindTarget, options: BindOptions = {}): void {
    bind<LineEditor>(this.#core, this, keys, target, options);
  }

  /** Closes the editor and restores the terminal. A pending read resolves to null. */
  close(): void {
    this.#core.close();
  }

  /** Calls `close`, for a `using` declaration. */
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
