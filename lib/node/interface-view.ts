import { View } from '../display/view';
import type { Library } from '../native/library';
import type { Screen } from '../terminal/screen';
import { visible, withoutEscapes } from '../terminal/text';
import type { NodeEcho } from './node-echo';

/** The ordinary view, until it is given an `echo`; Node then draws the rest of the line. */
export class InterfaceView extends View {
  echo: NodeEcho | undefined;
  readonly #library: Library;
  readonly #screen: Screen;

  constructor(...parts: ConstructorParameters<typeof View>) {
    super(...parts);
    [this.#library, this.#screen] = parts;
  }

  override draw(): void {
    if (!this.echo || this.question !== undefined) return super.draw();
    const state = this.#library.state();
    const status = state.message ?? (state.footer && `${state.footer.text} `);
    this.hidden = false;
    this.echo.show(state, status === undefined ? undefined : visible(withoutEscapes(status)));
  }

  override append(character: string): boolean {
    return !this.echo && super.append(character);
  }

  override erase(): void {
    if (!this.echo || this.question !== undefined) return super.erase();
    this.hidden = true;
    this.echo.erase();
  }

  override makeRoomFor(text: string): void {
    if (!this.echo) return super.makeRoomFor(text);
    this.erase();
    this.echo.belowOpenLine = !text.endsWith('\n');
  }

  override leave(...[text, how]: Parameters<View['leave']>): boolean {
    if (!this.echo) return super.leave(text, how);
    this.hidden = true;
    this.echo.leave(text);
    return false;
  }

  /** Node refreshes the line itself after a resize. */
  override resize(evenIfSame: boolean): boolean {
    if (!this.echo) return super.resize(evenIfSame);
    this.size = this.#screen.size();
    return false;
  }
}
