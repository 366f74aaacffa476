import type { Engine } from '../../engine/engine';
import type { Command, Line } from '../line';
import { indentEnd, lineStart } from '../text/lines';
import { IMITATIONS } from './imitation';
import { recall, remember } from './matches';

/** Which of GNU readline's commands a Tab stands for, if it has not been dealt with here. */
function commandForTab(line: Line, bound: string): string | undefined {
  const { mask, tabInserts, completion } = line.settings;
  const disabled = !line.engine.completion && line.engine.isOn('disable-completion');
  if (mask !== undefined || disabled || tabInserts?.()) return void line.insert('\t');
  if (!line.settings.completesAsGnu && indentByTab(line)) return undefined;
  if (bound !== 'complete' || line.engine.isOn('disable-completion')) return bound;
  const { text } = line.state;
  const expanded = line.host.expanded(text) ?? text;
  if (expanded !== text) return void line.replace(0, text.length, expanded.replaceAll('\0', ''));
  if (completion?.style !== 'cycle') return recall(line)?.listNext ? 'possible-completions' : bound;
  remember(line, { ...recall(line), prefixFirst: true });
  return 'menu-complete';
}

export function completionCommands(engine: Engine): Record<string, Command> {
  const imitations = engine.completion ? undefined : IMITATIONS;
  const commands = { ...imitations };
  for (const bound of ['complete', 'menu-complete', 'old-menu-complete']) {
    commands[bound] = (line, count) => {
      const name = commandForTab(line, bound);
      return name && imitations ? imitations[name]?.(line, count) : name;
    };
  }
  return commands;
}

/** What one level of indentation is, judging by the text. */
function unitOf({ state, indenter }: Line): string {
  const indents: string[] = state.text.match(/^[ \t]+(?=\S)/gm) ?? [];
  if (indenter?.inPaste || indents.some((blanks) => blanks.includes('\t'))) return '\t';
  return indents.sort()[0] ?? (indenter ? '  ' : '\t');
}

/** In a text of several lines, Tab in the leading blanks indents. Returns whether it has. */
function indentByTab(line: Line): boolean {
  const { text, cursor } = line.state;
  if (!text.includes('\n') || cursor > indentEnd(text, cursor)) return false;
  const unit = unitOf(line);
  line.insert(unit.slice((cursor - lineStart(text, cursor)) % unit.length));
  return true;
}
