// A key's last stop before the screen: once the keys are used, line/edit.ts has the view draw.
import { eraseFrom } from '../terminal/output/ansi';
import { lastLineOf, styledWidth, textWidth } from '../terminal/text';
import { LibraryRenderer } from './library-renderer';
import type { Resize } from './painter';
import type { FinalLook, Renderer, ShownLine } from './renderer';
import { SceneRenderer } from './scene-renderer';

/** Owns the choice of a renderer for one line, and a question that stands in for the line. */
export class View {
  /** Absent from the moment that the library cannot draw the line, to the end of the read. */
  private byLibrary: Renderer | undefined;
  private byScenes: Renderer | undefined;
  private question: { text: string; isShown: boolean } | undefined;
  private ended = false;

  /** `echo` returns the renderer of a program that draws the line itself, or hides it. */
  constructor(
    readonly line: ShownLine,
    private readonly echo: () => Renderer | undefined,
  ) {
    const { engine, terminal } = line;
    if (engine.display && !terminal.screen.dumb)
      this.byLibrary = new LibraryRenderer(line, engine.display);
    this.sizeLibrary();
  }

  /** Whether rows can be shown below the text. */
  get hasRowsBelow(): boolean {
    return !this.echo() && !this.line.scrollsSideways;
  }

  /** Shows a question in place of the line, from the next `draw` until it is called with none. */
  ask(text: string | undefined): void {
    if (this.question?.isShown) this.erase();
    this.question = text === undefined || this.ended ? undefined : { text, isShown: false };
  }

  /** The read is over: nothing more is drawn, but for the text that `leave` is given. */
  end(): void {
    this.ended = true;
  }

  draw(): void {
    const { line, question } = this;
    if (this.ended || question?.isShown) return;
    if (question) {
      question.isShown = true;
      return line.write(question.text);
    }
    if (this.echo()) line.isHidden = false;
    if (!this.renderer.draw(line)) this.stopLibraryDrawing().draw(line);
  }

  /** Shows a character typed at the end of a plain line. Returns false if that takes a `draw`. */
  append(character: string): boolean {
    const { isHidden, scenes } = this.line;
    return !isHidden && !scenes.isDecorated && this.renderer.append(character);
  }

  /** Takes the line off the screen until the next `draw`. */
  erase(resize?: Resize): void {
    const { line, question } = this;
    const { screen } = line.terminal;
    line.isHidden = true;
    if (!question?.isShown) return this.renderer.erase(resize);
    question.isShown = false;
    const columns = resize?.rewrapping === 'all' ? resize.columns : line.size.columns;
    screen.write(
      screen.dumb ? '\r\n' : eraseFrom(Math.floor((styledWidth(question.text) - 1) / columns)),
    );
  }

  clearScreen(sequence: string): void {
    const { renderer } = this;
    const { screen, above } = this.line.terminal;
    if (renderer.clearScreen) return renderer.clearScreen();
    this.erase();
    above.forgetOpenRow();
    if (!screen.dumb) screen.write(sequence);
  }

  /** Steps past the library's drawing by the library's own `moves`, if that is what is shown. */
  stepPast(moves: string): boolean {
    if (this.renderer !== this.byLibrary || !this.renderer.leave('', 'current')) return false;
    this.line.terminal.screen.write(moves);
    this.noteLeft();
    return true;
  }

  /** Leaves the text on the screen for good. Returns whether that has put the cursor on a fresh row. */
  leave(text: string, look: FinalLook): boolean {
    if (this.question?.isShown) this.erase();
    if (!this.renderer.leave(text, look)) {
      this.renderer.erase();
      this.sceneRenderer.leave(text, look);
    }
    this.noteLeft();
    return !this.echo() && this.endsAtMargin(text);
  }

  /** Returns whether the line must be drawn again. */
  resize(evenIfSame: boolean): boolean {
    const { line } = this;
    const { screen, above } = line.terminal;
    const size = screen.size();
    const isSameWidth = size.columns === line.size.columns;
    if (!evenIfSame && isSameWidth && size.rows === line.size.rows) return false;
    // Node draws its line again by itself.
    const redraws = !this.echo();
    const rows = size.rows - above.rowsToKeep;
    const rewrapping = isSameWidth ? 'none' : screen.rewrapping;
    if (redraws) this.erase({ columns: size.columns, rows, rewrapping });
    line.size = size;
    this.sizeLibrary();
    return redraws;
  }

  /** This is the one place where a renderer is chosen. */
  private get renderer(): Renderer {
    return this.echo() ?? this.byLibrary ?? this.sceneRenderer;
  }

  private get sceneRenderer(): Renderer {
    return (this.byScenes ??= new SceneRenderer(this.line, () => this.ended));
  }

  private stopLibraryDrawing(): Renderer {
    this.byLibrary?.erase();
    this.byLibrary = undefined;
    return this.renderer;
  }

  /** The library lists matches for this size, whoever draws the line. */
  private sizeLibrary(): void {
    const { engine, size } = this.line;
    // As at its own start, it leaves the last column of a row that scrolls.
    const columns = size.columns - Number(engine.isOn('horizontal-scroll-mode'));
    engine.display?.resize(Math.max(columns, 2), size.rows);
  }

  private noteLeft(): void {
    this.line.isHidden = true;
    this.line.terminal.above.forgetOpenRow();
  }

  private endsAtMargin(text: string): boolean {
    const { size, scenes, scrollsSideways } = this.line;
    const isSimple = text.length <= size.columns * size.rows && !/[\x00-\x1f\u200d]/.test(text);
    if (!isSimple || scrollsSideways) return false;
    const prompt = lastLineOf(this.line.fullPrompt());
    const width = styledWidth(prompt) + textWidth(scenes.plain('', text).text);
    return width > 0 && width % size.columns === 0;
  }
}
