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
    if (this.isOver()) return true;
    const output = this.painter.paint(scene, line.room);
    // A signal may come as soon as the rows are on the screen.
    line.terminal.modes.noteWayOut(this.painter.wayOut ?? '');
    line.write(output);
    return true;
  }

  append(character: string): boolean {
    const output = this.showsRegion ? undefined : this.painter.extend(character, this.line.size);
    if (output !== undefined) this.line.terminal.screen.echo(output);
    return output !== undefined;
  }

  erase(resize?: Resize): void {
    const { screen, above, modes } = this.line.terminal;
    if (resize && this.painter.reachesAbove?.(resize) === false) above.forgetOpenRow();
    screen.write(this.painter.erase(resize));
    modes.noteWayOut('');
  }

  leave(text: string, look: FinalLook): true {
    const { line } = this;
    const scene = line.scenes[look === 'plain' ? 'plain' : 'finished'](line.fullPrompt(), text);
    line.write(this.painter.paintWhole(scene, line.size));
    line.terminal.modes.noteWayOut('');
    return true;
  }
}
