import { tokTypes } from 'acorn';
import { indentEnd, lineEnd, lineStart } from '../engine/text/lines';
import { type Kind, Lexer, newKind, ParseError, UNCLOSED } from './lexer';

export type IsCommand = (line: string) => boolean;

const COMMAND = newKind('command');
/**
 * Matches the errors that acorn reports at an earlier position, though another line could fix them.
 */
const LACKS_AN_ENDING = /^(?:Missing catch|Missing initializer|Complex binding patterns)/;
const CONTINUING_KEYWORDS = ['else', 'catch', 'finally', 'in', 'instanceof'];

export const indentWidth = (text: string, index: number): number =>
  indentEnd(text, index) - lineStart(text, index);

/** Parses one top-level statement, or a dot command. */
export class StatementParser extends Lexer {
  private previous: Kind = tokTypes.eof;

  constructor(
    input: string,
    private readonly from: number,
    private readonly isCommand: IsCommand,
  ) {
    super(input, from);
  }

  /** Whether the current token is the end of the input, or reaches it. */
  get isAtEnd(): boolean {
    return this.type === tokTypes.eof || this.type === UNCLOSED;
  }

  /** Whether an operator or a keyword joins the current token to the one before. */
  get isJoined(): boolean {
    const { type, previous } = this;
    if (type === COMMAND || previous === tokTypes.semi) return false;
    return (
      previous.beforeExpr === true ||
      CONTINUING_KEYWORDS.includes(type.label) ||
      /^[-+*/%<>=&|^?:,.([`]|^!=/.test(this.input.slice(this.start, this.start + 2))
    );
  }

  /** Returns the index at which the statement ends. */
  statement(): number {
    this.nextToken();
    if (this.type === COMMAND || this.type === tokTypes.eof) return this.end;
    return this.parseStatement(null, true).end;
  }

  /** As `statement`, but reads a leading brace as an object literal. */
  objectStatement(): number {
    this.nextToken();
    const { end } = this.parseExprAtom();
    const { type } = this;
    // As after a block, a following line that can start a statement does start one.
    const mayStart = type.startsExpr === true || type === tokTypes.slash || type === tokTypes.semi;
    if (mayStart && this.canInsertSemicolon()) return end;
    const whole = new StatementParser(this.input, this.from, this.isCommand);
    return whole.expressionStatement();
  }

  /** Skips to the first token of a line after `index` that is outside brackets and templates. */
  skipLines(index: number, shouldGiveUp: () => boolean = () => false): void {
    for (let isOutside = false; !isOutside && !shouldGiveUp();) {
      const wasClosed = this.open.length === 0;
      this.previous = this.type;
      this.next();
      const breaksLine = this.input.slice(this.lastTokEnd, this.start).includes('\n');
      isOutside = this.isAtEnd || (wasClosed && breaksLine && this.start > index);
    }
  }

  override getTokenFromCode(code: number): void {
    if (code !== 0x2e || !this.startsCommand()) return super.getTokenFromCode(code);
    this.pos = lineEnd(this.input, this.pos);
    this.finishToken(COMMAND);
  }

  override raise(position: number, message: string): never {
    const lacksInput = this.isAtEnd && (position === this.start || LACKS_AN_ENDING.test(message));
    // An error in a token that is still being read has `pos` beyond the current token.
    if (lacksInput && this.pos === this.end && this.end === this.input.length)
      throw new UnfinishedError(position, message);
    return super.raise(position, message);
  }

  private expressionStatement(): number {
    this.nextToken();
    this.parseExpression();
    this.semicolon();
    return this.lastTokEnd;
  }

  /**
   * Whether a dot command starts here. An indented line is a property access, whatever its name.
   */
  private startsCommand(): boolean {
    const { input, pos, from } = this;
    const startsLine = pos === from || input.slice(this.lastTokEnd, pos).includes('\n');
    return (
      startsLine &&
      this.open.length === 0 &&
      indentEnd(input, pos) === pos &&
      indentWidth(input, pos) <= indentWidth(input, from) &&
      this.isCommand(input.slice(pos, lineEnd(input, pos)))
    );
  }
}

/** The input has ended within a statement. */
export class UnfinishedError extends ParseError {}
