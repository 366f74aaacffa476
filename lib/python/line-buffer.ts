import { editOf } from '../editor/parts/line';
import { redraw } from '../editor/parts/screen';
import { checkText } from '../support/check';
import { theCore } from './core';

/** The text that `insert_text` was called with between reads. The next read discards it. */
let spare = '';

/** @internal */
export function clearSpareBuffer(): void {
  spare = '';
}

/** Returns the text of the line being edited. */
export function get_line_buffer(): string {
  return theCore().edit?.state.text ?? spare;
}

/** Inserts text at the cursor. Each `input` starts empty, so call this in a hook to prefill it. */
export function insert_text(text: string): void {
  checkText(text, 'text');
  const core = theCore();
  if (core.edit) editOf(core, 'insert_text').insert(text);
  else spare += text;
}

/** Redraws the prompt and the line. Between reads it does nothing. */
export function redisplay(): void {
  redraw(theCore());
}
