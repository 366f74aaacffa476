import { Recoverable, type REPLEval, type REPLServer } from 'node:repl';
import { Script } from 'node:vm';
import { lineEnd } from '../engine/text/lines';
import { messageOf } from '../support/errors';
import { ParseError } from './lexer';
import { outlineOf } from './outline';
import { indentWidth, type IsCommand, StatementParser, UnfinishedError } from './statement-parser';

const UNFINISHED = Infinity;
/** Matches blanks and comments, up to the next token or the end of the line. */
const GAP = /(?:[^\S\n]+|\/\/.*|\/\*[^]*?\*\/)*/y;
const ABANDONS = /^\s*\.(?:break|clear|exit)\s*$/;
/** Node's REPL tries a leading brace as an object literal first, and then as a block. */
const READINGS = ['objectStatement', 'statement'] as const;

function syntaxErrorIn(code: string): string | undefined {
  try {
    new Script(code);
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

/** Compiles the code without running it. The wrapper allows `await`. */
function verdictOfV8(code: string, closers: string): 'complete' | 'unfinished' | 'wrong' {
  const body = `async () => {${code}\n`;
  if (!syntaxErrorIn(code) || !syntaxErrorIn(`${body}}`)) return 'complete';
  const mayEnd = (ending: string): boolean => !syntaxErrorIn(`${body}${ending}}`);
  const lacksInput = syntaxErrorIn(body) === 'Unexpected end of input';
  return lacksInput || [closers, 'finally {}'].some(mayEnd) ? 'unfinished' : 'wrong';
}

/** Finds the line breaks that lie between top-level statements. */
class Cutter {
  private readonly input: string;
  /** Caches the brackets that nothing closes, so that each error does not search the rest again. */
  private neverClosed = new Set<number | undefined>();

  constructor(
    text: string,
    private readonly isCommand: IsCommand,
  ) {
    // The text is judged with the line break that Enter would add.
    this.input = `${text}\n`;
  }

  cut(): { parts: string[]; isComplete: boolean } {
    const { input } = this;
    const parts: string[] = [];
    let end = -1;
    while (end < input.length - 1) {
      const start = end + 1;
      end = this.endOfPart(start);
      parts.push(input.slice(start, Math.min(end, input.length - 1)));
    }
    return { parts, isComplete: end !== UNFINISHED };
  }

  /** Returns the end of the next unit of evaluation. Statements that share a line form one unit. */
  private endOfPart(start: number): number {
    const { input } = this;
    let index = start;
    while (index < input.length) {
      GAP.lastIndex = index;
      index += GAP.exec(input)?.[0].length ?? 0;
      if (input[index] === '\n') break;
      index = this.endOfStatement(index, input.slice(start, index).trim() === '');
    }
    return index;
  }

  private endOfStatement(start: number, isFirst: boolean): number {
    const mayBeObject = isFirst && this.input[start] === '{';
    let fault = start;
    let isUnfinished = false;
    for (const method of mayBeObject ? READINGS : READINGS.slice(1)) {
      const parser = this.parserAt(start);
      try {
        return parser[method]();
      } catch (error) {
        // Any error but a `ParseError` is a stack overflow.
        fault = Math.max(fault, error instanceof ParseError ? error.position : parser.start);
        isUnfinished ||= error instanceof UnfinishedError;
      }
    }
    return isUnfinished ? UNFINISHED : this.endOfRejected(start, fault);
  }

  /** Returns the end of a statement that acorn rejects. V8 decides, since it knows more syntax. */
  private endOfRejected(start: number, fault: number): number {
    const { input } = this;
    const parser = this.parserAt(start);
    const isHopeless = (): boolean => parser.end > fault && this.neverClosed.has(parser.open[0]);
    const verdict = (): string =>
      verdictOfV8(input.slice(start, parser.lastTokEnd), parser.isAtEnd ? parser.closers : '');
    parser.skipLines(fault, isHopeless);
    if (isHopeless() || verdict() === 'wrong') {
      if (parser.isAtEnd && parser.open.length > 0) this.neverClosed = new Set(parser.open);
      return isHopeless() ? this.endOfIndented(start, fault) : this.lineEndAfter(parser);
    }
    while (!parser.isAtEnd && (parser.isJoined || verdict() === 'unfinished'))
      parser.skipLines(parser.start);
    return parser.isAtEnd && verdict() === 'unfinished' ? UNFINISHED : this.lineEndAfter(parser);
  }

  /** Ends a rejected statement after its last token, or with the text if that token is unclosed. */
  private lineEndAfter({ lastTokEnd, start, end, isAtEnd }: StatementParser): number {
    const takesRest = isAtEnd && end > start && lineEnd(this.input, lastTokEnd) >= start;
    return takesRest ? end - 1 : Math.min(lastTokEnd, this.input.length - 1);
  }

  /** Returns the end of a statement whose bracket is never closed, judging by indentation. */
  private endOfIndented(start: number, fault: number): number {
    const { input } = this;
    const outer = indentWidth(input, start);
    let end = lineEnd(input, Math.min(fault, input.length - 1));
    for (let next = end + 1; next < input.length; next = lineEnd(input, next) + 1) {
      if (indentWidth(input, next) > outer) end = lineEnd(input, next);
      else if (input[next] !== '\n') break;
    }
    return end;
  }

  private parserAt(start: number): StatementParser {
    return new StatementParser(this.input, start, this.isCommand);
  }
}

/** Returns the last line, if it is a dot command that abandons the unfinished code above it. */
function abandoningLine(text: string, isCommand: IsCommand): string | undefined {
  const newline = text.lastIndexOf('\n');
  const [above, last] = [text.slice(0, newline), text.slice(newline + 1)];
  if (newline < 0 || !ABANDONS.test(last) || outlineOf(above).unclosed) return undefined;
  const { isComplete } = new Cutter(above, isCommand).cut();
  return isComplete ? undefined : last;
}

/** Splits a text into units of evaluation: statements, dot commands and comment lines. */
export function statementsOf(text: string, isCommand: IsCommand): string[] {
  const last = text.includes('\n') ? abandoningLine(text, isCommand) : text;
  return last === undefined ? new Cutter(text, isCommand).cut().parts : [last];
}

/** Returns false if more lines could finish the text. A text that ends in an error is complete. */
export function isCompleteJavaScript(text: string, isCommand: IsCommand): boolean {
  return (
    abandoningLine(text, isCommand) !== undefined || new Cutter(text, isCommand).cut().isComplete
  );
}

/**
 * Guesses from the tokens alone whether the text is unfinished. It reads only newly added lines.
 */
export function looksUnfinished(text: string): boolean {
  return outlineOf(text).isLeftOpen && !ABANDONS.test(text.slice(text.lastIndexOf('\n') + 1));
}

/**
 * Node's REPL takes any syntax error at the last token, as in `1++`, for unfinished code, and would
 * join the next statement to it. This wrapper reports the error if no line could mend the code.
 */
export function reportingFinalErrors(evaluate: REPLEval): REPLEval {
  // Node trims a stack trace at its last unnamed function, so this one needs a name.
  return function evaluateStatement(this: REPLServer, code, context, file, done) {
    evaluate.call(this, code, context, file, (...outcome) => {
      const [error] = outcome;
      if (error instanceof Recoverable && isCompleteJavaScript(code.slice(0, -1), () => false))
        outcome[0] = error.err;
      done(...outcome);
    });
  };
}
