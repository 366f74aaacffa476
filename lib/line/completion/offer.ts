// GNU readline's completion: it asks for the matches, and does the rest.
import { valueOf } from '../../completion/candidates';
import type { Matches } from '../../completion/matches';
import type { Candidate, CompletionAction } from '../../completion/types';
import { COMPLETION_TYPES } from '../../completion/word';
import type { Offer } from '../../engine/engine';
import { mayRead } from '../../support/permissions';
import type { Line } from '../line';
import type { Task } from '../task';
import { findMatches, recall, remember } from './asking';
import { listMatches } from './list';

const isDetailed = (candidate: Candidate): boolean =>
  typeof candidate === 'object' && (candidate.description ?? candidate.display) !== undefined;

/** Leaves the search for file names to the library, unless the program has chosen against inputrc. */
function fileOffer(line: Line, matches: Matches): Offer | undefined {
  const search = matches.files;
  const append = matches.appendOf();
  const agrees = (chosen: boolean | undefined, variable: string): boolean =>
    chosen === undefined || chosen === line.engine.isOn(variable);
  if (!search || !mayRead() || (append !== ' ' && append !== '')) return undefined;
  if (!agrees(search.hidden, 'match-hidden-files')) return undefined;
  if (!agrees(search.ignoreCase, 'completion-ignore-case')) return undefined;
  return {
    start: matches.start + Number(search.inQuotes),
    matches: search,
    closesQuote: search.special === '' && matches.followsQuote,
    appendsSpace: append === ' ',
  };
}

function wordOffer(line: Line, matches: Matches, action: CompletionAction): Offer {
  const { settings } = line;
  const { start, end, word } = matches;
  const { text } = line.state;
  const candidates = matches.distinct(matches.answer.sort !== false && action === 'cycle');
  const shared = candidates.length > 1 ? matches.shared : word;
  if (action === 'cycle' && recall(line)?.prefixFirst && shared !== word)
    return { start, matches: [shared] };
  if (candidates.length > 1 && action === 'complete' && settings.listsAtSecondTab) {
    const after = text.slice(0, start) + shared + text.slice(end);
    remember(line, { listNext: true }, { text: after, cursor: start + shared.length });
  }

  // The library can append a space at the end of the line. Anything else becomes part of the match.
  const append = matches.appendOf();
  const isFinal = action === 'cycle' || (candidates.length === 1 && !/^list$|insert/.test(action));
  const isSimple = append === '' || (append === ' ' && text[end] !== '\n');
  const suffixed =
    isFinal && (!isSimple || candidates.some((each) => matches.appendOf(each) !== append));
  if (suffixed || candidates.some(isDetailed)) line.memory.listed = matches.distinct();
  const keepsWord = shared === word && !settings.completesAsGnu && !candidates.every(begins(word));
  return {
    start,
    matches: candidates.map((each) => valueOf(each) + (suffixed ? matches.suffixFor(each) : '')),
    substitute: matches.answer.substitute ?? (keepsWord ? word : undefined),
    closesQuote: !suffixed && matches.followsQuote,
    appendsSpace: !suffixed && append === ' ',
    sorts: matches.answer.sort !== false && !suffixed,
  };
}

const begins = (word: string) => (candidate: Candidate) => valueOf(candidate).startsWith(word);

/** Answers `Stop.Complete`. `type` is the character of `rl_completion_type`. */
export function* offerMatches(line: Line, type: string): Task<void> {
  const actions = Object.keys(COMPLETION_TYPES) as CompletionAction[];
  const action = actions.find((each) => COMPLETION_TYPES[each] === type) ?? 'complete';
  const matches = yield* findMatches(line, action);
  if (!matches) return;
  line.memory.listed = undefined;
  const offer = fileOffer(line, matches) ?? wordOffer(line, matches, action);
  const own = line.memory.listed as Candidate[] | undefined;
  // The library prints an only match without asking.
  if (action === 'list' && own?.length === 1) return yield* listMatches(line, own);
  line.engine.completion?.offer({
    ...offer,
    listsItself: own !== undefined || line.settings.showMatches !== undefined,
  });
}

/** Answers `Stop.List`. */
export function* showListed(line: Line, longest: number): Task<void> {
  const [shared = '', ...matches] = line.engine.completion?.listed() ?? [];
  const { showMatches } = line.settings;
  if (showMatches) return showMatches(shared, matches, longest);
  yield* listMatches(line, line.memory.listed ?? matches);
}
