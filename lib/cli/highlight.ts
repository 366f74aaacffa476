import tokensOf from 'js-tokens';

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
  for (const { type, value } of tokensOf(code)) {
    const colour = colourOf(type, value, afterDot);
    coloured += colour ? `\x1b[${colour}m${value}\x1b[39m` : value;
    afterDot = value === '.' || value === '?.';
  }
  return coloured;
}
