import { Script } from 'node:vm';
import { messageOf } from '../support/errors';
import { loadTokenizer } from '../support/lazy';
import { outlineOf } from './outline';

const KEYWORDS = new Set(
  (
    'async await break case catch class const continue debugger default delete do else export ' +
    'extends finally for function if import in instanceof let new of return static super switch ' +
    'this throw try typeof var void while with yield'
  ).split(' '),
);
const CONSTANTS = new Set(['true', 'false', 'null', 'undefined', 'NaN', 'Infinity']);

/** Literals have the colours that `util.inspect` gives them in results. */
function colourOf(type: string, value: string, afterDot: boolean): number | undefined {
  if (type === 'IdentifierName') {
    return afterDot ? undefined : KEYWORDS.has(value) ? 35 : CONSTANTS.has(value) ? 33 : undefined;
  }
  if (type === 'NumericLiteral') return 33;
  if (type === 'RegularExpressionLiteral') return 31;
  if (type.endsWith('Comment')) return 90;
  return type === 'StringLiteral' || type.includes('Template') ? 32 : undefined;
}

export function highlightJavaScript(code: string): string {
  if (code === '') return code;
  let coloured = '';
  let afterDot = false;
  for (const { type, value } of loadTokenizer()(code)) {
    const colour = colourOf(type, value, afterDot);
    coloured += colour ? `\x1b[${colour}m${value}\x1b[39m` : value;
    afterDot = value === '.' || value === '?.';
  }
  return coloured;
}

/** False if more lines could finish the code. Code with an error is complete: the error shows. */
export function isCompleteJavaScript(code: string): boolean {
  try {
    // Compiled only, never run. A script has no top-level await, but `void` parses the same way.
    new Script(code.replace(/\bfor\s+await\b/g, 'for').replace(/\bawait\b/g, 'void'));
    return true;
  } catch (error) {
    return (
      !/end of input|Missing catch or finally/.test(messageOf(error)) && !outlineOf(code).isLeftOpen
    );
  }
}

/** A line that cannot start a statement, and so goes on with the one before. */
const CONTINUES = /^\s*(?:\.(?!\d)|[?:,*%=|&^<>]|(?:else|catch|finally)\b)/;
const NO_CODE = /^\s*(?:\/\/.*)?$/;

/** Cuts a text where Node's REPL would evaluate it, but for lines that only make sense joined. */
export function statementsOf(text: string, isCommand: (line: string) => boolean): string[] {
  const lines = text.split('\n');
  const last = lines.at(-1) ?? '';
  if (lines.length === 1 || /^\s*\.(?:break|clear)\s*$/.test(last)) return [last];
  const { enclosedLines } = outlineOf(text);
  const statements: string[] = [];
  let first = 0;
  let nextCode = 0;
  lines.forEach((line, index) => {
    while (nextCode <= index || NO_CODE.test(lines[nextCode] ?? ';')) nextCode++;
    const next = lines[nextCode] ?? '';
    const mayEnd = !enclosedLines.has(index + 1) && (!CONTINUES.test(next) || isCommand(next));
    const statement = (): string => lines.slice(first, index + 1).join('\n');
    const isLast = index === lines.length - 1 || /^\s*\.exit\s*$/.test(lines[index + 1] ?? '');
    if (
      !isLast &&
      !(index === first && isCommand(line)) &&
      !(mayEnd && isCompleteJavaScript(statement()))
    )
      return;
    statements.push(statement());
    first = index + 1;
  });
  return statements;
}
