import { Edit, type EditHost } from '../line/edit';
import type { Engine } from '../editor/engine';
import { printAbove } from '../editor/print-above';
import type { Settings } from '../editor/session';
import type { View } from '../display/view';
import type { Library } from '../native/library';
import { eraseFrom } from '../terminal/ansi';
import type { InterfaceTerminal } from './interface-terminal';
import { InterfaceView } from './interface-view';
import { nodeCompleter } from './node-completer';
import { NodeEcho } from './node-echo';
import { followHistory } from './node-history';
import type { NodeInterface } from './node-internals';
import { ShadowLine } from './shadow-line';

/** An Interface's line in the library, from the first prompt or key to its end. */
export class Editing implements EditHost {
  readonly blocking = false;
  readonly line: ShadowLine;
  /** Stays, with its outcome, until `finish`. */
  edit: Edit | undefined;
  private readonly settings: Settings;
  private stopWatching: (() => void) | undefined;

  constructor(
    private readonly rl: NodeInterface,
    private readonly engine: Engine,
    private readonly terminal: InterfaceTerminal,
    promised: boolean,
    readonly wake: () => void,
  ) {
    this.line = new ShadowLine(rl, () => this.edit);
    this.settings = this.makeSettings(promised);
  }

  get live(): Edit | undefined {
    return this.edit?.outcome ? undefined : this.edit;
  }

  /** The program filters what is drawn, as it would to hide a password. */
  get mayBeSecret(): boolean {
    return this.view?.echo !== undefined;
  }

  private get view(): InterfaceView | undefined {
    return this.edit?.view as InterfaceView | undefined;
  }

  /** Starts a line where the cursor is, unless another editor has the library. */
  open(prompt = ''): Edit | undefined {
    const { engine, settings } = this;
    if (this.edit || !engine.turns.take(engine)) return undefined;
    settings.prompt = prompt;
    const edit = new Edit(engine, engine.library as Library, settings, this);
    this.edit = engine.edit = edit;
    this.chooseDrawing();
    if (engine.options.display?.printAbove)
      this.stopWatching = this.terminal.tap(() => printAbove(engine, this.wake));
    edit.begin();
    return edit;
  }

  /** Takes in what the program has changed since the library last ran. */
  update(edit: Edit): Edit {
    if (edit.outcome) return edit;
    this.chooseDrawing();
    this.line.flush(edit);
    return edit;
  }

  /** Shows the prompt and the line afresh. */
  redraw(prompt: string): void {
    const { screen } = this.engine;
    const edit = this.live;
    if (edit) {
      this.update(edit).resize();
      edit.setPrompt(prompt);
      if (!this.view?.echo) edit.view.erase();
    } else {
      const { isAway, programDraws } = this.terminal;
      if (!isAway && !programDraws && !screen.dumb) screen.write(eraseFrom(0));
      if (!this.open(prompt)) return;
    }
    this.view?.echo?.refresh();
    this.edit?.drawNow();
  }

  /** Ends the line and leaves it on the screen. Gives its edit, if there was one. */
  leave(): Edit | undefined {
    const edit = this.live;
    if (!edit) return undefined;
    if (!this.update(edit).isBusy) edit.drawForEnter();
    edit.stop({ kind: 'end' }, '');
    this.finish();
    return edit;
  }

  /** Takes the line off the screen and out of the library. Returns whether there was one. */
  withdraw(): boolean {
    const edit = this.live;
    if (!edit) return false;
    const { text, cursor } = this.line.value;
    edit.view.erase();
    edit.stop({ kind: 'end' });
    this.finish();
    this.line.set(text, cursor);
    return true;
  }

  /** Lets go of an edit that has ended. */
  finish(): void {
    const { engine } = this;
    if (this.mayBeSecret) engine.forgetTypedText();
    this.line.set(this.edit?.lastText ?? '');
    this.edit = undefined;
    this.stopWatching?.();
    this.stopWatching = undefined;
    this.terminal.updatePasteMode();
    engine.turns.end(engine);
  }

  close(): void {
    this.line.detach();
    this.edit?.stop({ kind: 'end' });
    this.finish();
  }

  makeView(...parts: ConstructorParameters<typeof View>): View {
    return new InterfaceView(...parts);
  }

  ring(): void {
    // Node never rings, and a prompt library has its own meanings for keys that the library refuses.
    if (!this.view?.echo) this.engine.ring();
  }

  lendTerminal(): () => void {
    return this.terminal.lend();
  }

  private chooseDrawing(): void {
    const { view, edit } = this;
    if (!edit || !view || view.echo || !this.terminal.programDraws) return;
    const shown = view.hidden ? this.line.value : edit.state;
    view.echo = new NodeEcho(this.rl, this.line, this.engine.screen, shown);
    if (!view.hidden) view.echo.takeOver();
  }

  private makeSettings(promised: boolean): Settings {
    const { rl, engine } = this;
    return {
      ...engine.options,
      prompt: '',
      beforePrompt: () => this.edit && this.line.flush(this.edit),
      completer: nodeCompleter(rl, promised, (report) => this.live?.print(report)),
      completion: { ...engine.options.completion, fallback: false },
      history: undefined,
      waitsForCompleter: true,
      tabInserts: () => typeof rl.completer !== 'function' || this.isPastedIndentation(),
      beforeHistory: () => followHistory(engine.history.list, rl.history),
    };
  }

  /** Where a paste has no markers, a tab that starts a line and came with other keys. */
  private isPastedIndentation(): boolean {
    const { text, cursor } = this.line.value;
    const start = text.lastIndexOf('\n', cursor - 1) + 1;
    return !this.terminal.keys.cameAlone && text.slice(start, cursor).trim() === '';
  }
}
