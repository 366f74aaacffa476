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

/** The terminal that the editor draws on. */
export class EditorScreen {
  readonly #core: EditorCore;

  /** @internal */
  constructor(core: EditorCore) {
    this.#core = core;
  }

  /** The terminal's current width. */
  get columns(): number {
    return this.#core.terminal.screen.size().columns;
  }

  /** The terminal's current height. */
  get rows(): number {
    return this.#core.terminal.screen.size().rows;
  }

  /** Rings the bell, as `display.bell` or inputrc's `bell-style` says. */
  bell(): void {
    this.#core.checkOpen('screen.bell');
    this.#core.ring();
  }

  /** Calls the prompt functions again and redraws the line. Between reads it does nothing. */
  redraw(): void {
    this.#core.checkOpen('screen.redraw');
    redraw(this.#core);
  }

  /**
   * Resets the terminal's colours, cursor and modes. With a `type`, GNU readline draws for that
   * value of `TERM`.
   */
  reset(type?: string): void {
    const core = this.#core;
    core.checkOpen('screen.reset');
    if (type !== undefined) {
      checkText(type, 'type');
      const { display } = core.engine;
      if (!display)
        throw codedError(
          'ERR_UNSUPPORTED',
          'screen.reset(type) is unavailable: only GNU readline can draw for a named terminal type',
        );
      display.setTerminal(type);
    }
    if (!core.terminal.isTerminal) return;
    core.terminal.reset();
    core.edit?.erase();
    core.edit?.resize(true);
    this.redraw();
  }
}
