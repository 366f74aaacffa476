import { loadTty } from '../../support/lazy';
import type { Output } from '../streams';
import { CLEAR_ROW } from './ansi';
import { observeWrites } from './foreign-output';
import { OutputCursor } from './output-cursor';

const transcripts = new WeakMap<Output, Transcript>();

export function standardTerminals(): Output[] {
  return [process.stdout, process.stderr].filter((stream) => stream.isTTY);
}

/** Starts tracking stdout and stderr, so later reads can detect an unfinished row. */
export function followStandardOutput(): void {
  const { isatty } = loadTty();
  if (isatty(1) || isatty(2)) Transcript.of(standardTerminals()).follow();
}

/** Owns the output cursor that all streams of one terminal share, during and between reads. */
export class Transcript {
  readonly cursor = new OutputCursor();
  /** While above 0, writes are ignored: they are the editor's, or `OutputAbove` tracks them. */
  pauses = 0;
  private readonly observed = new Map<Output, () => void>();
  private readonly streams = new Set<Output>();
  private followers = 0;
  /** True if the cursor's column is unknown, for example after untracked output. */
  hasGap = false;

  static of(streams: readonly Output[]): Transcript {
    const transcript = (streams[0] && transcripts.get(streams[0])) ?? new Transcript();
    for (const stream of streams) {
      transcripts.set(stream, transcript);
      transcript.streams.add(stream);
    }
    return transcript;
  }

  /** Starts tracking writes to the streams. Returns an unsubscribe function. */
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
   * Returns the output that moves the cursor from an unknown column to an empty row. It writes a
   * full row of spaces, which soft-wraps unless the cursor was in the first column.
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
