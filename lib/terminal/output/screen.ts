import { loadedAddon } from '../../native/addon';
import { env } from '../../support/permissions';
import { isOwnTerminal } from '../own-terminal';
import { type Input, isUntouched, type Output, terminalDescriptorOf } from '../streams';
import { standardTerminals } from './transcript';

export interface Size {
  columns: number;
  rows: number;
}

const LARGEST = 10_000;
const LONGEST_ECHO = 128;

function sane(value: number | undefined, fallback: number): number {
  return value && value >= 2 ? Math.min(Math.floor(value), LARGEST) : fallback;
}

/** The output side of a terminal. */
export class Screen {
  readonly dumb = env('TERM') === 'dumb';
  private ownWrites = 0;
  private readonly fd: number | undefined;

  constructor(
    private readonly input: Input,
    readonly output: Output | undefined,
    private readonly send?: (text: string) => void,
  ) {
    this.fd = terminalDescriptorOf(output);
  }

  /** True during the editor's own writes, which must not be taken for the program's. */
  get writing(): boolean {
    return this.ownWrites > 0;
  }

  /** The real terminal behind the output, which may be a wrapper that a program can mute. */
  get device(): Output | undefined {
    if (this.fd !== undefined) return this.output;
    if (!this.output || terminalDescriptorOf(this.input) === undefined) return undefined;
    return [process.stdout, process.stderr].find((stream) => stream.isTTY);
  }

  /** Every stream whose output lands on this screen. */
  get streams(): Output[] {
    const { device, output } = this;
    const own = device ?? output;
    const isStandard =
      device !== undefined &&
      (device === process.stdout || device === process.stderr || isOwnTerminal(device));
    return [...new Set([...(isStandard ? standardTerminals() : []), ...(own ? [own] : [])])];
  }

  /** Whether the terminal rewraps lines other than the cursor's, as nearly all do. */
  get reflowsAbove(): boolean {
    return this.reflows || !(env('XTERM_VERSION') || /^(?:linux|vt\d|st-)/.test(env('TERM') ?? ''));
  }

  /**
   * Whether the terminal rewraps the cursor's line when it is resized. It cannot be asked, and a
   * wrong yes would erase earlier output, so only terminals known to do it are named.
   */
  get reflows(): boolean {
    return (
      /^(?:tmux|screen|alacritty|foot|wezterm|xterm-(?:kitty|ghostty))/.test(env('TERM') ?? '') ||
      /^(?:tmux|iTerm\.app|Apple_Terminal|WezTerm)$/.test(env('TERM_PROGRAM') ?? '') ||
      Boolean(env('VTE_VERSION') ?? env('WT_SESSION'))
    );
  }

  /** Asks the device where it can: a stream learns of a resize only when the event loop turns. */
  size(): Size {
    const { fd } = this;
    const [columns, rows] = (fd !== undefined && loadedAddon()?.windowSize(fd)) || [];
    const sized = this.output?.columns ? this.output : this.device;
    return { columns: sane(columns || sized?.columns, 80), rows: sane(rows || sized?.rows, 24) };
  }

  /** As `write`, by the shortest way, for the few bytes that answer a key. */
  echo(text: string): void {
    const { output, fd } = this;
    if (
      fd === undefined ||
      text === '' ||
      text.length > LONGEST_ECHO ||
      !isUntouched(output as Output)
    ) {
      return this.write(text);
    }
    const written = loadedAddon()?.write(fd, text) ?? 0;
    if (written < Buffer.byteLength(text))
      this.write(Buffer.from(text).toString('utf8', Math.max(written, 0)));
  }

  /** `direct` goes round whatever takes the place of `output.write`. */
  write(text: string, direct = false): void {
    if (text === '' || this.output?.destroyed || this.output?.writableEnded) return;
    this.asOwn(() => (this.send && !direct ? this.send(text) : this.output?.write(text)));
  }

  /** Runs something that draws the line. */
  asOwn<Result>(draw: () => Result): Result {
    this.ownWrites++;
    try {
      return draw();
    } finally {
      this.ownWrites--;
    }
  }
}
