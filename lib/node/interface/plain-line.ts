import type { Occupant } from '../../terminal/output/above';
import { eraseFrom } from '../../terminal/output/ansi';
import { Terminal } from '../../terminal/terminal';
import { call, type NodeInterface } from '../node-internals';

const DRAWING = ['_refreshLine', '_insertString', '_moveCursor', 'clearLine'];

/** Implements `printAbove` for an Interface that Node itself edits, and owns its `Terminal`. */
export class PlainLine implements Occupant {
  private readonly terminal: Terminal;

  constructor(private readonly rl: NodeInterface) {
    const { input, output } = rl;
    const { above } = (this.terminal = new Terminal({
      input,
      output: output ?? undefined,
      terminal: true,
    }));
    above.follow(true);
    rl.prependListener('close', () => {
      above.detach();
      above.follow(false);
    });
  }

  /** Runs one of Node's methods. If the method draws, the line is first put back on the screen. */
  around(method: string, inherited: () => unknown): unknown {
    const { above, screen } = this.terminal;
    if (this.rl.closed || !DRAWING.includes(method)) return inherited();
    if (!above.line) above.attach(this, true);
    else if (method !== '_refreshLine') above.bringBack();
    screen.write(above.beforeLine());
    const result = screen.asOwn(inherited);
    if (method === 'clearLine') above.detach();
    return result;
  }

  erase(): void {
    const { screen } = this.terminal;
    screen.write(screen.dumb ? '\r\n' : eraseFrom(this.rl.prevRows ?? 0));
    this.rl.prevRows = 0;
  }

  redraw(): void {
    call(this.rl, '_refreshLine');
  }
}
