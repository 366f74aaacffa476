import type { Library } from '../../native/library';
import { indentByTab } from '../commands/tab';
import type { Command, Line } from '../line';
import { recall, remember } from './matches';

/** Which of GNU readline's commands a Tab stands for, if it has not been dealt with here. */
function commandForTab(line: Line, bound: string): string | undefined {
  const { mask, tabInserts, completion } = line.settings;
  const disabled = !line.library.completion && line.library.isOn('disable-completion');
  if (mask !== undefined || disabled || tabInserts?.()) return void line.insert('\t');
  if (!line.settings.completesAsGnu && indentByTab(line)) return undefined;
  if (bound !== 'complete' || line.library.isOn('disable-completion')) return bound;
  const { text } = line.state;
  const expanded = line.host.expanded(text) ?? text;
  if (expanded !== text) return void line.replace(0, text.length, expanded.replaceAll('\0', ''));
  if (completion?.style !== 'cycle') return recall(line)?.listNext ? 'possible-completions' : bound;
  remember(line, { ...recall(line), prefixFirst: true });
  return 'menu-complete';
}

export function completionCommands(library: Library): Record<string, Command> {
  const imitations = library.completion
    ? undefined
    : (require('./imitation') as typeof import('./imitation')).IMITATIONS;
  const commands = { ...imitations };
  for (const bound of ['complete', 'menu-complete', 'old-menu-complete']) {
    commands[bound] = (line, count) => {
      const name = commandForTab(line, bound);
      return name && imitations ? imitations[name]?.(line, count) : name;
    };
  }
  return commands;
}
