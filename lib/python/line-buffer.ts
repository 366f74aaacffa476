import { editOf } from '../editor/parts/line';
import { redraw } from '../editor/parts/screen';
import { checkText } from '../support/check';
import { theEngine } from './engine';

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
  return theEngine().edit?.state.text ?? spare;
}

/** Inserts text at the cursor. Each `input` starts empty, so to fill it in, call this in a hook. */
export function insert_text(text: string): void {
  checkText(text, 'text');
  const engine = theEngine();
  const nodeEdits = engine.isReading && engine.terminal.isTerminal && !engine.library;
  if (engine.edit || nodeEdits) editOf(engine, 'insert_text').insert(text);
  else spare += text;
}

/** Draws the prompt and the line afresh. Between reads it does nothing. */
export function redisplay(): void {
  redraw(theEngine());
}
