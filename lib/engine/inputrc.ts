import { expandHome } from '../support/home';
import { env, fileExists } from '../support/permissions';

/** Returns the inputrc that GNU readline would read, if there is one. */
export function findInputrc(): string | undefined {
  const named = env('INPUTRC');
  return (named ? [named] : ['~/.inputrc', '/etc/inputrc']).map(expandHome).find(fileExists);
}
