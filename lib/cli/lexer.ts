import { type Node, type Options, Parser, TokenType, tokTypes } from 'acorn';

/** A token type with the flags that acorn's declarations leave out. */
export type Kind = TokenType & { beforeExpr?: boolean; startsExpr?: boolean };

/** The members that acorn's plug-ins use, which its declarations leave out too. */
interface Internals {
  input: string;
  pos: number;
  type: Kind;
  value: unknown;
  start: number;
  end: number;
  lastTokEnd: number;
  exprAllowed: boolean;
  curContext(): { token: string } | undefined;
  next(): void;
  nextToken(): void;
  finishToken(type: Kind, value?: unknown): void;
  getTokenFromCode(code: number): void;
  canInsertSemicolon(): boolean;
  semicolon(): void;
  parseStatement(context: null, topLevel: boolean): Node;
  parseExpression(): Node;
  parseExprAtom(): Node;
}

const Base = Parser as unknown as new (options: Options, input: string, start: number) => Internals;
export const newKind = (label: string): Kind =>
  new (TokenType as new (label: string) => Kind)(label);

/** A string, template or comment that runs to the end of the input. */
export const UNCLOSED = newKind('unclosed');
export const INVALID = newKind('invalid');

const OPTIONS: Options = {
  ecmaVersion: 'latest',
  allowAwaitOutsideFunction: true,
  // Node explains what to write instead of an `import`, if it gets the whole statement.
  allowImportExportEverywhere: true,
  checkPrivateFields: false,
};
const OPENERS = new Set([
  tokTypes.parenL,
  tokTypes.bracketL,
  tokTypes.braceL,
  tokTypes.dollarBraceL,
]);
const CLOSERS: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': '}' };

/** Replaces acorn's own error, which counts the lines of the whole input. */
export class ParseError extends Error {
  constructor(
    readonly position: number,
    message: string,
  ) {
    super(message);
  }
}

/** Acorn, extended to track brackets and to return a malformed token instead of throwing. */
export class Lexer extends Base {
  /** The indexes of the open brackets, the innermost last. It includes the current token. */
  readonly open: number[] = [];
  /** Maps the index of each bracket to that of its partner. */
  readonly partners = new Map<number, number>();

  constructor(input: string, start = 0) {
    super(OPTIONS, input, start);
  }

  /** The text that would close all the open brackets. */
  get closers(): string {
    return this.open.reduceRight((closers, index) => closers + this.closerOf(index), '');
  }

  /** Whether the next token is part of a template's text. */
  get isInTemplate(): boolean {
    return this.curContext()?.token === '`';
  }

  override nextToken(): void {
    try {
      super.nextToken();
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
      const isComment = error.message === 'Unterminated comment';
      if (isComment) this.start = error.position;
      this.pos = isComment ? this.input.length : Math.max(this.pos, this.start + 1);
      const isUnclosed =
        /^Unterminated (?:comment|string|template)/.test(error.message) &&
        this.pos >= this.input.length;
      this.finishToken(isUnclosed ? UNCLOSED : INVALID);
    }
  }

  override finishToken(type: Kind, value?: unknown): void {
    const isAwait = type === tokTypes.name && value === 'await' && this.type !== tokTypes.dot;
    super.finishToken(type, value);
    // Without the parser's help, acorn takes a slash after `await` for a division.
    if (isAwait) this.exprAllowed = true;
    if (OPENERS.has(type)) this.open.push(this.end - 1);
    if (!/^[)\]}]$/.test(type.label)) return;
    const depth = this.open.findLastIndex((index) => this.closerOf(index) === type.label);
    const [opener] = depth < 0 ? [] : this.open.splice(depth);
    if (opener !== undefined) this.partners.set(opener, this.start).set(this.start, opener);
  }

  raise(position: number, message: string): never {
    throw new ParseError(position, message);
  }

  // These checks never change where a statement ends, so they are left to V8.
  raiseRecoverable(): void {}
  validateRegExpPattern(): void {}
  declareName(): void {}
  strictDirective(): boolean {
    return false;
  }

  private closerOf(index: number): string {
    return CLOSERS[this.input.charAt(index)] ?? '';
  }
}
