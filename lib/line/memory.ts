import type { Candidate } from '../completion/types';
import type { Text } from '../engine/engine';
import type { PrefixSearch } from '../engine/history-search';
import type { ViCommand } from './vi/motions';

/** What a completion leaves for the next one. */
export interface CompletionMemory {
  listNext?: boolean;
  prefixFirst?: boolean;
  /** `choices` holds the matches, followed by the original text. */
  cycle?: { choices: string[]; index: number; start: number };
}

/** One change in vi mode, which `u` undoes. */
export interface ViStep {
  before: string;
  cursor: number;
  after: string;
}

/** All that commands remember from one key to the next, for the length of a line. */
export interface LineMemory {
  /** Where the last move by line ended, and the column that it was aiming for. */
  aim?: { cursor: number; column: number };
  /** Whether a command has moved through history in this line. */
  isBrowsing?: boolean;
  prefixSearch?: PrefixSearch;
  /** This is valid only while the line has the same text and cursor. */
  completion?: CompletionMemory & Text;
  /** The candidates last offered to GNU readline, if they have details that it cannot list. */
  listed?: Candidate[] | undefined;
  indentation: {
    /** The line that was last indented, for as long as nothing has been typed on it. */
    bare?: { start: number; blanks: string } | undefined;
    /** Whether the last Enter came in the middle of a paste that had no markers. */
    inPaste?: boolean;
    /** Whether the text brings its own indentation, because some of it was pasted. It stays true. */
    hasOwn?: boolean;
  };
  vi: {
    steps: ViStep[];
    repeatable?: { command: ViCommand; typed: string; text: string };
    /** The change whose text is being typed, and the text on either side as the typing began. */
    open?: { command: ViCommand; step: ViStep; head: string; tail: string } | undefined;
    lastSearch?: Pick<ViCommand, 'motion' | 'character'>;
  };
}
