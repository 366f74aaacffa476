import type { Library } from '../native/library';
import { INTERRUPT } from '../terminal/key-queue';
import { BRACKETED_PASTE, OWN_TITLE, stopJob } from '../terminal/modes';
import { terminalDescriptorOf } from '../terminal/streams';
import { visible, withReturns } from '../terminal/text';
import { Edit, type EditHost } from '../line/edit';
import type { Engine } from './engine';
import { mainPrompt } from './prompts';
import { printAbove } from './print-above';
import {
  interrupted,
  type Outcome,
  type Session,
  type SessionDrive,
  type Settings,
} from './session';

/** A read by the library, which takes the terminal for just as long as it lasts. */
export class LibrarySession implements Session, EditHost {
  outcome: Outcome | undefined;
  private edit: Edit | undefined;
  private holdsTerminal = false;
  private stopWatching: (() => void) | undefined;
  private readonly isDevice: boolean;

  constructor(
    private readonly engine: Engine,
    private readonly library: Library,
    private readonly settings: Settings,
    private readonly host: SessionDrive,
  ) {
    this.isDevice = terminalDescriptorOf(engine.input) !== undefined;
  }

  get blocking(): boolean {
    return this.host.blocking;
  }

  get deadline(): number {
    return this.edit?.deadline ?? Infinity;
  }

  start(): void {
    const { engine } = this;
    const prompt = mainPrompt(this.settings, engine.nextHistoryNumber);
    // A prompt function may have closed the editor.
    if (this.outcome) return;
    this.edit = engine.edit = new Edit(engine, this.library, this.settings, this, prompt);
    // So may a handler for errors of the history file.
    if (this.outcome) return this.edit.stop(this.outcome);
    this.takeTerminal();
    this.exportSize();
    if (this.settings.display?.printAbove !== false)
      this.stopWatching = printAbove(engine, () => this.wake());
    this.edit.begin();
  }

  receive(chunk: Buffer | string): void {
    this.edit?.receive(chunk);
  }

  advance(): void {
    const { edit } = this;
    if (!edit || this.outcome) return;
    for (let control; (control = edit.advance());) {
      if (control === INTERRUPT) edit.stop(interrupted(), '^C\r\n');
      else if (this.isDevice) this.suspend(edit);
    }
    if (edit.outcome) this.finish(edit.outcome);
  }

  endOfInput(): void {
    // A terminal that has hung up cannot be written to.
    this.edit?.stop({ kind: 'end' }, this.isDevice ? undefined : '\r\n');
    this.finish({ kind: 'end' });
  }

  resize(): void {
    if (this.engine.terminalIsLent) return;
    this.edit?.resize();
    this.exportSize();
  }

  print(text: string): void {
    if (this.edit) this.edit.print(text);
    else this.engine.screen.write(withReturns(text));
  }

  stop(outcome: Outcome): void {
    this.edit?.stop(outcome, '\r\n');
    this.finish(this.edit?.outcome ?? outcome);
  }

  wake(): void {
    this.host.wake();
  }

  ring(): void {
    this.engine.ring();
  }

  lendTerminal(): () => void {
    const readOn = this.host.stopReading();
    this.giveBackTerminal();
    this.engine.terminalIsLent = true;
    return () => {
      this.engine.terminalIsLent = false;
      if (this.edit?.outcome) return;
      this.takeTerminal();
      this.resize();
      readOn();
    };
  }

  private finish(outcome: Outcome): void {
    if (this.outcome) return;
    this.outcome = outcome;
    const byKey = outcome.kind === 'line' || (outcome.kind === 'end' && outcome.byKey);
    if (byKey && !this.edit?.endedOnFreshRow) this.engine.screen.write('\r\n');
    this.stopWatching?.();
    this.giveBackTerminal();
  }

  private takeTerminal(): void {
    const { modes, screen } = this.engine;
    const title = this.settings.display?.title;
    this.holdsTerminal = true;
    modes.setRaw(true);
    modes.set(BRACKETED_PASTE, this.library.isOn('enable-bracketed-paste'));
    if (title !== undefined && !screen.dumb) {
      modes.set(OWN_TITLE, true);
      screen.write(`\x1b]2;${visible(title)}\x07`);
    }
    if (this.isDevice) process.on('SIGCONT', this.afterStop).on('exit', this.atExit);
  }

  private giveBackTerminal(): void {
    if (!this.holdsTerminal) return;
    this.holdsTerminal = false;
    process.removeListener('SIGCONT', this.afterStop).removeListener('exit', this.atExit);
    this.engine.modes.clear();
    this.engine.modes.setRaw(this.engine.found.raw);
    this.engine.modes.noteRaw(false);
  }

  /** Ctrl-Z, which raw mode keeps the terminal from acting on. */
  private suspend(edit: Edit): void {
    edit.moveBelow();
    this.giveBackTerminal();
    stopJob();
    this.takeTerminal();
    this.resize();
  }

  /** Someone else stopped the process, and the shell has had the terminal meanwhile. */
  private readonly afterStop = (): void => {
    this.giveBackTerminal();
    // Node skips a change to the mode that it believes the terminal is in.
    this.engine.modes.setRaw(false);
    this.takeTerminal();
    this.edit?.view.erase();
    this.edit?.changed();
  };

  /** The shell's prompt, or an uncaught error, must not land in the middle of the line. */
  private readonly atExit = (): void => {
    if (this.edit?.view.hidden === false) this.edit.moveBelow('plain');
  };

  private exportSize(): void {
    if (!this.settings.display?.exportSize) return;
    const { columns, rows } = this.engine.screen.size();
    Object.assign(process.env, { COLUMNS: String(columns), LINES: String(rows) });
  }
}
