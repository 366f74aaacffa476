import { editOf } from '../editor/parts/line';
import { redraw } from '../editor/parts/screen';
import { checkText } from '../support/check';
import { theCore } from './core';

/** The buffer while no library holds a line. */
let spare = '';

/** @internal Returns what the buffer held. */
export function swapSpareBuffer(text: string): string {
  const before = spare;
  spare = text;
  return before;
}

/** The text of the line being edited. */
export function get_line_buffer(): string {
  return theCore().edit?.state.text ?? spare;
}

/** Inserts text at the cursor. Each `input` starts empty, so to fill it in, call this in a hook. */
export function insert_text(text: string): void {
  checkText(text, 'text');
  const core = theCore();
  const nodeEdits = core.isReading && core.terminal.isTerminal && !core.engine;
  if (core.edit || nodeEdits) editOf(core, 'insert_text').insert(text);
  else spare += text;
}

/** Draws the prompt and the line afresh. Between reads it does nothing. */
export function redisplay(): void {
  redraw(theCore());
}
