import type { EditorCore } from '../../editor/core';
import type { Settings } from '../../editor/options';
import type { ReadLoop } from '../../editor/read-loop';
import type { Edit } from '../../line/edit';
import { isPastedTab } from '../../terminal/input/tokenizer';
import { eraseFrom } from '../../terminal/output/ansi';
import { isWriteReplaced, terminalDescriptorOf } from '../../terminal/streams';
import { isOverridden, type NodeInterface, nodeReadline } from '../node-internals';
import type { KeySource } from './key-source';
import { NodeEcho } from './node-echo';
import { ShadowLine } from './shadow-line';

/** The colour sequence that makes what follows invisible. */
const CONCEAL = /\x1b\[(?:\d+;)*0?8m/;

/** Owns an Interface's current edit, its `line` and `cursor`, and the choice of who draws it. */
export class InterfaceLine {
  readonly shadow: ShadowLine;
  /**
   * The current edit. It is kept after it ends, until `finish`, so that its outcome can be read.
   */
  private opened: Edit | undefined;
  private nodeEcho: NodeEcho | undefined;
  private readonly settings: Settings;

  constructor(
    private readonly rl: NodeInterface,
    private readonly core: EditorCore,
    private readonly loop: ReadLoop,
    private readonly keys: KeySource,
    settings: Partial<Settings>,
  ) {
    this.shadow = new ShadowLine(rl, () => core.edit);
    this.settings = {
      ...core.options,
      ...settings,
      prompt: '',
      history: undefined,
      completion: { ...core.options.completion, fallback: false },
      beforePrompt: () => core.edit && this.shadow.flushUnlessEmpty(core.edit),
      echo: () => this.nodeEcho,
      isTextTab: isPastedTab,
      // Node writes the newline after a line, but not after an error.
      ending: ({ kind }) => (kind !== 'error' ? '' : this.nodeEcho ? undefined : '\r\n'),
    };
  }

  get edit(): Edit | undefined {
    return this.opened;
  }

  /** Returns the `NodeEcho` if Node must draw. Once created, it is used until the line ends. */
  chooseEcho(): NodeEcho | undefined {
    if (this.nodeEcho || !this.programSeesDrawing) return this.nodeEcho;
    const { rl, shadow, core } = this;
    const { text, cursor } = shadow.value;
    this.nodeEcho = new NodeEcho(rl, shadow, core.terminal);
    if (core.edit?.view.line.isHidden === false) {
      shadow.set(text, cursor);
      rl.prevRows = rl.getCursorPos().rows;
    }
    return this.nodeEcho;
  }

  /** Starts a line where the cursor is, unless another editor has the library. */
  open(prompt = ''): Edit | undefined {
    const { core } = this;
    if (this.opened || !this.loop.takeTurn()) return undefined;
    const printsAbove = core.options.display?.printAbove === true;
    this.chooseEcho();
    const reader = { blocking: false, printsAbove, wake: this.loop.wake };
    const edit = (this.opened = core.openEdit(this.settings, prompt, reader));
    edit.start();
    return edit;
  }

  /** Applies the program's changes since the engine last ran, and returns the edit. */
  update(edit: Edit): Edit {
    if (edit.outcome) return edit;
    this.chooseEcho();
    this.shadow.flush(edit);
    return edit;
  }

  /** Redraws the prompt and the line. */
  redraw(prompt: string): void {
    const [echo, { core }] = [this.chooseEcho(), this];
    const { screen, above } = core.terminal;
    if (core.turns.excludes(core)) return;
    if (!core.edit) screen.write(above.beforeLine(), true);
    echo?.refresh();
    const { edit } = core;
    if (core.closed) return;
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
    const { edit } = this.core;
    if (!edit) return undefined;
    this.nodeEcho?.showIfErased();
    if (!this.update(edit).isBusy && !this.nodeEcho) edit.drawForEnter();
    edit.stop({ kind: 'end' }, this.nodeEcho ? undefined : '');
    this.finish();
    return edit;
  }

  /** Erases the line and ends its edit. Returns whether there was one. */
  withdraw(): boolean {
    const { edit } = this.core;
    if (!edit) return false;
    this.update(edit).withdraw();
    this.finish();
    return true;
  }

  /** Releases an edit that has ended. */
  finish(): void {
    const { core, opened } = this;
    if (opened) this.shadow.set(opened.last.text, opened.last.cursor);
    this.opened = undefined;
    // Bracketed paste is off between lines, since a child process may read the terminal.
    core.terminal.bracketPastes(false);
    this.loop.endTurn();
  }

  /** Forgets who drew the last line, so that the next one chooses again. */
  reset(): void {
    this.nodeEcho = undefined;
  }

  /** Ends the edit and leaves the line on the screen, so that Node can continue it. */
  close(): void {
    const { core, rl } = this;
    core.edit?.abandonPending();
    this.shadow.detach();
    if (!this.nodeEcho && core.edit?.view.line.isHidden === false)
      Reflect.set(rl, 'prevRows', nodeReadline.Interface.prototype.getCursorPos.call(rl).rows);
    this.core.edit?.stop({ kind: 'end' });
    this.finish();
  }

  /**
   * Whether the program can tell how the line is drawn: it reads, filters or overwrites the output,
   * as every way of hiding a password does. Such a program relies on Node's drawing.
   */
  private get programSeesDrawing(): boolean {
    const { rl } = this;
    const { output } = this.core.terminal.screen;
    return (
      !output ||
      rl.output !== output ||
      terminalDescriptorOf(output) === undefined ||
      isWriteReplaced(output) ||
      isOverridden(rl, '_writeToOutput') ||
      isOverridden(rl, '_refreshLine') ||
      this.keys.hasOtherInputListeners ||
      CONCEAL.test(String(rl.getPrompt()))
    );
  }
}
