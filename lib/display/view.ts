// Once the keys are used up, line/edit.ts calls `View.draw`, and a renderer writes to the screen.
import { eraseFrom } from '../terminal/output/ansi';
import { lastLineOf, styledWidth, textWidth } from '../terminal/text';
import { LibraryRenderer } from './library-renderer';
import type { Resize } from './painter';
import type { FinalLook, Renderer, ShownLine } from './renderer';
import { SceneRenderer } from './scene-renderer';

/** Owns the renderers for one line, and any question that is shown in place of the line. */
export class View {
  /** GNU readline's renderer. Once it cannot draw the line, it stays unset for the whole read. */
  private byLibrary: Renderer | undefined;
  private byScenes: Renderer | undefined;
  private question: { text: string; isShown: boolean } | undefined;
  private ended = false;

  /** `echo` returns a renderer if the program draws the line itself or hides it. */
  constructor(
    readonly line: ShownLine,
    private readonly echo: () => Renderer | undefined,
  ) {
    const { engine, terminal } = line;
    if (engine.display && !terminal.screen.dumb)
      this.byLibrary = new LibraryRenderer(line, engine.display);
    this.sizeLibrary();
  }

  /** True if rows can be shown below the text. */
  get hasRowsBelow(): boolean {
    return !this.echo() && !this.line.scrollsSideways;
  }

  /** Shows a question in place of the line from the next `draw`. Pass undefined to remove it. */
  ask(text: string | undefined): void {
    if (this.question?.isShown) this.erase();
    this.question = text === undefined || this.ended ? undefined : { text, isShown: false };
  }

  /** Marks the read as over. After this, `draw` does nothing, but `leave` still draws. */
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

  /** Draws a character typed at the end of a plain line. Returns false if `draw` is needed. */
  append(character: string): boolean {
    const { isHidden, scenes } = this.line;
    return !isHidden && !scenes.isDecorated && this.renderer.append(character);
  }

  /** Erases the line until the next `draw`. */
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

  /** Moves below the line with the library's `moves`. Returns false unless the library drew it. */
  stepPast(moves: string): boolean {
    if (this.renderer !== this.byLibrary || !this.renderer.leave('', 'current')) return false;
    this.line.terminal.screen.write(moves);
    this.noteLeft();
    return true;
  }

  /** Leaves the text on screen as finished output. Returns whether the cursor is on a new row. */
  leave(text: string, look: FinalLook): boolean {
    if (this.question?.isShown) this.erase();
    if (!this.renderer.leave(text, look)) {
      this.renderer.erase();
      this.sceneRenderer.leave(text, look);
    }
    this.noteLeft();
    return !this.echo() && this.endsAtMargin(text);
  }

  /** Applies the terminal's current size. Returns whether the line must be redrawn. */
  resize(evenIfSame: boolean): boolean {
    const { line } = this;
    const { screen, above } = line.terminal;
    const size = screen.size();
    const isSameWidth = size.columns === line.size.columns;
    if (!evenIfSame && isSameWidth && size.rows === line.size.rows) return false;
    // With an echo renderer, Node redraws the line itself.
    const redraws = !this.echo();
    const rows = size.rows - above.rowsToKeep;
    const rewrapping = isSameWidth ? 'none' : screen.rewrapping;
    if (redraws) this.erase({ columns: size.columns, rows, rewrapping });
    line.size = size;
    this.sizeLibrary();
    return redraws;
  }

  /** The active renderer. No other code chooses one. */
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

  /** Passes the size to the library, which needs it to list matches even when it is not drawing. */
  private sizeLibrary(): void {
    const { engine, size } = this.line;
    // In horizontal-scroll-mode the last column stays free, as the library arranges at startup.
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
