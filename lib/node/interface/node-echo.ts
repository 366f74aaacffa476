import type { FinalLook, Renderer, ShownLine } from '../../display/renderer';
import type { Text } from '../../engine/engine';
import { eraseFrom } from '../../terminal/output/ansi';
import type { Terminal } from '../../terminal/terminal';
import { visible } from '../../terminal/text';
import { call, type NodeInterface, nodeReadline, noteForUndo, original } from '../node-internals';
import type { ShadowLine } from './shadow-line';

/** Matches Up, Down, Ctrl-P and Ctrl-N, after which Node redraws even if the text only grew. */
const RECALLS = /^(?:[\x0e\x10]|\x1b[[O][AB])$/;
/** Matches Right and End, which at the end of the line accept a REPL's preview. */
const FORWARDS = /^(?:[\x05\x06]|\x1b[[O][CF])$/;

const printable = (text: string): string => visible(text, '\t\n');
const isPlain = (text: string): boolean => visible(text, '\t') === text;

/**
 * Draws each of the engine's changes by the method that Node would have called, so that the bytes
 * written are Node's own. It is a key's last step when the program can see the drawing.
 */
export class NodeEcho implements Renderer {
  private key = '';
  private hidden = false;
  /** The text that replaces the prompt, as during a search. */
  private status: string | undefined;

  constructor(
    private readonly rl: NodeInterface,
    private readonly line: ShadowLine,
    private readonly terminal: Terminal,
  ) {}

  /** Records the key that causes the next change. */
  expect(key: string): void {
    this.key = key;
  }

  draw({ engine, status }: ShownLine): true {
    this.show(engine.state(), status);
    return true;
  }

  private show({ text, cursor }: Text, status?: string): void {
    const { line } = this;
    // A line is first drawn before the engine has read the queued key, so that draw ignores it.
    const key = this.terminal.keys.isEmpty ? this.key : '';
    const afresh = this.hidden || status !== undefined || this.status !== undefined;
    if (key) this.key = '';
    this.status = status;
    // A value that the program has assigned wins, and is copied to the engine later.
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

  /** Calls Node's `_refreshLine`, with the text made safe to print. */
  refresh({ text, cursor } = this.line.value): void {
    const { rl, status } = this;
    const { screen, above } = this.terminal;
    const prompt = rl.getPrompt();
    const safe = printable(String(text));
    const draw = (): unknown => {
      if (!screen.dumb) return original('_refreshLine').call(rl);
      // A dumb terminal cannot erase, so spaces overwrite the row.
      screen.write(`\r${' '.repeat(screen.size().columns - 1)}\r`, true);
      return call(rl, '_writeToOutput', rl.getPrompt() + rl.line);
    };
    this.hidden = false;
    screen.write(above.beforeLine(), true);
    if (status !== undefined) setPrompt(rl, prompt.slice(0, prompt.lastIndexOf('\n') + 1) + status);
    try {
      const temporary = { text: safe, cursor: printable(String(text).slice(0, cursor)).length };
      screen.asOwn(() => (safe === text ? draw() : this.line.withTemporaryLine(temporary, draw)));
    } finally {
      if (status !== undefined) setPrompt(rl, prompt);
    }
  }

  /** Redraws an erased line, since Node's editing methods assume that it is on the screen. */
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
    // Node's own Enter finishes the drawing.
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

  /** Makes the change by one of Node's editing methods. Returns false if it needs a full redraw. */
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

/** Sets the prompt without a REPL's override of `setPrompt`, which would make it permanent. */
function setPrompt(rl: NodeInterface, prompt: string): void {
  nodeReadline.Interface.prototype.setPrompt.call(rl, prompt);
}
