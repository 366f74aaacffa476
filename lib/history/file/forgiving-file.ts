import { messageOf } from '../../support/errors';
import { type HistoryFileOptions, HistoryStore } from './store';

/**
 * Owns an optional HistoryStore and catches its errors, so that they never cost the user a line.
 */
export class ForgivingFile {
  private store: HistoryStore | undefined;
  private warned = false;

  /** `onError` is called with every failure. Without it, `warn` is called for the first only. */
  constructor(
    private readonly warn: (message: string) => void,
    private readonly onError?: (error: Error) => void,
  ) {}

  open(path: string, options: HistoryFileOptions): void {
    this.store = new HistoryStore(path, options);
  }

  use(action: (store: HistoryStore) => void): void {
    try {
      if (this.store) action(this.store);
    } catch (error) {
      if (this.onError) return this.onError(error as Error);
      if (!this.warned) this.warn(`History is not being saved: ${messageOf(error)}`);
      this.warned = true;
    }
  }
}
