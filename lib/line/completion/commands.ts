import { indentEnd, lineStart } from '../../engine/text/lines';
import type { Line } from '../line';
import type { NextCommand, Task } from '../task';
import { recall, remember, usesMenu } from './asking';
import { IMITATIONS } from './imitation';
import type { Menu } from './menu';

/** Returns the command that a Tab stands for, unless the Tab has been dealt with here. */
function commandForTab(line: Line, bound: string): string | undefined {
  const { mask, tabInserts, completion } = line.settings;
  const isDisabled = line.engine.isOn('disable-completion');
  if (mask !== undefined || (isDisabled && !line.engine.completion) || tabInserts?.())
    return void line.insert('\t');
  if (!line.settings.completesAsGnu && indentByTab(line)) return undefined;
  if (isDisabled) return bound;
  const { text } = line.state;
  const expanded = bound === 'complete' ? (line.host.expanded(text) ?? text) : text;
  if (expanded !== text) return void line.replace(0, text.length, expanded.replaceAll('\0', ''));
  if (usesMenu(line)) return OPEN_MENU;
  if (bound !== 'complete') return bound;
  if (completion?.style !== 'cycle') return recall(line)?.listNext ? 'possible-completions' : bound;
  remember(line, { ...recall(line), prefixFirst: true });
  return 'menu-complete';
}

/** The commands that Tab may be bound to. */
export const TAB_COMMANDS = ['complete', 'menu-complete', 'old-menu-complete'];
const OPEN_MENU = 'open-menu';

export function runTabCommand(
  line: Line,
  menu: Menu,
  bound: string,
  count: number,
): NextCommand | Task {
  const name = commandForTab(line, bound);
  if (name === OPEN_MENU) return menu.open();
  return name && !line.engine.completion ? IMITATIONS[name]?.(line, count) : name;
}

/** What one level of indentation is, judging by the text. */
function unitOf({ state, settings, memory }: Line): string {
  const indents: string[] = state.text.match(/^[ \t]+(?=\S)/gm) ?? [];
  if (memory.indentation.inPaste || indents.some((blanks) => blanks.includes('\t'))) return '\t';
  return indents.sort()[0] ?? (settings.indent ? '  ' : '\t');
}

/** In a text of several lines, Tab in the leading blanks indents. Returns whether it has. */
function indentByTab(line: Line): boolean {
  const { text, cursor } = line.state;
  if (!text.includes('\n') || cursor > indentEnd(text, cursor)) return false;
  const unit = unitOf(line);
  line.insert(unit.slice((cursor - lineStart(text, cursor)) % unit.length));
  return true;
}
