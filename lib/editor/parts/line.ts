import { requireLibrary } from '../../engine/select';
import type { Edit } from '../../line/edit';
import { checkCount, checkText, optionsOf } from '../../support/check';
import { codedError } from '../../support/errors';
import type { EditorCore } from '../core';

/** A snapshot of the line, from `line.save()`. */
export interface SavedLine {
  /** The whole text. */
  text: string;
  /** The cursor's index in `text`. */
  cursor: number;
  /** The mark's index in `text`. */
  mark: number;
}

const checkSaved = optionsOf({ text: checkText, cursor: checkCount, mark: checkCount });

/** @internal Returns the line being edited, after aborting any search or half-typed command. */
export function editOf(core: EditorCore, call: string): Edit {
  core.checkOpen(call);
  const { edit } = core;
  if (edit) {
    edit.engine.abortPendingCommand();
    return edit;
  }
  if (!core.terminal.isTerminal) throw needsTerminal(core, call);
  throw codedError('ERR_NOT_READING', `${call} works only during a read`);
}

/** @internal */
export function needsTerminal(core: EditorCore, call: string): Error {
  if (core.owner) requireLibrary(call);
  return codedError(
    'ERR_UNSUPPORTED',
    `${call} is unavailable: this editor has no terminal to edit on`,
  );
}

/**
 * The line being edited. Indexes count UTF-16 code units, and any index past the end means the end.
 */
export class EditorLine {
  readonly #core: EditorCore;

  /** @internal */
  constructor(core: EditorCore) {
    this.#core = core;
  }

  /**
   * The text being edited. Between reads it is the last read's final text, even if that read
   * failed.
   */
  get text(): string {
    return this.save().text;
  }

  set text(text: string) {
    checkText(text, 'text');
    const edit = editOf(this.#core, 'line.text');
    edit.replace(0, edit.state.text.length, text);
  }

  /** The cursor's index in `text`. */
  get cursor(): number {
    return this.save().cursor;
  }

  set cursor(index: number) {
    checkCount(index, 'cursor');
    editOf(this.#core, 'line.cursor').moveTo(index);
  }

  /** The mark's index in `text`. The region lies between the mark and the cursor. */
  get mark(): number {
    return this.save().mark;
  }

  set mark(index: number) {
    checkCount(index, 'mark');
    const edit = editOf(this.#core, 'line.mark');
    edit.engine.setMark(Math.min(index, edit.state.text.length));
  }

  /** Removes the text from `start` up to `end`, or to the end of the text. */
  delete(start: number, end = Infinity): void {
    checkCount(start, 'start');
    checkCount(end, 'end');
    const edit = editOf(this.#core, 'line.delete');
    const to = Math.min(end, edit.state.text.length);
    edit.replace(Math.min(start, to), to, '');
  }

  /** Returns the text, the cursor and the mark, for `restore`. */
  save(): SavedLine {
    const { edit, last } = this.#core;
    if (!edit) return { text: last.text, cursor: last.text.length, mark: 0 };
    const { text, cursor, mark } = edit.state;
    return { text, cursor, mark };
  }

  /** Sets the text, the cursor and the mark to those that `save` returned. */
  restore(saved: SavedLine): void {
    checkSaved(saved, 'saved');
    const { text, cursor = Infinity, mark = 0 } = saved;
    this.text = text;
    if (!this.#core.edit) return;
    this.mark = mark;
    this.cursor = cursor;
  }
}
