import type { Engine } from '../engine/engine';
import type { Size } from '../terminal/output/screen';
import type { Terminal } from '../terminal/terminal';
import { lastLineOf, visible, withoutEscapes } from '../terminal/text';
import type { Resize } from './painter';
import type { SceneMaker } from './scene';

/** How a finished line looks: as last drawn, redrawn with decorations, or without callbacks. */
export type FinalLook = 'current' | 'decorated' | 'plain';

/** Draws a line. `View` chooses GNU readline's renderer, the scene renderer or an echo renderer. */
export interface Renderer {
  /** Brings the screen up to date. Returns false if this renderer cannot show the line. */
  draw(line: ShownLine): boolean;
  /** Draws a character typed at the end of a plain line. Returns false if `draw` is needed. */
  append(character: string): boolean;
  /** Erases the line from the screen. */
  erase(resize?: Resize): void;
  /** Leaves the text on the screen as finished output. Returns false if this renderer cannot. */
  leave(text: string, look: FinalLook): boolean;
  /** Overrides how `View` clears the screen. */
  clearScreen?(): void;
}

/** Owns the state that all renderers share: the prompt, the size and whether the line is hidden. */
export class ShownLine {
  size: Size;
  isHidden = true;

  constructor(
    readonly engine: Engine,
    readonly terminal: Terminal,
    readonly scenes: SceneMaker,
    public prompt: string,
  ) {
    this.size = terminal.screen.size();
  }

  /** The area that the line may fill without scrolling unfinished output off the screen. */
  get room(): Size {
    const { columns, rows } = this.size;
    return { columns, rows: Math.max(rows - this.terminal.above.rowsToKeep, 1) };
  }

  get scrollsSideways(): boolean {
    const { terminal, engine, scenes } = this;
    return terminal.screen.dumb || (engine.isOn('horizontal-scroll-mode') && !scenes.wantsRows);
  }

  /** The text that an echo renderer shows instead of the prompt, for example during a search. */
  get status(): string | undefined {
    const { message, footer } = this.engine.state();
    const status = message ?? (footer && `${footer.text} `);
    return status && visible(withoutEscapes(status));
  }

  /** Returns the prompt with the mode indicator, or with `message` replacing its last line. */
  fullPrompt(message?: string): string {
    const last = lastLineOf(this.prompt);
    const heading = this.prompt.slice(0, this.prompt.length - last.length);
    if (message === undefined) return heading + this.modeIndicator() + last;
    // A message may contain user text, so escape it unless it is the prompt plus one character.
    const [own, bare] = [withoutEscapes(last), withoutEscapes(message)];
    const isOwn = own !== '' && bare.startsWith(own) && bare.length === own.length + 1;
    return heading + (isOwn ? bare : visible(message));
  }

  write(output: string): void {
    this.isHidden = false;
    this.terminal.screen.echo(this.terminal.above.beforeLine() + output);
  }

  private modeIndicator(): string {
    const { engine } = this;
    if (!engine.isOn('show-mode-in-prompt')) return '';
    const keymap = engine.variable('keymap') ?? '';
    const mode = keymap === 'vi-insert' ? 'vi-ins' : keymap.startsWith('vi') ? 'vi-cmd' : 'emacs';
    return engine.variable(`${mode}-mode-string`) ?? '';
  }
}
