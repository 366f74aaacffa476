import type { Engine, LineState } from '../engine/engine';
import { eraseFrom } from '../terminal/output/ansi';
import type { Screen, Size } from '../terminal/output/screen';
import type { Terminal } from '../terminal/terminal';
import {
  lastLineOf,
  styledWidth,
  textWidth,
  visible,
  withMarkers,
  withoutEscapes,
} from '../terminal/text';
import { Layout, type Scene } from './layout';
import { LibraryDrawing } from './library-drawing';
import { type Painter, rowAfterReflow, WrappingPainter } from './painter';
import type { SceneMaker } from './scene';
import { ScrollingPainter } from './scrolling-painter';

/** Someone else's way to draw a line, which takes the place of the view's own. */
export interface Echo {
  /** `status` stands in for the prompt, as during a search. */
  show(state: LineState, status: string | undefined): void;
  append(character: string): void;
  erase(): void;
  clearScreen(): void;
  /** `current`: the last `show` was of just this text. */
  leave(text: string, current: boolean): void;
}

/** The library gets the last line of a prompt; the view shows any before it. */
export function libraryPrompt(prompt: string): string {
  return withMarkers(lastLineOf(prompt));
}

/** Keeps the screen in step with the line, by the library's drawing where that will do. */
export class View {
  private readonly screen: Screen;
  private currentSize: Size;
  /** Stands in for the line while the user is asked something. */
  private question: string | undefined;
  private questionShown = false;
  private questionWidth = 0;
  /** Nothing of the line is on the screen. */
  private hidden = true;
  private drawing: LibraryDrawing | undefined;
  private painter: Painter | undefined;
  private ended = false;
  private showsRegion = false;
  /** The prompt that the library has, which lags behind while a command waits for keys. */
  private promptInLibrary: string;

  constructor(
    private readonly engine: Engine,
    private readonly terminal: Terminal,
    private readonly scenes: SceneMaker,
    private prompt: string,
    private readonly echo: () => Echo | undefined,
  ) {
    this.screen = terminal.screen;
    this.promptInLibrary = prompt;
    this.currentSize = this.screen.size();
    if (engine.display && !this.screen.dumb && !scenes.isDecorated) {
      this.drawing = new LibraryDrawing(engine, engine.display);
    }
    this.setPrompt(prompt);
  }

  get size(): Size {
    return this.currentSize;
  }

  get isHidden(): boolean {
    return this.hidden;
  }

  get currentPrompt(): string {
    return this.prompt;
  }

  setPrompt(prompt: string): void {
    this.prompt = prompt;
    if (/[\n\t]/.test(prompt)) this.screen.write(this.stopLibraryDrawing());
    this.fit();
  }

  /** Shows a question in place of the line, from the next `draw` until it is called with none. */
  ask(question: string | undefined): void {
    if (this.questionShown) this.erase();
    this.question = question;
  }

  /** The read is over: nothing more is drawn, but for the text that `leave` is given. */
  end(): void {
    this.ended = true;
    this.question = undefined;
  }

  draw(): void {
    if (this.ended) return;
    if (this.question !== undefined) {
      if (!this.questionShown) this.show(this.question);
      this.questionShown = true;
      this.questionWidth = styledWidth(this.question);
      return;
    }
    const echo = this.echo();
    this.updateLibraryPrompt();
    const drawn = echo ? undefined : this.drawing?.paint();
    if (drawn !== undefined) return this.show(drawn);
    const state = this.engine.state();
    if (echo) {
      const status = state.message ?? (state.footer && `${state.footer.text} `);
      this.hidden = false;
      return echo.show(state, status && visible(withoutEscapes(status)));
    }
    this.showsRegion = state.regionActive;
    const lastLine = state.message === undefined ? undefined : this.safeMessage(state.message);
    const scene = this.scenes.live(this.fullPrompt(lastLine), state);
    // The program's callbacks have just run, and may have ended the read.
    if (this.ended) return;
    this.show(this.stopLibraryDrawing() + this.ownPainter().paint(scene, this.size));
  }

  /** Shows a character typed at the end of a plain line. Returns false if it takes a `draw`. */
  append(character: string): boolean {
    if (this.hidden || this.showsRegion || this.scenes.isDecorated) return false;
    if (this.promptInLibrary !== this.prompt) return false;
    const echo = this.echo();
    echo?.append(character);
    if (echo) return true;
    const output = this.drawing ? this.drawing.paint() : this.painter?.extend(character, this.size);
    if (output !== undefined) this.screen.echo(output);
    return output !== undefined;
  }

  /** Takes the line off the screen until the next `draw`. */
  erase(): void {
    this.screen.write(this.erasing());
  }

  /** Clears the screen with this sequence. */
  clearScreen(sequence: string): void {
    const echo = this.echo();
    if (echo) return echo.clearScreen();
    this.erase();
    this.terminal.above.forgetOpenRow();
    if (!this.screen.dumb) this.screen.write(sequence);
  }

  /** Steps past the library's drawing by the library's own `moves`, if that is what is shown. */
  stepPast(moves: string): boolean {
    if (this.echo() || !this.drawing?.leave()) return false;
    this.screen.write(moves);
    this.noteLeft();
    return true;
  }

  /**
   * Leaves the text on the screen for good, with the cursor after it. Returns whether that has
   * put the cursor on a fresh row. `current` says that the last `draw` showed just this.
   */
  leave(text: string, how: 'current' | 'decorated' | 'plain'): boolean {
    const prompt = this.fullPrompt();
    const echo = this.echo();
    if (echo) {
      this.ask(undefined);
      echo.leave(text, how === 'current');
    } else if (how !== 'current' || !this.drawing?.leave()) {
      const scene: Scene = this.scenes[how === 'plain' ? 'plain' : 'finished'](prompt, text);
      const erased = this.questionShown ? this.erasing() : (this.drawing?.erase() ?? '');
      this.show(erased + this.ownPainter().paintWhole(scene, this.size));
    }
    this.noteLeft();
    return !echo && this.endsAtMargin(prompt, text);
  }

  /** Returns whether the line must be drawn again. */
  resize(evenIfSame: boolean): boolean {
    const size = this.screen.size();
    if (!evenIfSame && size.columns === this.size.columns && size.rows === this.size.rows)
      return false;
    // Node draws its line again by itself.
    const redraws = !this.echo();
    if (redraws) this.screen.write(this.erasing(this.screen.reflows ? size.columns : undefined));
    this.currentSize = size;
    this.fit();
    return redraws;
  }

  /** A search or a count saves the library's prompt and puts it back, so a new one waits for that. */
  private updateLibraryPrompt(): void {
    if (this.promptInLibrary === this.prompt || this.engine.isNested) return;
    this.screen.write(this.drawing?.erase() ?? '');
    this.engine.display?.setPrompt(libraryPrompt((this.promptInLibrary = this.prompt)));
  }

  private fit(): void {
    // The library lists matches for this size, whoever draws the line.
    // As at its own start, it leaves the last column of a row that scrolls.
    const columns = this.size.columns - Number(this.engine.isOn('horizontal-scroll-mode'));
    this.engine.display?.resize(Math.max(columns, 2), this.size.rows);
    this.drawing?.fit(this.prompt, this.size);
  }

  private noteLeft(): void {
    this.hidden = true;
    this.terminal.above.forgetOpenRow();
  }

  private show(output: string): void {
    this.hidden = false;
    this.screen.echo(this.terminal.above.beforeLine() + output);
  }

  private erasing(reflowedTo?: number): string {
    this.hidden = true;
    if (this.questionShown) {
      this.questionShown = false;
      const above = Math.floor((this.questionWidth - 1) / (reflowedTo ?? this.size.columns));
      return this.screen.dumb ? '\r\n' : eraseFrom(above);
    }
    const echo = this.echo();
    echo?.erase();
    if (echo) return '';
    if (!this.drawing?.onScreen) return this.painter?.erase(reflowedTo) ?? '';
    if (!reflowedTo || this.scrollsSideways()) return this.drawing.erase();
    const { text, cursor, message } = this.engine.state();
    const scene = this.scenes.plain(this.fullPrompt(message), text, cursor);
    const frame = new Layout().frame(scene, this.size.columns);
    return this.drawing.erase(rowAfterReflow(frame.rows, frame.cursor, reflowedTo));
  }

  /** The package draws from here to the end of the read. */
  private stopLibraryDrawing(): string {
    const erased = this.drawing?.erase() ?? '';
    this.drawing = undefined;
    return erased;
  }

  private scrollsSideways(): boolean {
    return (
      this.screen.dumb || (this.engine.isOn('horizontal-scroll-mode') && !this.scenes.isDecorated)
    );
  }

  private ownPainter(): Painter {
    return (this.painter ??= this.scrollsSideways()
      ? new ScrollingPainter(this.screen.dumb)
      : new WrappingPainter());
  }

  private fullPrompt(message?: string): string {
    const last = this.prompt.lastIndexOf('\n') + 1;
    return (
      this.prompt.slice(0, last) +
      (message ?? this.engine.modeIndicator() + this.prompt.slice(last))
    );
  }

  /** A search's prompt holds what was typed or taken from history, and may hold the program's. */
  private safeMessage(message: string): string {
    const own = withoutEscapes(lastLineOf(this.prompt));
    const bare = withoutEscapes(message);
    return own !== '' && bare.startsWith(own) && bare.length === own.length + 1
      ? bare
      : visible(message);
  }

  private endsAtMargin(prompt: string, text: string): boolean {
    const { columns, rows } = this.size;
    if (text.length > columns * rows || /[\x00-\x1f\u200d]/.test(text) || this.scrollsSideways())
      return false;
    const width = styledWidth(lastLineOf(prompt)) + textWidth(this.scenes.plain('', text).text);
    return width > 0 && width % columns === 0;
  }
}
