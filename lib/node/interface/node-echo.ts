import type { FinalLook, Renderer, ShownLine } from '../../display/renderer';
import type { Text } from '../../engine/engine';
import { eraseFrom } from '../../terminal/output/ansi';
import type { Terminal } from '../../terminal/terminal';
import { visible } from '../../terminal/text';
import { call, type NodeInterface, nodeReadline, noteForUndo, original } from '../node-internals';
import type { ShadowLine } from './shadow-line';

/** Up, Down, Ctrl-P and Ctrl-N, after which Node draws afresh even if the text has only grown. */
const RECALLS = /^(?:[\x0e\x10]|\x1b[[O][AB])$/;
/** Right and End, which at the end of the line accept a REPL's preview. */
const FORWARDS = /^(?:[\x05\x06]|\x1b[[O][CF])$/;

const printable = (text: string): string => visible(text, '\t\n');
const isPlain = (text: string): boolean => visible(text, '\t') === text;

/** Makes each of the library's changes by the very call that Node would have made for it. */
export class NodeEcho implements Renderer {
  private key = '';
  private hidden = false;
  /** What stands in for the prompt, as during a search. */
  private status: string | undefined;

  constructor(
    private readonly rl: NodeInterface,
    private readonly line: ShadowLine,
    private readonly terminal: Terminal,
  ) {}

  /** The key that the next change comes from. */
  expect(key: string): void {
    this.key = key;
  }

  draw({ engine, status }: ShownLine): true {
    this.show(engine.state(), status);
    return true;
  }

  private show({ text, cursor }: Text, status?: string): void {
    const { line } = this;
    // A line is drawn as it starts, before the library has had its first key.
    const key = this.terminal.keys.isEmpty ? this.key : '';
    const afresh = this.hidden || status !== undefined || this.status !== undefined;
    if (key) this.key = '';
    this.status = status;
    // What the program has assigned meanwhile counts, and the library will be told of it.
    if (line.isAssigned) return void (afresh && call(this.rl, '_refreshLine'));
    const isThere = (now: Text): boolean => now.text === text && now.cursor === cursor;
    line.follow((before) => {
      if (!afresh && this.terminal.screen.asOwn(() => this.change(before, { text, cursor }, key)))
        return;
      if (text !== before.text) noteForUndo(this.rl, before.text, before.cursor);
      line.set(text, cursor);
      this.terminal.screen.asOwn(() => call(this.rl, '_refreshLine'));
    }, isThere);
  }

  append(character: string): true {
    const { line, rl } = this;
    const end = line.lastKnown.text.length + 1;
    this.key = '';
    line.follow(
      () => this.terminal.screen.asOwn(() => call(rl, '_insertString', character)),
      // Comparing the text for each key would make a long paste quadratic.
      ({ text, cursor }) => text.length === end && cursor === end,
    );
    return true;
  }

  /** Node's `_refreshLine`, with the text made safe to print. */
  refresh({ text, cursor } = this.line.value): void {
    const { rl, status } = this;
    const { screen, above } = this.terminal;
    const prompt = rl.getPrompt();
    const safe = printable(String(text));
    const draw = (): unknown => {
      if (!screen.dumb) return original('_refreshLine').call(rl);
      // With no way to erase, spaces do it.
      screen.write(`\r${' '.repeat(screen.size().columns - 1)}\r`, true);
      return call(rl, '_writeToOutput', rl.getPrompt() + rl.line);
    };
    this.hidden = false;
    screen.write(above.beforeLine(), true);
    if (status !== undefined) setPrompt(rl, prompt.slice(0, prompt.lastIndexOf('\n') + 1) + status);
    try {
      const posed = { text: safe, cursor: printable(String(text).slice(0, cursor)).length };
      screen.asOwn(() => (safe === text ? draw() : this.line.withTemporaryLine(posed, draw)));
    } finally {
      if (status !== undefined) setPrompt(rl, prompt);
    }
  }

  /** Node's own changes take the line to be on the screen. */
  showIfErased(): void {
    if (this.hidden && this.terminal.above.isAside) this.refresh();
  }

  erase(): void {
    const { screen } = this.terminal;
    if (!this.hidden) screen.write(screen.dumb ? '\r\n' : eraseFrom(this.rl.prevRows ?? 0), true);
    this.forget();
  }

  clearScreen(): void {
    const { output } = this.rl;
    if (output && !this.terminal.screen.dumb) {
      this.terminal.screen.asOwn(() => {
        nodeReadline.cursorTo(output, 0, 0);
        nodeReadline.clearScreenDown(output);
      });
    }
    this.hidden = true;
  }

  leave(text: string, look: FinalLook): true {
    // Node's own Enter takes it from here.
    if (look === 'current' && isPlain(text)) return true;
    const { line } = this;
    const { text: shown, cursor } = line.lastKnown;
    const isAtEnd = shown === text && cursor === text.length && this.status === undefined;
    this.status = undefined;
    if (this.hidden || !isAtEnd)
      line.withTemporaryLine({ text, cursor: text.length }, () => call(this.rl, '_refreshLine'));
    this.forget();
    return true;
  }

  private forget(): void {
    this.hidden = true;
    this.rl.prevRows = 0;
  }

  /** Returns false for a change that Node has no shorter way for than drawing afresh. */
  private change(before: Text, { text, cursor }: Text, key: string): boolean {
    const { rl } = this;
    const [head, tail] = [before.text.slice(0, before.cursor), before.text.slice(before.cursor)];
    const moved = cursor - before.cursor;
    const unchanged = text === before.text && moved === 0;
    if (!isPlain(text) || (this.terminal.screen.dumb && tail !== '')) return unchanged;
    if (key === '\x15' && cursor === 0 && text === tail) call(rl, '_deleteLineLeft');
    else if (key === '\x0b' && moved === 0 && text === head) call(rl, '_deleteLineRight');
    else if (unchanged && tail === '' && FORWARDS.test(key)) call(rl, '_moveCursor', 1);
    else if (unchanged) return true;
    else if (text === before.text && !this.terminal.screen.dumb) call(rl, '_moveCursor', moved);
    else {
      const added = text.slice(before.cursor, cursor);
      if (moved <= 0 || RECALLS.test(key) || text !== head + added + tail) return false;
      call(rl, '_insertString', added);
      // Node 20 puts a key that comes with others at the end, wherever the cursor is.
      if (tail !== '' && rl.line === before.text + added) this.line.set(text, cursor);
    }
    return true;
  }
}

/** Not a REPL's own `setPrompt`, which would keep it. */
function setPrompt(rl: NodeInterface, prompt: string): void {
  nodeReadline.Interface.prototype.setPrompt.call(rl, prompt);
}
