import { visible } from '../terminal/text';
import { current, type NodeInterface, nodeReadline } from './node-internals';
import type { Line, ShadowLine } from './shadow-line';

/**
 * Shows a change to the line by the very calls that Node would make. It serves a program that
 * overrides Node's drawing, most often to hide a password, and so expects those calls and no others.
 */
export function echoAsNode(rl: NodeInterface, line: ShadowLine, before: Line): void {
  const { text, cursor } = line.value;
  if (text === before.text && cursor === before.cursor) return;
  const atEnd = before.cursor === before.text.length && cursor === text.length;
  try {
    if (atEnd && text.startsWith(before.text)) {
      let typed = before.text;
      for (const character of text.slice(before.text.length)) {
        line.set((typed += character));
        current(rl, '_writeToOutput').call(rl, visible(character, '\t'));
      }
    } else if (text === before.text) {
      const to = rl.getCursorPos();
      line.set(text, before.cursor);
      const from = rl.getCursorPos();
      if (rl.output) nodeReadline.moveCursor(rl.output, to.cols - from.cols, to.rows - from.rows);
      Object.assign(rl, { prevRows: to.rows });
    } else {
      line.set(visible(text, '\t'), visible(text.slice(0, cursor), '\t').length);
      current(rl, '_refreshLine').call(rl);
    }
  } finally {
    line.set(text, cursor);
  }
}
