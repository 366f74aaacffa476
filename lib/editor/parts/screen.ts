import { requireLibrary } from '../../native/select';
import { checkText } from '../../support/check';
import { RESET } from '../../terminal/ansi';
import type { Engine } from '../engine';
import { mainPrompt } from '../prompts';

/** Plain text, a visible cursor, wrapping at the margin, and the usual character set. */
const SOUND_STATE = `${RESET}\x1b[?25h\x1b[?7h\x1b(B\x0f`;

export class EditorScreen {
  readonly #engine: Engine;

  /** @internal */
  constructor(engine: Engine) {
    this.#engine = engine;
  }

  get columns(): number {
    return this.#engine.screen.size().columns;
  }

  get rows(): number {
    return this.#engine.screen.size().rows;
  }

  /** Rings as `bell-style` or the `bell` option says. */
  bell(): void {
    this.#engine.checkOpen('screen.bell');
    this.#engine.ring();
  }

  /** Draws the line afresh, and asks prompt functions again. Between reads it does nothing. */
  redraw(): void {
    const engine = this.#engine;
    engine.checkOpen('screen.redraw');
    const { edit } = engine;
    if (!edit || edit.outcome) return;
    if (!engine.stepAside) edit.setPrompt(mainPrompt(edit.settings, engine.nextHistoryNumber));
    if (edit.outcome) return;
    edit.view.erase();
    edit.changed();
  }

  /** Puts the terminal in a sound state. With a `type`, the library draws for that kind. */
  reset(type?: string): void {
    const engine = this.#engine;
    engine.checkOpen('screen.reset');
    if (type !== undefined) {
      checkText(type, 'type');
      requireLibrary('screen.reset').setTerminalType(type);
    }
    if (!engine.isTerminal) return;
    if (!engine.screen.dumb) engine.screen.write(SOUND_STATE);
    // Node skips a change to the mode that it believes the terminal is in.
    const raw = engine.input.isRaw === true;
    engine.input.setRawMode?.(!raw);
    engine.input.setRawMode?.(raw);
    engine.edit?.view.erase();
    engine.edit?.resize(true);
    this.redraw();
  }
}
