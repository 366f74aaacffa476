import { loadedAddon } from '../../native/addon';
import { env } from '../../support/permissions';
import { isOwnTerminal } from '../own-terminal';
import { type Input, isUntouched, type Output, terminalDescriptorOf } from '../streams';
import { standardTerminals } from './transcript';

export interface Size {
  columns: number;
  rows: number;
}

/** Which lines a terminal reflows on a resize. `other lines` means all but the cursor's line. */
export type Rewrapping = 'all' | 'other lines' | 'none' | 'unknown';

const LARGEST = 10_000;
const LONGEST_ECHO = 128;

function sane(value: number | undefined, fallback: number): number {
  return value && value >= 2 ? Math.min(Math.floor(value), LARGEST) : fallback;
}

/** Owns the output side of a terminal: its stream, its size and the editor's writes to it. */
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

  /** True during the editor's own writes, so listeners can tell them from the program's. */
  get writing(): boolean {
    return this.ownWrites > 0;
  }

  /** The TTY stream behind `output`. They differ if `output` is a wrapper, as used for muting. */
  get device(): Output | undefined {
    if (this.fd !== undefined) return this.output;
    if (!this.output || terminalDescriptorOf(this.input) === undefined) return undefined;
    return [process.stdout, process.stderr].find((stream) => stream.isTTY);
  }

  /** All streams that write to this screen. */
  get streams(): Output[] {
    const { device, output } = this;
    const own = device ?? output;
    const isStandard =
      device !== undefined &&
      (device === process.stdout || device === process.stderr || isOwnTerminal(device));
    return [...new Set([...(isStandard ? standardTerminals() : []), ...(own ? [own] : [])])];
  }

  /** Guesses the reflow behaviour from the environment, since terminals have no query for it. */
  get rewrapping(): Rewrapping {
    // This process's environment says nothing about the terminal at the far end of a socket.
    if (!this.device) return 'unknown';
    const [term, program] = [env('TERM') ?? '', env('TERM_PROGRAM') ?? ''];
    if (/^(?:tmux|screen|alacritty|foot|wezterm|xterm-(?:kitty|ghostty))/.test(term)) return 'all';
    if (program === 'vscode') return 'other lines';
    if (/^(?:tmux|iTerm\.app|Apple_Terminal|WezTerm)$/.test(program)) return 'all';
    if (env('VTE_VERSION') ?? env('WT_SESSION')) return 'all';
    return env('XTERM_VERSION') || /^(?:linux|vt\d|st-)/.test(term) ? 'none' : 'unknown';
  }

  /** Returns the size from the OS if possible, as streams update theirs only asynchronously. */
  size(): Size {
    const { fd } = this;
    const [columns, rows] = (fd !== undefined && loadedAddon()?.windowSize(fd)) || [];
    const sized = this.output?.columns ? this.output : this.device;
    return { columns: sane(columns || sized?.columns, 80), rows: sane(rows || sized?.rows, 24) };
  }

  /** Writes like `write`, but sends short text straight to the descriptor to cut key latency. */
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

  /** Writes the editor's own output. `direct` bypasses the `send` callback. */
  write(text: string, direct = false): void {
    if (text === '' || this.output?.destroyed || this.output?.writableEnded) return;
    this.asOwn(() => (this.send && !direct ? this.send(text) : this.output?.write(text)));
  }

  /** Runs `draw` and marks its writes as the editor's own. */
  asOwn<Result>(draw: () => Result): Result {
    this.ownWrites++;
    try {
      return draw();
    } finally {
      this.ownWrites--;
    }
  }
}
