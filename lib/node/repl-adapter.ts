import { join } from 'node:path';
import type { Key } from 'node:readline';
import type { EditorOptions } from '../editor/options';
import { checkCount, checkText } from '../support/check';
import { homeDirectory } from '../support/home';
import { lastLineOf, visible } from '../terminal/text';
import type { Bridge, Evaluator } from './bridge';
import { firstPrompt, typedKeys } from './hooks';
import {
  current,
  markAsOwn,
  type Methods,
  type NodeInterface,
  sharedSymbol,
  symbolNamed,
} from './node-internals';
import { ReplHistory } from './repl-history';
import { serve } from './serve';

export type Server = NodeInterface & {
  editorMode: boolean;
  commands: Record<string, unknown>;
  displayPrompt(): void;
};

type HistoryCallback = (error: Error | null, server: unknown) => void;

interface HistoryConfig {
  filePath?: string;
  size?: number;
  removeHistoryDuplicates?: boolean;
  onHistoryFileLoaded?: HistoryCallback;
}

export interface ReplSetup extends EditorOptions {
  /** An accepted text of several lines is evaluated as one, not line by line. */
  wholeTexts?: boolean;
}

const adapters = new WeakMap<object, ReplAdapter | undefined>();
let nextSetup: ReplSetup = {};

/** Runs `construct`, and gives the REPL that it makes these options. */
export function withReplSetup<Result>(setup: ReplSetup, construct: () => Result): Result {
  const outer = nextSetup;
  nextSetup = { ...setup, ...outer };
  try {
    return construct();
  } finally {
    nextSetup = outer;
  }
}

export function adapterOf(server: object): ReplAdapter | undefined {
  return adapters.get(server);
}

/** From now on, a REPL built on the package's hooks is served by the library. */
export function serveRepls(): void {
  firstPrompt.handler = (rl) => {
    if (adapters.has(rl) || !('commands' in rl && 'displayPrompt' in rl)) return;
    adapters.set(rl, undefined);
    const buffer = symbolNamed(rl, 'bufferedCommand');
    const bridge = buffer && serve(rl, { options: nextSetup, declaredTerminal: true });
    if (bridge)
      adapters.set(
        rl,
        new ReplAdapter(rl as Server, bridge, buffer, nextSetup.wholeTexts === true),
      );
  };
}

/** What Node's REPL needs of a bridge beyond what an Interface does. */
export class ReplAdapter implements Evaluator {
  readonly history: ReplHistory;
  /** The REPL's own handling of keys. */
  private readonly replKeys: (character: unknown, key: unknown) => unknown;
  private state: 'idle' | 'evaluating' | 'asked' = 'idle';
  private lastLine = '';

  constructor(
    private readonly server: Server,
    private readonly bridge: Bridge,
    private readonly buffer: symbol,
    private readonly wholeTexts: boolean,
  ) {
    const methods = server as unknown as Methods;
    this.history = new ReplHistory(server, (message) =>
      bridge.engine.editor.print(visible(message)),
    );
    this.replKeys = current(server, '_ttyWrite').bind(server);
    // Typed keys go round the REPL's own Ctrl-R and previews, which draw for themselves.
    methods._ttyWrite = markAsOwn((text, key) => {
      const keys = typedKeys(bridge, text, key);
      return keys === undefined ? this.replKeys(text, key) : bridge.takeKey(keys);
    });
    // The previews wrap this, and are shown only while completion is enabled.
    if (Object.hasOwn(server, '_refreshLine')) markAsOwn(current(server, '_refreshLine'));
    Object.defineProperty(server, 'isCompletionEnabled', {
      configurable: true,
      get: () => false,
      set() {},
    });
    methods.setupHistory = (config, callback) =>
      this.setupHistory(config as HistoryConfig, callback as HistoryCallback);
    // From Node 24 the REPL would redraw an unfinished statement itself; this is its way on a pipe.
    const addNewLine = sharedSymbol('_addNewLineOnTTY');
    if (addNewLine) {
      methods[addNewLine] = () => {
        Object.assign(server, { [buffer]: `${this.buffered}${this.lastLine}\n` });
        server.displayPrompt();
      };
    }
    bridge.evaluator = this;
  }

  /** The earlier lines of a statement that is not yet complete. */
  get buffered(): string {
    return (this.server as unknown as Record<symbol, string>)[this.buffer] ?? '';
  }

  get takesEndKey(): boolean {
    return this.server.editorMode;
  }

  /**
   * During a top-level `await` the REPL holds keys back, and does not say so. A key that does
   * nothing is sent after the line: the wait is over when its name is looked at.
   */
  isBusy(): boolean {
    if (this.state === 'evaluating') {
      this.state = 'asked';
      let heldBack = false;
      const get = (): string => {
        if (this.state === 'asked' && heldBack) process.nextTick(() => this.bridge.wake());
        if (this.state === 'asked') this.state = 'idle';
        return 'escape';
      };
      this.replKeys(undefined, Object.defineProperty({}, 'name', { get }));
      heldBack = true;
    }
    return this.state !== 'idle';
  }

  press(character: string, key: Key): void {
    this.replKeys(character, key);
  }

  split(text: string): string[] {
    const lines =
      this.wholeTexts && !this.server.editorMode ? this.wholeOf(text) : text.split('\n');
    this.history.expect(lines);
    return lines;
  }

  addHistory(): string {
    const line = (this.lastLine = this.server.line);
    this.state = 'evaluating';
    // `.load` writes a whole file through editor mode.
    if (this.bridge.writing && this.server.editorMode) this.history.forgetStatement();
    else
      this.history.record(
        line,
        this.buffered !== '' && (this.server.editorMode || !this.isCommand(line)),
      );
    return line;
  }

  /** A text stays whole, unless it begins with a command or is given up by one. */
  private wholeOf(text: string): string[] {
    const last = lastLineOf(text);
    if (/^\.(?:break|clear|exit)\s*$/.test(last)) return [last];
    return this.isCommand(text) ? text.split('\n') : [text];
  }

  private isCommand(line: string): boolean {
    const keyword = /^\s*\.(\S+)/.exec(line)?.[1];
    return keyword !== undefined && keyword in this.server.commands;
  }

  private setupHistory(
    given: string | HistoryConfig | undefined,
    callback: HistoryCallback | undefined,
  ): void {
    const config = typeof given === 'object' ? (given ?? {}) : { filePath: given };
    if (config.filePath !== undefined) checkText(config.filePath, 'filePath');
    if (config.size !== undefined) checkCount(config.size, 'size');
    this.history.useFile({
      file: config.filePath?.trim() ?? join(homeDirectory(), '.node_repl_history'),
      format: 'node',
      size: config.size,
      removeDuplicates: config.removeHistoryDuplicates,
    });
    process.nextTick(() => (callback ?? config.onHistoryFileLoaded)?.(null, this.server));
  }
}
