import { inspect, type InspectOptions } from 'node:util';
import { prefixOf } from '../../completion/candidates';
import type { LineState } from '../../engine/engine';
import { clip, lastLineOf, visible } from '../../terminal/text';
import { type NodeInterface, symbolNamed } from '../node-internals';
import { evaluateQuietly } from './quiet-evaluation';

export type PreviewedServer = NodeInterface & {
  editorMode: boolean;
  useColors: boolean;
  ignoreUndefined: boolean;
  context: object;
  writer: { options?: InspectOptions };
};

const WIDEST = 250;

/** Computes and caches Node's two previews, completion and result, when Node does not draw. */
export class ReplPreview {
  private completion: { text: string; rest: string; isShown: boolean } | undefined;
  private result: { code: string; row: string | undefined } | undefined;

  constructor(
    private readonly server: PreviewedServer,
    private readonly completer: () => NodeInterface['completer'],
    /** Is called when an asynchronous completer has answered. */
    private readonly onLateHint: () => void,
  ) {
    server.on('line', () => (this.completion = this.result = undefined));
  }

  /** Returns the rest of the completions' common prefix. Without colour it would look typed. */
  hint(text: string): string {
    const { server } = this;
    if (this.completion?.text === text) return this.completion.rest;
    const completion = (this.completion = { text, rest: '', isShown: false });
    if (!server.useColors || server.editorMode || lastLineOf(text).trim() === '') return '';
    let isLate = false;
    this.completer()?.call(server, lastLineOf(text), (error, answer) => {
      const [matches, typed = ''] = (answer ?? []) as [string[]?, string?];
      if (!error && matches)
        completion.rest = prefixOf(matches.filter(Boolean), false).slice(typed.length);
      if (isLate && this.completion === completion) this.onLateHint();
    });
    isLate = true;
    return completion.rest;
  }

  /** Returns the row that previews the result. `buffered` holds the statement's earlier lines. */
  below(
    { text, cursor }: LineState,
    buffered: string,
  ): { text: string; grey: boolean } | undefined {
    const { server, completion } = this;
    const isCompleted = completion?.text === text && cursor === text.length;
    if (completion) completion.isShown = isCompleted;
    if (server.editorMode || buffered !== '' || text.includes('\n')) return undefined;
    const code = (text + (isCompleted ? completion.rest : '')).trim();
    if (this.result?.code !== code) this.result = { code, row: code && this.evaluate(code) };
    if (!this.result.row) return undefined;
    const row = server.useColors ? this.result.row : `// ${this.result.row}`;
    const room = Math.min(server.output?.columns ?? 80, WIDEST) - 1;
    const fitted = clip(row, room) === row ? row : `${clip(row, room - 3)}...`;
    return { text: fitted, grey: server.useColors };
  }

  /** Returns the previewed completion, which Enter accepts as it does in Node. */
  accepted({ text, cursor }: LineState): string {
    const { completion } = this;
    return completion?.isShown && completion.text === text && cursor === text.length
      ? completion.rest
      : '';
  }

  private evaluate(code: string): string | undefined {
    const { server } = this;
    const contextId = (server as unknown as Record<symbol, unknown>)[
      symbolNamed(server, 'contextId') as symbol
    ];
    const run = (expression: string): ReturnType<typeof evaluateQuietly> =>
      evaluateQuietly(expression, server.context, contextId);
    const result = (/^\{.*[^;]$/.test(code) ? run(`(${code})`) : undefined) ?? run(code);
    if (!result || (result.value === undefined && (!server.useColors || server.ignoreUndefined)))
      return undefined;
    const options = {
      colors: false,
      depth: 1,
      compact: true,
      breakLength: Infinity,
      maxStringLength: WIDEST,
    };
    try {
      const [row = ''] = inspect(result.value, { ...server.writer.options, ...options }).split(
        /[\r\n\v]/,
        1,
      );
      return row === code ? undefined : visible(row.slice(0, 4 * WIDEST));
    } catch {
      // A custom inspect function has thrown, which Enter will show.
      return undefined;
    }
  }
}
