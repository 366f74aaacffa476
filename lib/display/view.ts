import type { Library } from '../native/library';
import { eraseFrom, moveDown, moveRight } from '../terminal/ansi';
import { Layout, type Scene } from './layout';
import { type Painter, rowAfterReflow, WrappingPainter } from './painter';
import type { Screen, Size } from '../terminal/screen';
import { ScrollingPainter } from './scrolling-painter';
import { lastLineOf, styledWidth, textWidth, visible, withoutEscapes } from '../terminal/text';
import { LibraryDrawing } from './library-drawing';
import type { SceneMaker } from './scene';

/** Keeps the screen in step with the line, by the library's drawing where that will do. */
export class View {
  size: Size;
  /** Stands in for the line while the editor asks something. */
  question: string | undefined;
  /** Nothing of the line is on the screen. */
  hidden = true;

  private drawing: LibraryDrawing | undefined;
  private painter: Painter | undefined;
  private questionShown = false;
  private ended = false;
  private showsRegion = false;
  /** The column at which the program's last output stopped, if it left a line unfinished. */
  private openColumn = 0;
  /** The line was moved down to leave that unfinished one alone. */
  private belowOpenLine = false;

  constructor(
    private readonly library: Library,
    private readonly screen: Screen,
    private readonly scenes: SceneMaker,
    private prompt: string,
  ) {
    this.size = screen.size();
    if (library.display && !screen.dumb && !scenes.isDecorated) {
      this.drawing = new LibraryDrawing(library, library.display);
    }
    this.setPrompt(prompt);
  }

  get currentPrompt(): string {
    return this.prompt;
  }

  setPrompt(prompt: string): void {
    this.prompt = prompt;
    if (/[\n\t]/.test(prompt)) this.screen.write(this.stopLibraryDrawing());
    this.drawing?.fit(prompt, this.size);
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
      return;
    }
    const drawn = this.drawing?.paint();
    if (drawn !== undefined) return this.show(drawn);
    const state = this.library.state();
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
    const output = this.drawing ? this.drawing.paint() : this.painter?.extend(character, this.size);
    if (output !== undefined) this.screen.echo(output);
    return output !== undefined;
  }

  /** Takes the line off the screen until the next `draw`. */
  erase(): void {
    this.screen.write(this.erasing());
  }

  /** Makes way for `text`, which someone is about to write. */
  makeRoomFor(text: string): void {
    const back = this.belowOpenLine ? moveDown(-1) + moveRight(this.openColumn) : '';
    this.screen.write(this.erasing() + (this.screen.dumb ? '' : back));
    this.belowOpenLine = false;
    const start = Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r')) + 1;
    const column = (start > 0 ? 0 : this.openColumn) + styledWidth(text.slice(start));
    this.openColumn = column > 0 ? ((column - 1) % this.size.columns) + 1 : 0;
  }

  /**
   * Leaves the text on the screen for good, with the cursor after it. Returns whether that has
   * put the cursor on a fresh row. `current` says that the last `draw` showed just this.
   */
  leave(text: string, how: 'current' | 'decorated' | 'plain'): boolean {
    const prompt = this.fullPrompt();
    if (how === 'current' && this.drawing?.onScreen) {
      this.drawing.onScreen = false;
    } else {
      const scene: Scene = this.scenes[how === 'plain' ? 'plain' : 'finished'](prompt, text);
      const erased = this.questionShown ? this.erasing() : (this.drawing?.erase() ?? '');
      this.show(erased + this.ownPainter().paintWhole(scene, this.size));
    }
    this.hidden = true;
    this.belowOpenLine = false;
    this.openColumn = 0;
    return this.endsAtMargin(prompt, text);
  }

  /** Returns whether the line must be drawn again. */
  resize(evenIfSame: boolean): boolean {
    const size = this.screen.size();
    if (!evenIfSame && size.columns === this.size.columns && size.rows === this.size.rows)
      return false;
    this.screen.write(this.erasing(this.screen.reflows ? size.columns : undefined));
    this.size = size;
    this.drawing?.fit(this.prompt, size);
    return true;
  }

  private show(output: string): void {
    const below = this.openColumn > 0 && !this.belowOpenLine;
    this.belowOpenLine ||= below;
    this.hidden = false;
    this.screen.echo(below ? `\r\n${output}` : output);
  }

  private erasing(reflowedTo?: number): string {
    this.hidden = true;
    if (this.questionShown) {
      this.questionShown = false;
      return this.screen.dumb ? '\r\n' : eraseFrom(0);
    }
    if (!this.drawing?.onScreen) return this.painter?.erase(reflowedTo) ?? '';
    if (!reflowedTo || this.scrollsSideways()) return this.drawing.erase();
    const { text, cursor, message } = this.library.state();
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
      this.screen.dumb || (this.library.isOn('horizontal-scroll-mode') && !this.scenes.isDecorated)
    );
  }

  private ownPainter(): Painter {
    return (this.painter ??= this.scrollsSideways()
      ? new ScrollingPainter()
      : new WrappingPainter());
  }

  private fullPrompt(message?: string): string {
    const last = this.prompt.lastIndexOf('\n') + 1;
    return (
      this.prompt.slice(0, last) +
      (message ?? this.library.modeIndicator() + this.prompt.slice(last))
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
