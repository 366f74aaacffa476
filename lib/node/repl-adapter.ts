import { join } from 'node:path';
import type { Key } from 'node:readline';
import type { Options } from '../editor/options';
import type { Hooks } from '../line/settings';
import type { Library } from '../native/library';
import { checkCount, checkText } from '../support/check';
import { loadOs } from '../support/lazy';
import { visible } from '../terminal/text';
import type { Bridge, Evaluator } from './bridge';
import { isWriting, typedKeys } from './hooks';
import { current, markAsOwn, type Methods, sharedSymbol } from './node-internals';
import { ReplHistory } from './repl-history';
import { type PreviewedServer, ReplPreview } from './repl-preview';
import { serve } from './serve';

export type Server = PreviewedServer & {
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

export interface ReplSetup extends Options<void>, Hooks {
  /** Cuts an accepted text into what is evaluated at a time, which is otherwise each line. */
  statementsOf?: (text: string, isCommand: (line: string) => boolean) => string[];
}

const NODE_HISTORY_SIZE = 30;

/** What Node's REPL needs of a bridge beyond what an Interface does. */
export class ReplAdapter implements Evaluator {
  readonly bridge: Bridge | undefined;
  readonly history: ReplHistory;
  /** The REPL's own handling of keys. */
  private readonly replKeys: (character: unknown, key: unknown) => unknown;
  private state: 'idle' | 'evaluating' | 'asked' = 'idle';
  private lastLine = '';
  private writtenTab = false;
  private inInertKey = false;

  constructor(
    private readonly server: Server,
    private readonly buffer: symbol,
    private readonly setup: ReplSetup,
  ) {
    this.replKeys = current(server, '_ttyWrite').bind(server);
    this.history = new ReplHistory(
      server,
      (message) => this.bridge?.engine.terminal.above.print(`${visible(message)}\n`),
      () => this.bridge?.engine.options.history,
    );
    const takesHistorySize = server.historySize === NODE_HISTORY_SIZE;
    // Node wraps this method if previews are on.
    const options = Object.hasOwn(server, '_refreshLine') ? this.withPreviews(setup) : setup;
    const service = { options, declaredTerminal: true, takesHistorySize, evaluator: this };
    this.bridge = serve(server, service);
    if (this.bridge) this.adapt(this.bridge);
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
        if (this.state === 'asked' && heldBack) process.nextTick(() => this.bridge?.wake());
        if (this.state === 'asked') this.state = 'idle';
        return 'escape';
      };
      this.pressInertKey(get);
      heldBack = true;
    }
    return this.state !== 'idle';
  }

  press(character: string, key: Key): void {
    this.replKeys(character, key);
  }

  split(text: string): string[] {
    const { statementsOf } = this.setup;
    const isWhole = statementsOf && !this.server.editorMode && this.buffered === '';
    const parts = isWhole ? statementsOf(text, (line) => this.isCommand(line)) : text.split('\n');
    this.history.expect(parts, Boolean(isWhole));
    return parts;
  }

  bindKeys(library: Library): void {
    for (const lead of ['\x1b[', '\x1bO']) {
      library.bind(`${lead}A`, { command: 'previous-history-by-prefix' });
      library.bind(`${lead}B`, { command: 'next-history-by-prefix' });
    }
  }

  hintChanged(): void {
    this.bridge?.engine.edit?.scenes.forgetHint();
    this.bridge?.engine.edit?.changed();
  }

  addHistory(): string {
    const line = (this.lastLine = this.server.line);
    this.state = 'evaluating';
    // `.load` writes a whole file through editor mode.
    if (isWriting(this.server) && this.server.editorMode) this.history.forgetStatement();
    else
      this.history.record(
        line,
        this.buffered !== '' && (this.server.editorMode || !this.isCommand(line)),
      );
    return line;
  }

  private withPreviews(setup: ReplSetup): ReplSetup {
    const preview = new ReplPreview(this.server, this);
    return {
      ...setup,
      hint: (text) => preview.hint(text) || setup.hint?.(text),
      preview: (state) => preview.below(state),
      beforeEnter: (state) => preview.accepted(state),
    };
  }

  private adapt(bridge: Bridge): void {
    const { server, buffer } = this;
    const methods = server as unknown as Methods;
    methods._ttyWrite = markAsOwn((text, key) => {
      const keys = bridge.engine.closed ? undefined : typedKeys(bridge, server, [text, key]);
      // The REPL's own Ctrl-R and previews draw for themselves, which only Node's drawing can take.
      if (keys !== undefined && (!bridge.nodeDraws || !bridge.isAtRest))
        return bridge.takeKey(keys, key as Key);
      if (keys === '\x12' || keys === '\x13') {
        this.pressInertKey(() => 'escape');
        return bridge.takeKey(keys, key as Key);
      }
      this.writtenTab = keys === undefined && (key as Key | undefined)?.name === 'tab';
      return this.replKeys(text, key);
    });
    // The previews wrap this.
    if (Object.hasOwn(server, '_refreshLine')) markAsOwn(current(server, '_refreshLine'));
    let enabled = server.isCompletionEnabled;
    Object.defineProperty(server, 'isCompletionEnabled', {
      configurable: true,
      get: () => enabled && (bridge.engine.closed || this.mayComplete(bridge)),
      set: (value: boolean) => (enabled = value),
    });
    const nodeSetup = methods.setupHistory?.bind(server);
    methods.setupHistory = (config, callback) => {
      const path = typeof config === 'object' ? (config as HistoryConfig | null)?.filePath : config;
      // With no file there is nothing to keep safe.
      if (typeof path === 'string' && path.trim() === '') return nodeSetup?.(config, callback);
      return this.setupHistory(config as HistoryConfig, callback as HistoryCallback);
    };
    // From Node 24 the REPL would redraw an unfinished statement itself; this is its way on a pipe.
    const addNewLine = sharedSymbol('_addNewLineOnTTY');
    if (addNewLine) {
      methods[addNewLine] = () => {
        Object.assign(server, { [buffer]: `${this.buffered}${this.lastLine}\n` });
        server.displayPrompt();
      };
    }
  }

  /** Takes a preview off the screen, and shows no new one. */
  private pressInertKey(name: () => string): void {
    this.inInertKey = true;
    try {
      this.replKeys(undefined, Object.defineProperty({}, 'name', { get: name }));
    } finally {
      this.inInertKey = false;
    }
  }

  /** Node asks this before it completes a written Tab, and then before it shows a preview. */
  private mayComplete(bridge: Bridge): boolean {
    const { writtenTab } = this;
    this.writtenTab = false;
    if (!bridge.nodeDraws) return writtenTab;
    return !this.inInertKey && !bridge.engine.edit?.state.searching;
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
      file: config.filePath?.trim() ?? join(loadOs().homedir(), '.node_repl_history'),
      format: 'node',
      size: config.size,
      removeDuplicates: config.removeHistoryDuplicates,
    });
    const { server } = this;
    const ready = (): void => (callback ?? config.onHistoryFileLoaded)?.(null, server);
    // The file has been read and is written at once, but programs wait for Node's events.
    server.on('line', () => setImmediate(() => server.emit('flushHistory')));
    server.pause();
    setImmediate(() => {
      server.emit('flushHistory');
      if (server.closed) return;
      server.resume();
      ready();
    });
  }
}
