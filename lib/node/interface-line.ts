import type { Engine } from '../editor/engine';
import type { Settings } from '../editor/options';
import type { Edit } from '../line/edit';
import type { Hooks } from '../line/settings';
import { eraseFrom } from '../terminal/ansi';
import { isPastedTab } from '../terminal/key-decoder';
import { isWriteReplaced, terminalDescriptorOf } from '../terminal/streams';
import type { NodeEcho } from './node-echo';
import { isOverridden, type NodeInterface, nodeReadline } from './node-internals';
import { ShadowLine } from './shadow-line';

/** The colour sequence that makes what follows invisible. */
const CONCEAL = /\x1b\[(?:\d+;)*0?8m/;

export interface LineOwner {
  readonly settings: Hooks & Pick<Settings, 'completer'>;
  /** Whether the program follows the keys itself. */
  isOverheard(): boolean;
  wake: () => void;
}

/** An Interface's line in the library, from the first prompt or key to its end, and who draws it. */
export class InterfaceLine {
  readonly shadow: ShadowLine;
  /** Stays, with its outcome, until `finish`. */
  private opened: Edit | undefined;
  private nodeEcho: NodeEcho | undefined;
  private readonly settings: Settings;

  constructor(
    private readonly rl: NodeInterface,
    private readonly engine: Engine,
    private readonly owner: LineOwner,
  ) {
    this.shadow = new ShadowLine(rl, () => engine.edit);
    this.settings = {
      ...engine.options,
      ...owner.settings,
      prompt: '',
      history: undefined,
      completion: { ...engine.options.completion, fallback: false },
      beforePrompt: () => engine.edit && this.shadow.flushUnlessEmpty(engine.edit),
      echo: () => this.nodeEcho,
      isTextTab: isPastedTab,
      // Node writes the newline, and after an error nothing.
      ending: ({ kind }) => (kind !== 'error' ? '' : this.nodeEcho ? undefined : '\r\n'),
    };
  }

  get edit(): Edit | undefined {
    return this.opened;
  }

  /** Node's drawing, from the moment that the program needs it to the end of the line. */
  get echo(): NodeEcho | undefined {
    if (this.nodeEcho || !this.programSeesDrawing) return this.nodeEcho;
    const { rl, shadow, engine } = this;
    const { text, cursor } = shadow.value;
    const { NodeEcho } = require('./node-echo') as typeof import('./node-echo');
    this.nodeEcho = new NodeEcho(rl, shadow, engine.terminal);
    if (engine.edit?.view.isHidden === false) {
      shadow.set(text, cursor);
      rl.prevRows = rl.getCursorPos().rows;
    }
    return this.nodeEcho;
  }

  /** Starts a line where the cursor is, unless another editor has the library. */
  open(prompt = ''): Edit | undefined {
    const { engine } = this;
    if (this.opened || !engine.turns.take(engine)) return undefined;
    const printsAbove = engine.options.display?.printAbove === true;
    void this.echo;
    const reader = { blocking: false, printsAbove, wake: this.owner.wake };
    const edit = (this.opened = engine.openEdit(this.settings, prompt, reader));
    edit.start();
    return edit;
  }

  /** Takes in what the program has changed since the library last ran. */
  update(edit: Edit): Edit {
    if (edit.outcome) return edit;
    void this.echo;
    this.shadow.flush(edit);
    return edit;
  }

  /** Shows the prompt and the line afresh. */
  redraw(prompt: string): void {
    const { echo, engine } = this;
    const { screen, above } = engine.terminal;
    if (engine.turns.excludes(engine)) return;
    if (!engine.edit) screen.write(above.beforeLine(), true);
    echo?.refresh();
    const { edit } = engine;
    if (engine.closed) return;
    if (!edit) {
      if (!echo && !screen.dumb) screen.write(eraseFrom(0));
      return void this.open(prompt);
    }
    this.update(edit).resize();
    edit.setPrompt(prompt);
    if (echo) return;
    edit.view.erase();
    edit.drawNow();
  }

  /** Ends the line and leaves it on the screen. Returns its edit, if there was one. */
  leave(): Edit | undefined {
    const { edit } = this.engine;
    if (!edit) return undefined;
    this.nodeEcho?.showIfErased();
    if (!this.update(edit).isBusy && !this.nodeEcho) edit.drawForEnter();
    edit.stop({ kind: 'end' }, this.nodeEcho ? undefined : '');
    this.finish();
    return edit;
  }

  /** Takes the line off the screen and out of the library. Returns whether there was one. */
  withdraw(): boolean {
    const { edit } = this.engine;
    if (!edit) return false;
    this.update(edit).terminal.above.makeRoom();
    edit.stop({ kind: 'end' });
    this.finish();
    return true;
  }

  /** Lets go of an edit that has ended. */
  finish(): void {
    const { engine, opened } = this;
    if (opened) this.shadow.set(opened.last.text, opened.last.cursor);
    this.opened = undefined;
    // Off between lines, for a child process.
    engine.terminal.bracketPastes(false);
    engine.turns.end(engine);
  }

  /** The cursor is on a fresh row, and the next line may be drawn in another way. */
  reset(): void {
    this.nodeEcho = undefined;
  }

  /** Leaves the line as it is on the screen, for Node to go on with. */
  close(): void {
    const { engine, rl } = this;
    engine.edit?.abandonPending();
    this.shadow.detach();
    if (!this.nodeEcho && engine.edit?.view.isHidden === false)
      Reflect.set(rl, 'prevRows', nodeReadline.Interface.prototype.getCursorPos.call(rl).rows);
    this.engine.edit?.stop({ kind: 'end' });
    this.finish();
  }

  /**
   * Whether the program can tell how the line is drawn: it reads the output, or filters or paints
   * over it, as every way of hiding a password does. It has been written against Node's drawing.
   */
  private get programSeesDrawing(): boolean {
    const { rl } = this;
    const { output } = this.engine.terminal.screen;
    return (
      !output ||
      rl.output !== output ||
      terminalDescriptorOf(output) === undefined ||
      isWriteReplaced(output) ||
      isOverridden(rl, '_writeToOutput') ||
      isOverridden(rl, '_refreshLine') ||
      this.owner.isOverheard() ||
      CONCEAL.test(String(rl.getPrompt()))
    );
  }
}
