import { EventEmitter } from 'node:events';
import { join } from 'node:path';
import type { Key } from 'node:readline';
import type { REPLEval } from 'node:repl';
import type { Options } from '../../editor/options';
import { withPersonalOptions } from '../../editor/personal-options';
import type { Engine } from '../../engine/engine';
import type { RecordingRules } from '../../history/list/recorder';
import type { Edit } from '../../line/edit';
import type { Hooks } from '../../line/settings';
import { checkCount, checkText } from '../../support/check';
import { codeOf } from '../../support/errors';
import { loadOs } from '../../support/lazy';
import { visible } from '../../terminal/text';
import { attachBridge } from '../interface/attach';
import type { Bridge, Evaluator } from '../interface/bridge';
import { isWriting, typedKeys } from '../interface/hooks';
import {
  type AnyMethod,
  current,
  hasPatchedMethod,
  isAsking,
  markAsOwn,
  markInstanceMethods,
  type Methods,
  nodeReadline,
  sharedSymbol,
  watchWrapped,
} from '../node-internals';
import { ReplHistory } from './history';
import { type PreviewedServer, ReplPreview } from './preview';

export type Server = PreviewedServer & {
  commands: Record<string, unknown>;
  eval: unknown;
  lastError?: unknown;
  clearBufferedCommand: unknown;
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
  /** Splits an accepted text into units of evaluation. By default each line is one. */
  statementsOf?: (text: string, isCommand: (line: string) => boolean) => string[];
  /** Whether the REPL was started with no `eval` option. Under `register` this is undefined. */
  usesNodeEval?: boolean;
  /** Returns the `eval` to use in place of Node's. */
  wrapEval?: (evaluate: REPLEval) => REPLEval;
  /** Whether a text ends in a string or a comment, where Enter accepts no completion. */
  endsInText?: (text: string) => boolean;
}

const NODE_HISTORY_SIZE = 30;
/** Matches the source of Node's own `setupHistory`, which a program may replace before it is seen. */
const NODE_SETUP_HISTORY = /\bhistory\(this, historyFile|this\.setupHistoryManager\(/;

const keywordOf = (line: string): string | undefined => /^\s*\.(\S+)/.exec(line)?.[1];

/** Defines a method on the instance, where assignment would fail if the prototype is frozen. */
function defineMethod(server: Server, key: string | symbol, method: AnyMethod): void {
  const value = markAsOwn(method);
  Object.defineProperty(server, key, { value, configurable: true, writable: true });
}

/**
 * Adapts Node's REPL to a bridge, and owns the REPL's history and previews. A decoded key passes
 * through its `_ttyWrite` on the way to the bridge or to the REPL's own handler.
 */
export class ReplAdapter implements Evaluator {
  readonly bridge: Bridge | undefined;
  readonly history: ReplHistory;
  /** The REPL's original `_ttyWrite`. */
  private readonly replKeys: (character: unknown, key: unknown) => unknown;
  private state: 'idle' | 'evaluating' | 'asked' = 'idle';
  private lastLine = '';
  private rules: RecordingRules | undefined;
  private completionEnabled = true;
  private writtenTab = false;
  private inInertKey = false;
  private errorBeforeLine: unknown;
  /** Node's own `eval`, `line` listeners and commands, and the package's listeners. */
  private readonly builtIn: Set<unknown>;
  /** Node's own method, kept to detect a patch that would make `buffered` wrong. */
  private readonly clearBufferedCommand: unknown;

  constructor(
    private readonly server: Server,
    private readonly buffer: symbol,
    private readonly setup: ReplSetup,
  ) {
    this.replKeys = current(server, '_ttyWrite').bind(server);
    this.history = new ReplHistory(server, {
      warn: (message) => this.warn(`${visible(message)}\n`),
      rules: () => (this.rules ??= withPersonalOptions(setup, setup.name ?? 'node').history),
      isWatched: (line) => this.isWatched(line),
    });
    this.clearBufferedCommand = server.clearBufferedCommand;
    // Node's previews wrap these methods on the instance.
    markInstanceMethods(server, '_refreshLine', '_moveCursor', 'clearLine');
    const takesHistorySize = server.historySize === NODE_HISTORY_SIZE;
    // Node wraps this method if previews are on.
    const options = Object.hasOwn(server, '_refreshLine') ? this.withPreviews(setup) : setup;
    const bridgeOptions = {
      options,
      declaredTerminal: true,
      takesHistorySize,
      evaluator: this,
      alwaysEdits: setup.statementsOf !== undefined,
    };
    if (setup.wrapEval) server.eval = setup.wrapEval(server.eval as REPLEval);
    this.builtIn = new Set([
      server.eval,
      ...server.listeners('line'),
      ...Object.values(server.commands),
    ]);
    this.bridge = attachBridge(server, bridgeOptions);
    this.rules = this.bridge?.core.options.history;
    if (this.bridge) this.adapt(this.bridge);
  }

  /** The earlier lines of a statement that is not yet complete. */
  get buffered(): string {
    return (this.server as unknown as Record<symbol, string>)[this.buffer] ?? '';
  }

  get isPatched(): boolean {
    const descriptor = Object.getOwnPropertyDescriptor(this.server, 'isCompletionEnabled');
    return (
      descriptor?.get !== this.getCompletionEnabled ||
      this.server.clearBufferedCommand !== this.clearBufferedCommand ||
      // The methods that are put on the instance hide those of its class.
      hasPatchedMethod(Object.getPrototypeOf(this.server) as object)
    );
  }

  get wasInterrupted(): boolean {
    const { lastError } = this.server;
    return (
      lastError !== this.errorBeforeLine && codeOf(lastError) === 'ERR_SCRIPT_EXECUTION_INTERRUPTED'
    );
  }

  get takesEndKey(): boolean {
    return this.server.editorMode;
  }

  /**
   * During a top-level `await` the REPL queues keys, and exposes no flag for that. So an inert key
   * is sent after each line, and the wait is over when the REPL reads that key's `name`.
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
    if (isWhole && parts.length > 1) this.history.recordWhole(text, parts.length);
    return parts;
  }

  beforeHistory(): void {
    // While a line is being delivered, the program may still look for it in `history`.
    if (this.state === 'idle') this.history.joinStatements();
  }

  /** In the REPL command, saves the draft to the kill ring, and to history if it is multi-line. */
  keepDraft({ state: { text }, engine }: Edit): void {
    if (!this.setup.statementsOf) return;
    engine.addKill(text);
    if (text.includes('\n')) this.history.recordWhole(text);
  }

  bindKeys(engine: Engine): void {
    for (const lead of ['\x1b[', '\x1bO']) {
      engine.bind(`${lead}A`, { command: 'previous-history-by-prefix' });
      engine.bind(`${lead}B`, { command: 'next-history-by-prefix' });
    }
  }

  addHistory(): string {
    const line = (this.lastLine = this.server.line);
    this.state = 'evaluating';
    this.errorBeforeLine = this.server.lastError;
    // `.load` writes a whole file through editor mode.
    if (isWriting(this.server) && this.server.editorMode) this.history.endStatement();
    else
      this.history.record(
        line,
        this.buffered !== '' && (this.server.editorMode || !this.isCommand(line)),
      );
    this.history.saveSoon(line);
    return line;
  }

  private warn(message: string): void {
    if (this.bridge?.isEditing) return this.bridge.core.terminal.above.print(message);
    this.server.output?.write(`\r${message}`);
    this.server.prompt(true);
  }

  /** Whether any code but Node's own receives the line. */
  private isWatched(line: string): boolean {
    const { server, builtIn } = this;
    const { repl: standalone } = require('node:repl') as { repl?: unknown };
    const command = server.commands[keywordOf(line) ?? ''];
    return (
      !(this.setup.usesNodeEval ?? standalone === server) ||
      this.bridge?.isPatched === true ||
      server.emit !== EventEmitter.prototype.emit ||
      isAsking(server) ||
      [server.eval, command ?? server.eval, ...server.listeners('line')].some(
        (each) => !builtIn.has(each),
      )
    );
  }

  private withPreviews(setup: ReplSetup): ReplSetup {
    const { server } = this;
    // The REPL command's own completer, which it sets later, reads the disk and is too slow.
    const { completer: first } = server;
    const completer = (): Server['completer'] => (setup.statementsOf ? first : server.completer);
    const preview = new ReplPreview(server, completer, () => {
      this.bridge?.core.edit?.scenes.forgetHint();
      this.bridge?.core.edit?.changed();
    });
    return {
      ...setup,
      hint: (text) => preview.hint(text) || setup.hint?.(text),
      preview: (state) => preview.below(state, this.buffered),
      beforeEnter: (state) => {
        const rest = preview.accepted(state);
        return rest && setup.endsInText?.(state.text) ? '' : rest;
      },
    };
  }

  private adapt(bridge: Bridge): void {
    const { server, buffer } = this;
    const methods = server as unknown as Methods;
    const prototype = Object.getPrototypeOf(server) as Methods;
    this.history.follow();
    methods._ttyWrite = markAsOwn((text, key) => {
      const isEditing = !bridge.handOverIfPatched() && bridge.isEditing;
      const keys = isEditing ? typedKeys(bridge, server, [text, key]) : undefined;
      // The REPL's own Ctrl-R and previews write to the screen, which works only when Node draws.
      if (keys !== undefined && (!bridge.nodeDraws || !bridge.isAtRest))
        return bridge.takeKey(keys, key as Key);
      if (keys === '\x12' || keys === '\x13') {
        this.pressInertKey(() => 'escape');
        return bridge.takeKey(keys, key as Key);
      }
      this.writtenTab = keys === undefined && (key as Key | undefined)?.name === 'tab';
      return this.replKeys(text, key);
    });
    this.completionEnabled = server.isCompletionEnabled;
    Object.defineProperty(server, 'isCompletionEnabled', {
      configurable: true,
      get: this.getCompletionEnabled,
      set: (value: boolean) => (this.completionEnabled = value),
    });
    defineMethod(server, 'setupHistory', (config, callback) => {
      const path = typeof config === 'object' ? (config as HistoryConfig | null)?.filePath : config;
      // Node's method runs if there is no file to protect, and so does a program's override.
      const hasNoFile = typeof path === 'string' && path.trim() === '';
      if (!hasNoFile && NODE_SETUP_HISTORY.test(String(prototype.setupHistory)))
        return this.setupHistory(config as HistoryConfig, callback as HistoryCallback);
      const result = prototype.setupHistory?.call(server, config, callback);
      // With no file, Node replaces this method with one that prints a notice.
      if (hasNoFile) markInstanceMethods(server, '_historyPrev');
      return result;
    });
    // From Node 24 the REPL redraws an unfinished statement itself. This override only buffers the
    // line, as Node does on a pipe.
    const addNewLine = sharedSymbol('_addNewLineOnTTY');
    if (!addNewLine) return;
    watchWrapped(Object.getPrototypeOf(nodeReadline.Interface.prototype) as Methods, addNewLine);
    defineMethod(server, addNewLine, () => {
      if (!bridge.isEditing) return prototype[addNewLine]?.call(server);
      Object.assign(server, { [buffer]: `${this.buffered}${this.lastLine}\n` });
      return server.displayPrompt();
    });
  }

  private readonly getCompletionEnabled = (): boolean =>
    this.completionEnabled && (!this.bridge?.isEditing || this.mayComplete(this.bridge));

  /** Sends the REPL a key that does nothing, which clears its preview and shows no new one. */
  private pressInertKey(name: () => string): void {
    this.inInertKey = true;
    try {
      this.replKeys(undefined, Object.defineProperty({}, 'name', { get: name }));
    } finally {
      this.inInertKey = false;
    }
  }

  /** Answers `isCompletionEnabled`, which Node reads for a written Tab and then for a preview. */
  private mayComplete(bridge: Bridge): boolean {
    const { writtenTab } = this;
    this.writtenTab = false;
    if (!bridge.nodeDraws) return writtenTab;
    return !this.inInertKey && !bridge.core.edit?.state.searching;
  }

  isCommand(line: string): boolean {
    const keyword = keywordOf(line);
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
    // The file was read synchronously, but programs wait for the events that Node emits.
    server.pause();
    setImmediate(() => {
      server.emit('flushHistory');
      if (server.closed) return;
      server.resume();
      ready();
    });
  }
}
