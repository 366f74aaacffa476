import type { Line } from '../line';
import { indentEnd, lineStart } from '../text/lines';

/** What one level of indentation is, judging by the text. */
function unitOf({ state, indenter }: Line): string {
  const indents: string[] = state.text.match(/^[ \t]+(?=\S)/gm) ?? [];
  if (indenter?.inPaste || indents.some((blanks) => blanks.includes('\t'))) return '\t';
  return indents.sort()[0] ?? (indenter ? '  ' : '\t');
}

/** In a text of several lines, Tab in the leading blanks indents. Returns whether it has. */
export function indentByTab(line: Line): boolean {
  const { text, cursor } = line.state;
  if (!text.includes('\n') || cursor > indentEnd(text, cursor)) return false;
  const unit = unitOf(line);
  line.insert(unit.slice((cursor - lineStart(text, cursor)) % unit.length));
  return true;
}
