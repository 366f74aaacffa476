import { loadTty } from '../../support/lazy';
import type { Output } from '../streams';
import { CLEAR_ROW } from './ansi';
import { observeWrites } from './foreign-output';
import { OutputCursor } from './output-cursor';

const transcripts = new WeakMap<Output, Transcript>();

export function standardTerminals(): Output[] {
  return [process.stdout, process.stderr].filter((stream) => stream.isTTY);
}

/** From now on, an unfinished row on the process's terminal is known to the reads that follow. */
export function followStandardOutput(): void {
  const { isatty } = loadTty();
  if (isatty(1) || isatty(2)) Transcript.of(standardTerminals()).follow();
}

/** What the program has written to one terminal, through any of its streams, between reads too. */
export class Transcript {
  readonly cursor = new OutputCursor();
  /** Someone else is giving the cursor the output, or it is no output of the program's. */
  pauses = 0;
  private readonly observed = new Map<Output, () => void>();
  private readonly streams = new Set<Output>();
  private followers = 0;
  /** The cursor's column is not known, as after output that nobody was following. */
  hasGap = false;

  static of(streams: readonly Output[]): Transcript {
    const transcript = (streams[0] && transcripts.get(streams[0])) ?? new Transcript();
    for (const stream of streams) {
      transcripts.set(stream, transcript);
      transcript.streams.add(stream);
    }
    return transcript;
  }

  /** Returns the way to stop. */
  follow(): () => void {
    this.followers++;
    for (const stream of this.streams) {
      if (this.observed.has(stream)) continue;
      this.hasGap ||= stream.isTTY === true && Boolean(stream.bytesWritten);
      this.observed.set(
        stream,
        observeWrites(stream, (text) => this.observe(stream, text)),
      );
    }
    return () => {
      if (--this.followers > 0) return;
      for (const stop of this.observed.values()) stop();
      this.observed.clear();
    };
  }

  /**
   * What reaches an empty row from a column that is not known. A row's worth of spaces wraps unless
   * it starts at the margin.
   */
  closeGap(columns: number): string {
    if (!this.hasGap) return '';
    this.hasGap = false;
    this.cursor.startAfresh();
    return `${' '.repeat(columns)}\r${CLEAR_ROW}`;
  }

  private observe(stream: Output, text: string): void {
    if (this.pauses > 0 || this.followers === 0 || this.cursor.isAway) return;
    this.cursor.resize(Math.max(stream.columns || 80, 2), () => true);
    this.cursor.follow(text);
    if (this.hasGap && text.includes('\n')) this.hasGap = false;
  }
}
