import { checkText } from '../../support/check';
import { codedError } from '../../support/errors';
import type { EditorCore } from '../core';
import type { Settings } from '../options';

/** @internal */
export function redraw(core: EditorCore): void {
  const { edit } = core;
  if (edit && !core.owner) edit.setPrompt(core.promptFor(edit.settings as Settings));
  core.edit?.erase();
  core.edit?.redraw();
}

export class EditorScreen {
  readonly #core: EditorCore;

  /** @internal */
  constructor(core: EditorCore) {
    this.#core = core;
  }

  get columns(): number {
    return this.#core.terminal.screen.size().columns;
  }

  get rows(): number {
    return this.#core.terminal.screen.size().rows;
  }

  /** Rings as `bell-style` or the `bell` option says. */
  bell(): void {
    this.#core.checkOpen('screen.bell');
    this.#core.ring();
  }

  /** Draws the line afresh, and asks prompt functions again. Between reads it does nothing. */
  redraw(): void {
    this.#core.checkOpen('screen.redraw');
    redraw(this.#core);
  }

  /** Puts the terminal in a sound state. With a `type`, the library draws for that kind. */
  reset(type?: string): void {
    const core = this.#core;
    core.checkOpen('screen.reset');
    if (type !== undefined) {
      checkText(type, 'type');
      const { display } = core.engine;
      if (!display)
        throw codedError('ERR_UNSUPPORTED', 'Only GNU readline can draw for a named terminal type');
      display.setTerminal(type);
    }
    if (!core.terminal.isTerminal) return;
    core.terminal.reset();
    core.edit?.erase();
    core.edit?.resize(true);
    this.redraw();
  }
}
