const OPERATOR = /[()]|\d*(?:<<[<-]?|>>|[<>]&\d*-?|>\||[<>](?!\())|&>|([;&|])\1?/y;
const QUOTED = /\\.?|'[^']*'?|"(?:\\.?|[^"\\]+)*"?|`(?:\\.?|[^`\\]+)*`?/sy;
/** Command and process substitutions, and extended patterns. */
const GROUP_START = /[<>$!@?+*]\(/y;

export interface Word {
  text: string;
  start: number;
}

function lengthAt(pattern: RegExp, line: string, index: number): number {
  pattern.lastIndex = index;
  return pattern.exec(line)?.[0].length ?? 0;
}

function groupEnd(line: string, index: number): number {
  for (let depth = 1; depth > 0 && index < line.length; index++) {
    if (line[index] === '\\') index++;
    else if (line[index] === '(') depth++;
    else if (line[index] === ')') depth--;
  }
  return index;
}

function wordEnd(line: string, index: number): number {
  const operator = lengthAt(OPERATOR, line, index);
  if (operator > 0) return index + operator;
  while (index < line.length) {
    if (lengthAt(GROUP_START, line, index) > 0) index = groupEnd(line, index + 2);
    else if (' \t\n;&|()<>'.includes(line.charAt(index))) break;
    else index += lengthAt(QUOTED, line, index) || 1;
  }
  return index;
}

/** Splits `line` into words as a shell does: quotes group, and an operator is a word. */
export function shellWords(line: string): Word[] {
  const words: Word[] = [];
  for (let start = 0; start < line.length;) {
    if (' \t\n'.includes(line.charAt(start))) {
      start++;
      continue;
    }
    const end = wordEnd(line, start);
    words.push({ text: line.slice(start, end), start });
    start = end;
  }
  return words;
}
