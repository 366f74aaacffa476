import { Script } from 'node:vm';
import { messageOf } from '../support/errors';
import { loadTokenizer } from '../support/lazy';

const KEYWORDS = new Set(
  (
    'async await break case catch class const continue debugger default delete do else export ' +
    'extends finally for function if import in instanceof let new of return static super switch ' +
    'this throw try typeof var void while with yield'
  ).split(' '),
);
const CONSTANTS = new Set(['true', 'false', 'null', 'undefined', 'NaN', 'Infinity']);
const CLOSERS: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': '}' };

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

/** Whether a bracket, template, comment or continued string is open, and nothing is mismatched. */
function isLeftOpen(code: string): boolean {
  const expected: string[] = [];
  for (const token of loadTokenizer()(code)) {
    const { type, value } = token;
    if ('closed' in token && !token.closed) {
      return type === 'StringLiteral' ? code.endsWith('\\') : type !== 'RegularExpressionLiteral';
    }
    if (type === 'TemplateHead') expected.push('`');
    else if (type === 'TemplateTail') expected.pop();
    else if (type !== 'Punctuator') continue;
    else if (Object.hasOwn(CLOSERS, value)) expected.push(CLOSERS[value] ?? '');
    else if (')]}'.includes(value) && expected.pop() !== value) return false;
  }
  return expected.length > 0;
}

/** False if more lines could finish the code. Code with an error is complete: the error shows. */
export function isCompleteJavaScript(code: string): boolean {
  try {
    // Compiled only, never run. A script has no top-level await, but `void` parses the same way.
    new Script(code.replace(/\bfor\s+await\b/g, 'for').replace(/\bawait\b/g, 'void'));
    return true;
  } catch (error) {
    return !/end of input|Missing catch or finally/.test(messageOf(error)) && !isLeftOpen(code);
  }
}
