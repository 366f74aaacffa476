// Code in a REPL may declare or overwrite any global, so the package takes each one that it uses
// once, as it loads. The names come from the bundle itself, and so none can be forgotten.
import { analyze } from 'eslint-scope';
import { parse } from 'espree';

/** The language lets no program change these. */
const CONSTANTS = ['undefined', 'Infinity', 'NaN'];

/** A pattern that destructures, from the global object, all that `code` uses but for `given`. */
export function globalsPattern(code, given) {
  const options = { ecmaVersion: 2024, sourceType: 'module', range: true };
  const { through } = analyze(parse(code, options), options).globalScope;
  const names = new Set(through.map(({ identifier }) => identifier.name));
  for (const name of [...CONSTANTS, ...given]) names.delete(name);
  return `{ ${[...names].sort().join(', ')} }`;
}
