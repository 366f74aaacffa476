import type { Candidate } from '../completion/types';
import type { Text } from '../engine/engine';
import type { PrefixSearch } from '../engine/history-search';
import type { ViCommand } from './vi/motions';

/** What a completion leaves for the next one. */
export interface CompletionMemory {
  listNext?: boolean;
  prefixFirst?: boolean;
  /** `choices` are the matches, and last the text to come back to. */
  cycle?: { choices: string[]; index: number; start: number };
}

/** One change of vi's, for `u`. */
export interface ViStep {
  before: string;
  cursor: number;
  after: string;
}

/** All that commands remember from one key to the next, for the length of a line. */
export interface LineMemory {
  /** Where the last move by line ended, and the column that it was aiming for. */
  aim?: { cursor: number; column: number };
  /** The engine has been stepping through history. */
  isBrowsing?: boolean;
  prefixSearch?: PrefixSearch;
  /** Holds for as long as the line has this text and cursor. */
  completion?: CompletionMemory & Text;
  /** The candidates of the last offer to GNU readline, if they hold more than it can list. */
  listed?: Candidate[] | undefined;
  vi: {
    steps: ViStep[];
    repeatable?: { command: ViCommand; typed: string; text: string };
    /** The change whose text is being typed, and the text on either side as the typing began. */
    open?: { command: ViCommand; step: ViStep; head: string; tail: string } | undefined;
    lastSearch?: Pick<ViCommand, 'motion' | 'character'>;
  };
}
