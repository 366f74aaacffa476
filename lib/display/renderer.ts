import type { Engine } from '../engine/engine';
import type { Size } from '../terminal/output/screen';
import type { Terminal } from '../terminal/terminal';
import { lastLineOf, visible, withoutEscapes } from '../terminal/text';
import type { Resize } from './painter';
import type { SceneMaker } from './scene';

/** How an ended line is left: as the last `draw` showed it, drawn afresh, or with no call to the program. */
export type FinalLook = 'current' | 'decorated' | 'plain';

/** One way to show a line. view.ts chooses between the library's, the package's own, and an echo. */
export interface Renderer {
  /** Brings the screen up to date. Returns false if this renderer cannot show the line. */
  draw(line: ShownLine): boolean;
  /** Shows a character typed at the end of a plain line. Returns false if that takes a `draw`. */
  append(character: string): boolean;
  /** Takes the line off the screen. */
  erase(resize?: Resize): void;
  /** Leaves the text on the screen for good. Returns false if this renderer cannot. */
  leave(text: string, look: FinalLook): boolean;
  /** Takes the place of the usual way to clear the screen. */
  clearScreen?(): void;
}

/** Owns what every renderer goes by: the prompt, the size, and whether the line is on the screen. */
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

  /** The part of the screen that the line may fill. Unfinished output above it must stay in reach. */
  get room(): Size {
    const { columns, rows } = this.size;
    return { columns, rows: Math.max(rows - this.terminal.above.rowsToKeep, 1) };
  }

  get scrollsSideways(): boolean {
    const { terminal, engine, scenes } = this;
    return terminal.screen.dumb || (engine.isOn('horizontal-scroll-mode') && !scenes.wantsRows);
  }

  /** What an echo shows in place of the prompt, as during a search. */
  get status(): string | undefined {
    const { message, footer } = this.engine.state();
    const status = message ?? (footer && `${footer.text} `);
    return status && visible(withoutEscapes(status));
  }

  /** The prompt with the mode indicator, or with a search's `message` in place of its last line. */
  fullPrompt(message?: string): string {
    const last = lastLineOf(this.prompt);
    const heading = this.prompt.slice(0, this.prompt.length - last.length);
    if (message === undefined) return heading + this.modeIndicator() + last;
    // A message holds what was typed or taken from history, unless it is the prompt and one sign.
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
