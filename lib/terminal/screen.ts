import { loadedAddon } from '../native/addon';
import { type Input, type Output, terminalDescriptorOf } from './streams';

export interface Size {
  columns: number;
  rows: number;
}

const LARGEST = 10_000;

function sane(value: number | undefined, fallback: number): number {
  return value && value >= 2 ? Math.min(Math.floor(value), LARGEST) : fallback;
}

/** The output side of a terminal. */
export class Screen {
  readonly dumb = process.env.TERM === 'dumb';
  /** True during the editor's own writes, which must not be taken for the program's. */
  writing = false;

  constructor(
    private readonly input: Input,
    readonly output: Output | undefined,
    private readonly send?: (text: string) => void,
  ) {}

  /** The real terminal behind the output, which may be a wrapper that a program can mute. */
  get device(): Output | undefined {
    if (terminalDescriptorOf(this.output) !== undefined) return this.output;
    if (!this.output || terminalDescriptorOf(this.input) === undefined) return undefined;
    return [process.stdout, process.stderr].find((stream) => stream.isTTY);
  }

  /**
   * Whether the terminal rewraps the cursor's line when it is resized. It cannot be asked, and a
   * wrong yes would erase earlier output, so only terminals known to do it are named.
   */
  get reflows(): boolean {
    const { TERM = '', TERM_PROGRAM = '', VTE_VERSION, WT_SESSION } = process.env;
    return (
      /^(?:tmux|screen|alacritty|foot|wezterm|xterm-(?:kitty|ghostty))/.test(TERM) ||
      /^(?:tmux|iTerm\.app|Apple_Terminal|WezTerm)$/.test(TERM_PROGRAM) ||
      Boolean(VTE_VERSION ?? WT_SESSION)
    );
  }

  /** Asks the device where it can: a stream learns of a resize only when the event loop turns. */
  size(): Size {
    const fd = terminalDescriptorOf(this.output);
    const [columns, rows] = (fd !== undefined && loadedAddon()?.windowSize(fd)) || [];
    const sized = this.output?.columns ? this.output : this.device;
    return { columns: sane(columns || sized?.columns, 80), rows: sane(rows || sized?.rows, 24) };
  }

  /** `direct` goes round whatever takes the place of `output.write`. */
  write(text: string, direct = false): void {
    if (text === '' || this.output?.destroyed || this.output?.writableEnded) return;
    const outer = this.writing;
    this.writing = true;
    try {
      if (this.send && !direct) this.send(text);
      else this.output?.write(text);
    } finally {
      this.writing = outer;
    }
  }
}
