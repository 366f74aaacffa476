import { join } from 'node:path';
import type { Key } from 'node:readline';
import { checkCount } from '../support/check';
import { homeDirectory } from '../support/home';
import { visible } from '../terminal/text';
import type { Bridge, BridgeOptions, Evaluator } from './bridge';
import { firstPrompt, isTyped, serve } from './hooks';
import {
  current,
  type Methods,
  type NodeInterface,
  sharedSymbol,
  symbolNamed,
} from './node-internals';
import { ReplHistory } from './repl-history';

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

export interface ReplSetup extends BridgeOptions {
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
    const bridge = buffer && serve(rl, nextSetup, true);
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
      server.output?.write(`${visible(message)}\n`),
    );
    this.replKeys = current(server, '_ttyWrite').bind(server);
    // Typed keys go round the REPL's own Ctrl-R and previews, which draw for themselves.
    methods._ttyWrite = (character, key) =>
      isTyped(bridge, key) ? bridge.takeKey(key.sequence) : this.replKeys(character, key);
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
    bridge.noteOwnMethods();
  }

  /** The earlier lines of a statement that is not yet complete. */
  get buffered(): string {
    return (this.server as unknown as Record<symbol, string>)[this.buffer] ?? '';
  }

  get takesEndKey(): boolean {
    return this.server.editorMode;
  }

  /** During a top-level `await` the REPL holds keys back, so one sent after the line tells when it is over. */
  isBusy(): boolean {
    if (this.state === 'evaluating') {
      this.state = 'asked';
      let later = false;
      const reached = (): void => {
        if (this.state === 'asked') this.state = 'idle';
        if (later) process.nextTick(() => this.bridge.wake());
      };
      this.replKeys(undefined, { reached });
      later = true;
    }
    return this.state !== 'idle';
  }

  press(character: string, key: Key): void {
    this.replKeys(character, key);
  }

  split(text: string): string[] {
    const lines = text.split('\n');
    if (!this.wholeTexts || this.server.editorMode) return lines;
    const last = lines.at(-1) ?? '';
    if (/^\s*\.(?:break|clear|exit)\s*$/.test(last)) return [last];
    return this.isCommand(text) ? lines : [text];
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

  private isCommand(line: string): boolean {
    const keyword = /^\s*\.(\S+)/.exec(line)?.[1];
    return keyword !== undefined && keyword in this.server.commands;
  }

  private setupHistory(
    given: string | HistoryConfig | undefined,
    callback: HistoryCallback | undefined,
  ): void {
    const config = typeof given === 'string' ? { filePath: given } : (given ?? {});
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
