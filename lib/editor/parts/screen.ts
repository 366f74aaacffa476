import { requireLibrary } from '../../native/select';
import { checkText } from '../../support/check';
import type { Engine } from '../engine';
import type { Settings } from '../options';

/** @internal */
export function redraw(engine: Engine): void {
  const { edit } = engine;
  if (edit && !engine.adapter) edit.setPrompt(engine.promptFor(edit.settings as Settings));
  engine.edit?.erase();
  engine.edit?.redraw();
}

export class EditorScreen {
  readonly #engine: Engine;

  /** @internal */
  constructor(engine: Engine) {
    this.#engine = engine;
  }

  get columns(): number {
    return this.#engine.terminal.screen.size().columns;
  }

  get rows(): number {
    return this.#engine.terminal.screen.size().rows;
  }

  /** Rings as `bell-style` or the `bell` option says. */
  bell(): void {
    this.#engine.checkOpen('screen.bell');
    this.#engine.ring();
  }

  /** Draws the line afresh, and asks prompt functions again. Between reads it does nothing. */
  redraw(): void {
    this.#engine.checkOpen('screen.redraw');
    redraw(this.#engine);
  }

  /** Puts the terminal in a sound state. With a `type`, the library draws for that kind. */
  reset(type?: string): void {
    const engine = this.#engine;
    engine.checkOpen('screen.reset');
    if (type !== undefined) {
      checkText(type, 'type');
      requireLibrary('screen.reset').setTerminalType(type);
    }
    if (!engine.terminal.isTerminal) return;
    engine.terminal.reset();
    engine.edit?.erase();
    engine.edit?.resize(true);
    this.redraw();
  }
}
