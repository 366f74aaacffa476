import { messageOf } from '../../support/errors';
import { type HistoryFileOptions, HistoryStore } from './store';

/** A history file, or none, whose failure must not cost the user the line that they typed. */
export class ForgivingFile {
  private store: HistoryStore | undefined;
  private warned = false;

  /** `warn` hears of the first failure, unless there is an `onError` to hear of each. */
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
