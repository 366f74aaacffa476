import { editOf } from '../editor/parts/line';
import { redraw } from '../editor/parts/screen';
import { checkText } from '../support/check';
import { theCore } from './core';

/** What `insert_text` has been given between reads. The next read drops it. */
let spare = '';

/** @internal */
export function clearSpareBuffer(): void {
  spare = '';
}

/** The text of the line being edited. */
export function get_line_buffer(): string {
  return theCore().edit?.state.text ?? spare;
}

/** Inserts text at the cursor. Each `input` starts empty, so to fill it in, call this in a hook. */
export function insert_text(text: string): void {
  checkText(text, 'text');
  const core = theCore();
  if (core.edit) editOf(core, 'insert_text').insert(text);
  else spare += text;
}

/** Draws the prompt and the line afresh. Between reads it does nothing. */
export function redisplay(): void {
  redraw(theCore());
}
