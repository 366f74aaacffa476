import { type Painter, type Resize, WrappingPainter } from './painter';
import type { FinalLook, Renderer, ShownLine } from './renderer';
import { ScrollingPainter } from './scrolling-painter';

/** Draws the engine's line with colours, hints and rows below it. Owns the painter. */
export class SceneRenderer implements Renderer {
  private readonly painter: Painter;
  private showsRegion = false;

  /** `isOver` returns whether one of the program's callbacks has ended the read. */
  constructor(
    private readonly line: ShownLine,
    private readonly isOver: () => boolean,
  ) {
    const { dumb } = line.terminal.screen;
    this.painter = line.scrollsSideways ? new ScrollingPainter(dumb) : new WrappingPainter();
  }

  draw(line: ShownLine): true {
    const state = line.engine.state();
    this.showsRegion = state.regionActive;
    const scene = line.scenes.live(line.fullPrompt(state.message), state);
    if (!this.isOver()) line.write(this.guarded(this.painter.paint(scene, line.room)));
    return true;
  }

  append(character: string): boolean {
    const output = this.showsRegion ? undefined : this.painter.extend(character, this.line.size);
    if (output !== undefined) this.line.terminal.screen.echo(output);
    return output !== undefined;
  }

  erase(resize?: Resize): void {
    const { screen, above } = this.line.terminal;
    if (resize && this.painter.reachesAbove?.(resize) === false) above.forgetOpenRow();
    screen.write(this.guarded(this.painter.erase(resize)));
  }

  leave(text: string, look: FinalLook): true {
    const { line } = this;
    const scene = line.scenes[look === 'plain' ? 'plain' : 'finished'](line.fullPrompt(), text);
    line.write(this.guarded(this.painter.paintWhole(scene, line.size)));
    return true;
  }

  /** Returns the painter's output, once a fatal signal would be handled for what it draws. */
  private guarded(output: string): string {
    this.line.terminal.modes.noteWayOut(this.painter.wayOut ?? '');
    return output;
  }
}
